import { entryAt, variableKey, type ConfigDocument, type ConfigEntry } from '../entry.js';
import { invalidFile } from '../errors.js';

const ASSIGNMENT = /^\s*(?:export\s+)?([\p{L}\p{N}_.[\]-]+)\s*=(.*)$/su;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', '"': '"', '\\': '\\' };

/** Reads `NAME=value` lines. A value in quotes may span lines, and nothing in a value is expanded. */
export function parseDotenv(text: string, file: string): ConfigDocument[] {
  const entries: ConfigEntry[] = [];
  const lines = text.split('\n');
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? '';
    if (isBlank(line)) continue;
    const number = at + 1;
    const [, name, written = ''] = ASSIGNMENT.exec(line) ?? [];
    if (name === undefined) throw invalidFile(file, number, 'Expected NAME=value, or a comment that starts with #.');

    const start = written.trimStart();
    const quote = /^["'`]/.exec(start)?.[0];
    let value: string;
    if (quote) {
      const parts = quotedLines(quote, start.slice(1), lines, at + 1);
      if (!parts)
        throw invalidFile(file, number, `The quote is not closed, or text follows it. End the value with ${quote}.`);
      at += parts.length - 1;
      value = quote === '"' ? unescaped(parts.join('\n')) : parts.join('\n');
    } else {
      // As in a shell, `#` starts a comment only after a space, so that a password may hold one.
      value = written.replace(/\s#.*/s, '').trim();
    }
    const origin = `${file}:${number}`;
    const warning = warningFor(name, written, value, quote);
    entries.push({ warningIfRead: warning && `${origin}: ${warning}`, ...entryAt(variableKey(name), value, origin) });
  }
  return [entries];
}

/** Programs that read `.env` differ on these values. Single quotes mean the same to all of them. */
function warningFor(name: string, written: string, value: string, quote: string | undefined): string | undefined {
  if (written.startsWith('#'))
    return `The value of ${name} starts with #, which is kept as text here. Put the value in quotes, or put a space before a comment.`;
  if (/^\s+#[^\s#]/.test(written))
    return `${name} is empty, because # after a space starts a comment. Put the value in quotes, or put a space after the # of a comment.`;
  if (quote === "'" || !/\$\{[A-Za-z_][^{}]*\}/.test(value)) return undefined;
  return `The value of ${name} has a \${…}, which stays as it is: nothing in .env is expanded. Write the value out, or move it to an application file. If the text is meant, put it in single quotes.`;
}

/**
 * The lines of a quoted value that starts with `first` and may continue at `lines[next]`; `undefined` if it is not
 * closed properly.
 */
function quotedLines(quote: string, first: string, lines: readonly string[], next: number): string[] | undefined {
  const parts: string[] = [];
  for (let part: string | undefined = first; part !== undefined; part = lines[next++]) {
    const end = closingQuote(part, quote);
    if (end >= 0) return isBlank(part.slice(end + 1)) ? [...parts, part.slice(0, end)] : undefined;
    parts.push(part);
  }
  return undefined;
}

const unescaped = (text: string): string =>
  text.replace(/\\(.)/g, (escape, letter: string) => ESCAPES[letter] ?? escape);

const isBlank = (text: string): boolean => /^\s*(?:#|$)/.test(text);

function closingQuote(text: string, quote: string): number {
  for (let at = 0; at < text.length; at++) {
    if (text[at] === quote) return at;
    if (text[at] === '\\' && quote === '"') at++;
  }
  return -1;
}
