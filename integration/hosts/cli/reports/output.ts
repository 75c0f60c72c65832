import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { isError, toPlain } from '../../build/diagnostics.js';
import { UsageError } from '../../build/usage-error.js';
import { EXIT, type CommandLine, type ExitCode } from '../command.js';
import { printDiagnostics } from '../result.js';
import { UnknownBeanError, type ApplicationReport } from '../../../../transformer/index.js';
import type { Inspection } from './inspection.js';

/** Prints a report, and then the project's diagnostics, which a long report would otherwise scroll out of sight. */
export function present<Data extends object>(
  call: CommandLine,
  { report, diagnostics }: Inspection,
  gather: (report: ApplicationReport) => Data,
  show: (data: Data) => void,
): ExitCode {
  let data: Data | undefined;
  try {
    data = report && gather(report);
  } catch (error) {
    throw error instanceof UnknownBeanError ? new UsageError(error.message) : error;
  }
  const ok = !diagnostics.some(isError);
  if (call.flag('json')) call.terminal.json({ ok, ...data, diagnostics: diagnostics.map(toPlain) });
  else {
    if (data) show(data);
    printDiagnostics(call, diagnostics);
  }
  return ok ? EXIT.ok : EXIT.failed;
}

/** Writes `text` to the file that `--out` names, or else prints it. */
export function deliver(call: CommandLine, text: string): void {
  const path = call.text('out');
  if (path === undefined) return call.terminal.report(text);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  call.terminal.note(`Wrote ${path}.`, 'green');
}
