#!/usr/bin/env node
import { createRequire } from 'node:module';
import { closest, didYouMean } from '../../../runtime/values/suggestion.js';
import { UsageError } from '../build/usage-error.js';
import { parseCommandLine } from './arguments.js';
import { EXIT, type Command, type ExitCode } from './command.js';
import { COMMANDS } from './commands.js';
import { helpFor, overview } from './help.js';
import { Terminal } from './terminal.js';
import { optimiseLess } from './v8-flags.js';

const commandNamed = (name: string): Command | undefined =>
  Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;

function version(): string {
  return (createRequire(import.meta.url)('../../../../package.json') as { version: string }).version;
}

function unknownCommand(name: string): UsageError {
  if (!name.startsWith('-'))
    return new UsageError(`There is no command '${name}'.${didYouMean(name, Object.keys(COMMANDS))}`);
  const meant = closest(name, ['--help', '--version']);
  if (meant) return new UsageError(`There is no option ${name}. Did you mean ${meant}?`);
  return new UsageError(`Name a command before ${name}, as in 'prewire build ${name}'.`);
}

async function main([name = 'help', ...args]: readonly string[], terminal: Terminal): Promise<ExitCode> {
  function answer(text: string): ExitCode {
    terminal.report(text);
    return EXIT.ok;
  }
  if (name === 'help' && args[0] !== undefined) return main([args[0], '--help'], terminal);
  if (['help', '--help', '-h'].includes(name)) return answer(overview(COMMANDS));
  if (['--version', '-v'].includes(name)) return answer(version());

  const command = commandNamed(name);
  if (!command) throw unknownCommand(name);
  const call = parseCommandLine(command, args, terminal);
  if (call.flag('help')) return answer(helpFor(name, command));
  return (await command.load()).run(call);
}

/** A usage error or a system error takes a line or two. Anything else is a bug in Prewire. */
async function explain(error: unknown, [name = '']: readonly string[], terminal: Terminal): Promise<ExitCode> {
  const isFromSystem = error instanceof Error && 'syscall' in error;
  if (!isFromSystem && !(error instanceof UsageError)) {
    // Imported here, so that `--help` and `init` do not load the transformer.
    const { crashText } = await import('../../../transformer/index.js');
    terminal.note(crashText(error), 'red');
    return EXIT.failed;
  }
  terminal.note(`prewire: ${error.message}`, 'red');
  if (isFromSystem) return EXIT.failed;
  terminal.note(`See '${commandNamed(name) ? `prewire ${name}` : 'prewire'} --help'.`);
  return EXIT.misused;
}

// The reader may leave early, as in `prewire routes | head`.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

optimiseLess();
const terminal = new Terminal();
const args = process.argv.slice(2);
process.exitCode = await main(args, terminal).catch((error: unknown) => explain(error, args, terminal));
