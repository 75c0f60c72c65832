import { parseArgs } from 'node:util';
import { closest } from '../../../runtime/values/suggestion.js';
import { UsageError } from '../build/usage-error.js';
import type { CommandLine, Command, Option } from './command.js';
import type { Terminal } from './terminal.js';

/** @throws UsageError */
export function parseCommandLine(command: Command, args: readonly string[], terminal: Terminal): CommandLine {
  const known = new Map<string, Option>([...Object.entries(command.options), ['help', { short: 'h', help: '' }]]);
  const options = [...known].map(
    ([name, { value, short }]) => [name, { type: value ? 'string' : 'boolean', ...(short && { short }) }] as const,
  );
  // The strict mode of `parseArgs` gives no suggestions, so options are validated below.
  const { tokens } = parseArgs({ args: [...args], options: Object.fromEntries(options), strict: false, tokens: true });
  const end = tokens.find(({ kind }) => kind === 'option-terminator')?.index ?? args.length;
  const positionals = tokens.flatMap((token) => (token.kind === 'positional' && token.index < end ? token.value : []));
  const given = tokens.filter((token) => token.kind === 'option');

  for (const { name, rawName, value, inlineValue } of given) {
    const option = known.get(name);
    if (!option) {
      const meant = closest(name, known.keys());
      throw new UsageError(`There is no option ${rawName}.${meant ? ` Did you mean --${meant}?` : ''}`);
    }
    if (option.value && (!value || (!inlineValue && value.startsWith('-'))))
      throw new UsageError(`${rawName} needs a value: --${name} <${option.value}>.`);
    if (!option.value && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
  }
  const rest = args.slice(end + 1);
  const takesRest = command.operands?.includes('--');
  const surplus = positionals[command.maxOperands ?? 0] ?? (takesRest ? undefined : rest[0]);
  if (surplus !== undefined) throw new UsageError(`'${surplus}' is not expected here.`);

  const list = (wanted: string): string[] => given.flatMap(({ name, value }) => (name === wanted ? (value ?? '') : []));
  return {
    terminal,
    positionals,
    rest,
    list,
    flag: (name) => list(name).length > 0,
    text: (name) => list(name).at(-1),
  };
}
