import type TS from 'typescript';
import { formatDiagnostics, isError, toPlain, type PlainDiagnostic } from '../build/diagnostics.js';
import { EXIT, type CommandLine, type ExitCode } from './command.js';
import { count, hasColor } from './terminal.js';

/** The result of a build or a check. */
export interface BuildResult {
  readonly diagnostics: readonly TS.Diagnostic[];
  /** The message for a success. Unset on failure. */
  readonly success: string | undefined;
  /** The bundler's diagnostics, for `--json`. Otherwise they are printed already. */
  readonly bundlerDiagnostics?: readonly PlainDiagnostic[];
}

/** Prints diagnostics for a person. */
export function printDiagnostics({ terminal }: CommandLine, diagnostics: readonly TS.Diagnostic[]): void {
  const errors = diagnostics.filter(isError).length;
  if (diagnostics.length > 0) terminal.note(formatDiagnostics(diagnostics, hasColor(process.stderr)));
  if (errors > 0) terminal.note(`Found ${count(errors, 'error')}.`, 'red');
}

/** Prints a result, as JSON under `--json`, and returns the exit code. */
export function printResult(
  call: CommandLine,
  { diagnostics, success, bundlerDiagnostics = [] }: BuildResult,
): ExitCode {
  const ok = success !== undefined;
  if (call.flag('json')) call.terminal.json({ ok, diagnostics: [...diagnostics.map(toPlain), ...bundlerDiagnostics] });
  else {
    printDiagnostics(call, diagnostics);
    if (ok) call.terminal.note(success, 'green');
  }
  return ok ? EXIT.ok : EXIT.failed;
}
