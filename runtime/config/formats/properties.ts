import { hasCondition } from '../activation.js';
import { entryAt, fieldKey, ROOT, type ConfigDocument, type ConfigEntry } from '../entry.js';
import { invalidFile } from '../errors.js';

/** A key ends at the first space, `=` or `:` that is not escaped. */
const KEY_AND_SEPARATOR = /^((?:[^\s=:\\]|\\.)*)\s*[=:]?\s*/s;
const SURELY_AN_ASSIGNMENT = /^\s*[^\s=:]+\s*(?:=|:\s)/;
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };
const STRAY_SPACE_MESSAGE =
  'A space follows the backslash that ends this line, and the next line is indented. To continue the value, remove the space. To end the value with a space, write \\u0020.';

/** The entries after one `#---`. */
interface Section {
  readonly entries: ConfigEntry[];
  /** The `#---` is indented or next to a comment, and so may be decoration and not a document separator. */
  readonly mayBeDecoration: boolean;
}

/** One assignment, with its continuations joined. */
interface LogicalLine {
  readonly text: string;
  /** The index of its last line. */
  readonly last: number;
  /** The index of a line whose `\ ` could be an escaped space or a continuation. */
  readonly ambiguous: number | undefined;
}

/** Reads Java's format. Unlike Java, it drops quotes around a value, and spaces after one unless they are escaped. */
export function parseProperties(text: string, file: string): ConfigDocument[] {
  const lines = text.split('\n');
  let entries: ConfigEntry[] = [];
  const sections: Section[] = [{ entries, mayBeDecoration: false }];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? '';
    const [, mark] = /^\s*([#!])---\s*$/.exec(line) ?? [];
    if (mark) {
      const touchesComment = [lines[at - 1], lines[at + 1]].some((other) => other?.startsWith(mark));
      sections.push({ entries: (entries = []), mayBeDecoration: touchesComment || indentOf(line) > 0 });
    }
    // A backslash alone on a line continues nothing, so the next line is a new assignment.
    if (/^\s*(?:[#!]|\\?$)/.test(line)) continue;
    const { text: assignment, last, ambiguous } = logicalLine(lines, at);
    const warningIfRead = ambiguous === undefined ? undefined : `${file}:${ambiguous + 1}: ${STRAY_SPACE_MESSAGE}`;
    entries.push({ warningIfRead, ...entryOf(assignment, file, at + 1) });
    at = last;
  }
  return documentsOf(sections);
}

/**
 * As in Spring Boot, a decorative `#---` separates nothing, unless a condition follows it: that cannot be meant for the
 * lines above.
 */
function documentsOf(sections: readonly Section[]): ConfigDocument[] {
  const documents: ConfigDocument[] = [];
  for (const { entries, mayBeDecoration } of sections) {
    const earlier = mayBeDecoration && !hasCondition(entries) ? documents.pop() : undefined;
    documents.push([...(earlier ?? []), ...entries]);
  }
  return documents.filter(({ length }) => length > 0);
}

function logicalLine(lines: readonly string[], first: number): LogicalLine {
  let text = '';
  let ambiguous: number | undefined;
  for (let last = first; ; last++) {
    const line = (lines[last] ?? '').trimStart();
    const part = line.trimEnd();
    if (!endsInEscape(part)) return { text: text + part, last, ambiguous };
    const escapedSpace = line[part.length];
    if (escapedSpace) {
      // A stray space after a continuation backslash is invisible, and would turn the rest of the value into a key.
      const next = lines[last + 1] ?? '';
      const isIndented = /^\s*[^\s#!]/.test(next) && indentOf(next) > indentOf(lines[first] ?? '');
      if (isIndented) ambiguous ??= last;
      if (!isIndented || SURELY_AN_ASSIGNMENT.test(next)) return { text: text + part + escapedSpace, last, ambiguous };
    }
    text += part.slice(0, -1);
  }
}

const indentOf = (line: string): number => line.search(/\S/);

function entryOf(text: string, file: string, number: number): ConfigEntry {
  const reject = (message: string): never => {
    throw invalidFile(file, number, message);
  };
  const line = text.replace(/^export\s+(?=[^\s=:]+\s*=)/, '');
  const [assignment = '', name = ''] = KEY_AND_SEPARATOR.exec(line) ?? [];
  if (name === '' || /^["'[]/.test(name)) reject('Expected key=value, or a comment that starts with #.');
  const value = unescaped(unquoted(line.slice(assignment.length), reject), reject);
  return entryAt(fieldKey(ROOT, unescaped(name, reject)), value, `${file}:${number}`);
}

function endsInEscape(text: string): boolean {
  let count = 0;
  while (text[text.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}

function unquoted(value: string, reject: (message: string) => never): string {
  const quote = /^["']/.exec(value)?.[0];
  if (!quote) return value;
  // Escapes are blanked out, at their own length, so that an escaped quote closes nothing.
  const end = value.replace(/\\./gs, '__').indexOf(quote, 1);
  if (end < 0) reject(`The quote is not closed. End the value with ${quote}, or write \\${quote} to keep the quote.`);
  return end === value.length - 1 ? value.slice(1, -1) : value;
}

function unescaped(text: string, reject: (message: string) => never): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|(\$\{|.))/gs, (escape, code: string | undefined, letter: string) => {
    if (code) return String.fromCharCode(parseInt(code, 16));
    // This backslash is kept, for placeholder substitution to handle.
    if (letter === '${') return escape;
    // Java would drop the backslash, and silently turn C:\data into C:data.
    return /[\p{L}\p{N}]/u.test(letter)
      ? (ESCAPES[letter] ?? reject('A backslash starts an unknown escape sequence. Write \\\\ for a backslash.'))
      : letter;
  });
}
