import type TS from 'typescript';
import { formatDiagnostics, isError, toPlain, type PlainDiagnostic } from '../build/diagnostics.js';
import { EXIT, type Call, type ExitCode } from './command.js';
import { count, hasColor } from './terminal.js';

/** How a build or a check has gone. */
export interface Outcome {
  readonly diagnostics: readonly TS.Diagnostic[];
  /** What to say if it has gone well. Unset if it has failed. */
  readonly success: string | undefined;
  /** The bundler's findings, which a person has been shown already. */
  readonly ofBundler?: readonly PlainDiagnostic[];
}

/** Prints diagnostics for a person. */
export function printDiagnostics({ terminal }: Call, diagnostics: readonly TS.Diagnostic[]): void {
  const errors = diagnostics.filter(isError).length;
  if (diagnostics.length > 0) terminal.note(formatDiagnostics(diagnostics, hasColor(process.stderr)));
  if (errors > 0) terminal.note(`Found ${count(errors, 'error')}.`, 'red');
}

/** Prints an outcome, as JSON if that is asked for, and gives the code to exit with. */
export function conclude(call: Call, { diagnostics, success, ofBundler = [] }: Outcome): ExitCode {
  const ok = success !== undefined;
  if (call.flag('json')) call.terminal.json({ ok, diagnostics: [...diagnostics.map(toPlain), ...ofBundler] });
  else {
    printDiagnostics(call, diagnostics);
    if (ok) call.terminal.note(success, 'green');
  }
  return ok ? EXIT.ok : EXIT.failed;
}
