import { existsSync, readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { isError, toPlain } from '../../build/diagnostics.js';
import { UsageError } from '../../build/usage-error.js';
import { EXIT, type CommandLine, type ExitCode } from '../command.js';
import { printDiagnostics } from '../result.js';
import { inspect } from './inspection.js';
import { deliver } from './output.js';

export async function run(call: CommandLine): Promise<ExitCode> {
  const path = call.text('out');
  if (call.flag('check') && path === undefined) throw new UsageError('--check needs the file: --out api.json.');

  const { report, diagnostics } = await inspect(call);
  const asJson = (ok: boolean, data: object): void =>
    call.terminal.json({ ok, ...data, diagnostics: diagnostics.map(toPlain) });
  if (!call.flag('json')) printDiagnostics(call, diagnostics);
  // A route with errors is missing from the plan, so no document is written: it would be incomplete.
  if (!report || diagnostics.some(isError)) {
    if (call.flag('json')) asJson(false, {});
    return EXIT.failed;
  }

  const document = report.openApi();
  const text = `${JSON.stringify(document, undefined, 2)}\n`;
  if (path !== undefined && call.flag('check')) {
    const state = stateOf(path, text);
    const ok = state === 'up to date';
    if (call.flag('json')) asJson(ok, { file: path, state });
    else if (ok) call.terminal.note(`${path} is ${state}.`, 'green');
    else call.terminal.note(`${path} is ${state}. To update it, run: ${updateCommand(call)}`, 'red');
    return ok ? EXIT.ok : EXIT.failed;
  }
  if (path !== undefined || !call.flag('json')) deliver(call, text);
  if (call.flag('json')) asJson(true, path === undefined ? { document } : { file: path, state: 'written' });
  return EXIT.ok;
}

/** It compares values, since a formatter or Git may have changed the spacing. */
function stateOf(path: string, text: string): 'up to date' | 'out of date' | 'missing' | 'not JSON' {
  if (!existsSync(path)) return 'missing';
  try {
    return isDeepStrictEqual(JSON.parse(readFileSync(path, 'utf8')), JSON.parse(text)) ? 'up to date' : 'out of date';
  } catch (error) {
    if (error instanceof SyntaxError) return 'not JSON';
    throw error;
  }
}

function updateCommand(call: CommandLine): string {
  const word = (text: string): string => (/^[\w./:@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  const options = ['project', 'app', 'out'].flatMap((name) => {
    const value = call.text(name);
    return value === undefined ? [] : `--${name} ${word(value)}`;
  });
  return `prewire openapi ${options.join(' ')}`;
}
