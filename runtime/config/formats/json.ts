import { entryAt, fieldKey, itemKey, MAX_NESTING, NO_FIELDS, NO_ITEMS, ROOT, formatKey } from '../entry.js';
import type { ConfigDocument, ConfigEntry, EntryKey } from '../entry.js';
import { invalidFile } from '../errors.js';

/** Matches white space and comments, which are skipped, or captures a string, a word or any other character. */
const TOKEN = /\s+|\/\/.*|\/\*[^]*?\*\/|("(?:[^"\\\n]|\\.)*"|[\w.+-]+|[^])/g;
const LITERAL = /^(?:true|false|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;

/**
 * Reads JSON, with comments and trailing commas. `JSON.parse` would lose line numbers, duplicate keys and the text of
 * numbers, and its errors quote the file.
 */
export function parseJson(text: string, file: string): ConfigDocument[] {
  const entries: ConfigEntry[] = [];
  const matches = text.matchAll(TOKEN);
  let line = 1;
  /** Empty at the end of the file. */
  let token = '';

  function advance(): void {
    for (let match = matches.next(); !match.done; match = matches.next()) {
      const [skipped, found] = match.value;
      if (found) {
        token = found;
        return;
      }
      line += skipped.split('\n').length - 1;
    }
    token = '';
  }

  function reject(message: string): never {
    throw invalidFile(file, line, message);
  }

  function string(expected: string): string {
    if (!token.startsWith('"')) reject(`Expected ${expected}.`);
    try {
      return JSON.parse(token) as string;
    } catch {
      return reject('A string is not closed, or holds a tab or an unknown escape. Write \\\\ for a backslash.');
    }
  }

  /** Reads up to the closing bracket, and gives the number of members. */
  function members(close: string, member: (index: number) => void): number {
    let count = 0;
    advance();
    while (token !== close) {
      member(count++);
      if (token === ',') advance();
      else if (token !== close) reject(`Expected a comma or ${close}.`);
    }
    return count;
  }

  function value(key: EntryKey, depth: number): void {
    if (depth > MAX_NESTING) reject(`Settings are nested more than ${MAX_NESTING} deep.`);
    const origin = `${file}:${line}`;
    const add = (found: ConfigEntry['value']): void => void entries.push(entryAt(key, found, origin));
    if (token === '[') {
      const count = members(']', (index) => value(itemKey(key, index), depth + 1));
      if (count === 0) add(NO_ITEMS);
    } else if (token === '{') {
      const lines = new Map<string, number>();
      const count = members('}', () => field(key, lines, depth));
      if (count === 0 && key !== ROOT) add(NO_FIELDS);
    } else if (token === 'null') add(null);
    else add(LITERAL.test(token) ? token : string('a value. Text needs double quotes'));
    advance();
  }

  /** `lines` has the line number of each key of the object so far. */
  function field(parent: EntryKey, lines: Map<string, number>, depth: number): void {
    const name = string('a key in double quotes, or }');
    const key = fieldKey(parent, name);
    if (lines.has(name)) reject(`${formatKey(key)} is already set in ${file}:${lines.get(name)}. Remove one.`);
    lines.set(name, line);
    advance();
    if (token !== ':') reject('Expected a colon after the key.');
    advance();
    value(key, depth + 1);
  }

  advance();
  if (token === '{') value(ROOT, 0);
  if (token !== '') reject('The file must hold one object of settings, and nothing else.');
  return [entries];
}
