import type { Command } from './command.js';
import { paint } from './terminal.js';

function section(title: string, rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([first]) => first.length));
  return [
    paint(process.stdout, 'bold', `${title}:`),
    ...rows.map(([first, second]) => `  ${first.padEnd(width)}  ${second}`),
  ].join('\n');
}

const HELP = ['-h, --help', 'Show this.'] as const;

export function overview(commands: Readonly<Record<string, Command>>): string {
  return [
    'Usage: prewire <command> [options]',
    section(
      'Commands',
      Object.entries(commands).map(([name, { summary }]) => [name, summary]),
    ),
    section('Options', [HELP, ['-v, --version', "Print Prewire's version."]]),
    section('Examples', [
      ['prewire init', 'Make this folder a service.'],
      ['prewire dev', 'Run it, and restart on each change.'],
      ['prewire build --help', "A command's own options."],
    ]),
    'It exits with 0 on success, 1 for errors in the project, and 2 for a wrong command line.',
  ].join('\n\n');
}

export function helpFor(name: string, { summary, operands, options, examples }: Command): string {
  const rows = Object.entries(options).map(
    ([long, { short, value, help }]) =>
      [`${short ? `-${short},` : '   '} --${long}${value ? ` <${value}>` : ''}`, help] as const,
  );
  return [
    `Usage: prewire ${name} [options]${operands ? ` ${operands}` : ''}`,
    summary,
    section('Options', [...rows, HELP]),
    section('Examples', examples),
  ].join('\n\n');
}
