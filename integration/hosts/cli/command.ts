import type { Terminal } from './terminal.js';

export const EXIT = { ok: 0, failed: 1, misused: 2 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export interface Option {
  /** The placeholder for its value in the help. An option without one is a flag. */
  readonly value?: string;
  readonly short?: string;
  readonly help: string;
}

/** A parsed command line. */
export interface CommandLine {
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
  /** Commands load lazily, so that `--help` does not wait for the compiler. */
  load(): Promise<{ run: (call: CommandLine) => ExitCode | Promise<ExitCode> }>;
}
