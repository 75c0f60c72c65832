import { isVariableName, stepsOf, type KeyStep } from '../values/setting-key.js';
import type { ConfigEntry, ConfigSource } from './entry.js';

/** An entry at or under some key. Lists of matches are always ordered by precedence, highest first. */
export interface KeyMatch {
  readonly entry: ConfigEntry;
  readonly source: ConfigSource;
  /** The entry's steps below that key. */
  readonly rest: readonly KeyStep[];
}

/** Whether a match sets the key itself, and not something under it. */
export const isExactKey = ({ rest }: KeyMatch): boolean => rest.length === 0;

/** The same match, relative to a key that is `count` steps longer. */
export const deeper = ({ entry, source, rest }: KeyMatch, count: number): KeyMatch => ({
  entry,
  source,
  rest: rest.slice(count),
});

export const allMatchesIn = (sources: readonly ConfigSource[]): KeyMatch[] =>
  sources.flatMap((source) => source.entries.map((entry) => ({ entry, source, rest: entry.steps })));

/** A key that is written like a variable's name matches dotted keys, just as a variable does. */
export const atKey = (matches: readonly KeyMatch[], key: string): KeyMatch[] =>
  under(matches, stepsOf(key), isVariableName(key));

/** Narrows matches to those at or under `steps`. With `joinsWords`, every key is read as a variable's name is. */
export function under(matches: readonly KeyMatch[], steps: readonly KeyStep[], joinsWords = false): KeyMatch[] {
  const found: KeyMatch[] = [];
  for (const match of matches) {
    const isWords = joinsWords || match.entry.isVariable;
    const count = isWords ? matchWords(steps, match.rest) : matchSteps(steps, match.rest);
    if (count !== undefined) found.push(deeper(match, count));
  }
  return found;
}

/** A step without the characters that a variable's name cannot hold. */
export const lettersOf = ({ id }: KeyStep): string => id.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** How many leading steps of `own` match `steps`; `undefined` if they do not match. */
function matchSteps(steps: readonly KeyStep[], own: readonly KeyStep[]): number | undefined {
  return steps.every(({ id }, index) => own[index]?.id === id) ? steps.length : undefined;
}

/** Like `matchSteps`, but several words may make up one step: `PAGE` and `SIZE` match `pageSize`. */
function matchWords(steps: readonly KeyStep[], words: readonly KeyStep[]): number | undefined {
  let used = 0;
  for (const step of steps) {
    let wanted = lettersOf(step);
    // The words of `GRID_1_2` are two indexes, and never the index 12.
    const isNumber = /^\d+$/.test(wanted);
    do {
      const word = words[used++];
      if (!word) return undefined;
      const letters = lettersOf(word);
      if (isNumber ? wanted !== letters : !wanted.startsWith(letters)) return undefined;
      wanted = wanted.slice(letters.length);
    } while (wanted !== '');
  }
  return used;
}

/** Another match that sets the same key in the same source as `match`, to a different value. */
export const conflictOf = (match: KeyMatch, matches: readonly KeyMatch[]): KeyMatch | undefined =>
  matches.find(
    (other) => other.source === match.source && isExactKey(other) && other.entry.value !== match.entry.value,
  );
