import type { Terminal } from './terminal.js';

export const EXIT = { ok: 0, failed: 1, misused: 2 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export interface Option {
  /** The word for its value. An option without one is a flag. */
  readonly value?: string;
  readonly short?: string;
  readonly help: string;
}

/** One use of a command. */
export interface Call {
  readonly terminal: Terminal;
  readonly positionals: readonly string[];
  /** What follows `--`. */
  readonly rest: readonly string[];
  flag(name: string): boolean;
  text(name: string): string | undefined;
  list(name: string): readonly string[];
}

export interface Command {
  readonly summary: string;
  /** What follows its name in the usage line, besides options. */
  readonly operands?: string;
  /** The most operands that it takes. */
  readonly maxOperands?: number;
  readonly options: Readonly<Record<string, Option>>;
  readonly examples: readonly (readonly [line: string, meaning: string])[];
  /** Loading the compiler takes time, which `--help` should not. */
  load(): Promise<{ run: (call: Call) => ExitCode | Promise<ExitCode> }>;
}
