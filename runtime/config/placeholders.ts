import { isVariableName } from '../values/setting-key.js';
import { MAX_NESTING, formatKey } from './entry.js';
import { SettingFault, type Warn } from './errors.js';
import { atKey, isExactKey, type KeyMatch } from './match.js';
import { mayBeSecret } from './secrets.js';

/** Placeholders that each contain the next several times would otherwise grow exponentially. */
const MAX_PLACEHOLDERS = 1000;

/** A placeholder of several words, such as `${DB_HOST}` or `${db.host}`. */
const SURELY_A_NAME = /^\$\{(?:[A-Z]+(?:_[A-Z\d]+)+|[a-z-]+(?:\.[a-zA-Z-]+)+)\}$/;

/** The text of a match, with each `${key}` and `${key:default}` filled in from `allMatches`. */
export function filledText(start: KeyMatch, allMatches: readonly KeyMatch[], warn: Warn): string {
  let filled = 0;

  function textOf(match: KeyMatch, before: readonly KeyMatch[]): string {
    const text = typeof match.entry.value === 'string' ? match.entry.value : '';
    if (match.entry.warningIfRead) warn(match.entry.warningIfRead);
    if (!match.source.hasPlaceholders) return text;
    const chain = [...before, match];
    if (before.some(({ entry }) => entry === match.entry)) {
      const circle = chain.map(({ entry }) => `${formatKey(entry)} (${entry.origin})`).join(' -> ');
      throw new SettingFault(`has circular placeholders: ${circle}. Give one of them a value.`);
    }
    return fill(text, match, chain, chain.length);
  }

  /** `text` is all or part of the value of `holder`, which is the last of the `chain` of matches that led here. */
  function fill(text: string, holder: KeyMatch, chain: readonly KeyMatch[], depth: number): string {
    let result = '';
    let done = 0;
    for (let open = text.indexOf('${'); open >= 0; open = text.indexOf('${', done)) {
      if (text[open - 1] === '\\') {
        result += text.slice(done, open - 1) + '${';
        done = open + 2;
        continue;
      }
      const { colon, close } = extentOf(text, open);
      if (close === undefined) break;
      if (++filled > MAX_PLACEHOLDERS || depth > MAX_NESTING)
        throw new SettingFault(
          `has too many placeholders, or nests them too deeply. It is set in ${start.entry.origin}.`,
        );
      const key = fill(text.slice(open + 2, colon ?? close), holder, chain, depth + 1).trim();
      const target = find(key, allMatches);
      result += text.slice(done, open);
      if (target) result += textOf(target, chain);
      else if (colon !== undefined) result += fill(text.slice(colon + 1, close), holder, chain, depth + 1);
      else throw unresolved(text.slice(open, close + 1), holder);
      done = close + 1;
    }
    return result + text.slice(done);
  }

  return textOf(start, []);
}

/**
 * In `db.host: ${DB_HOST:localhost}` the placeholder means the variable, although `DB_HOST` also matches the key
 * itself.
 */
function find(key: string, allMatches: readonly KeyMatch[]): KeyMatch | undefined {
  const match = atKey(allMatches, key).find((one) => isExactKey(one) && (one.entry.isVariable || !isVariableName(key)));
  return key !== '' && typeof match?.entry.value === 'string' ? match : undefined;
}

/** The positions of the colon and the closing brace of the placeholder that starts at `open`. Braces nest. */
function extentOf(text: string, open: number): { colon?: number; close?: number } {
  let colon: number | undefined;
  for (let at = open + 2, depth = 0; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}' && depth-- === 0) return { colon, close: at };
    else if (text[at] === ':' && depth === 0) colon ??= at;
  }
  return {};
}

function unresolved(placeholder: string, { entry }: KeyMatch): SettingFault {
  // What looks like a placeholder inside a password may be part of that password, so it is not always quoted.
  const isName = placeholder === entry.value || SURELY_A_NAME.test(placeholder);
  const named = isName || !mayBeSecret(formatKey(entry)) ? `the placeholder ${placeholder}` : 'a placeholder';
  return new SettingFault(
    `needs ${named} in ${entry.origin}, which nothing sets. Set it, add a default as in \${key:default}, or write \\\${ for plain text.`,
  );
}
