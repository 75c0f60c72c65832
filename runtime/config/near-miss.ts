import { editDistance } from '../values/edit-distance.js';
import { stepsOf, type KeyStep } from '../values/setting-key.js';
import { outermostListKey, type ConfigEntry, type EntryKey } from './entry.js';
import { lettersOf } from './match.js';

const letters = (steps: readonly KeyStep[]): string => steps.map(lettersOf).join('');

/**
 * The entry whose key is most likely a typo for `key`: the same letters with other separators, or up to two edits away.
 */
export function nearMiss(key: string, entries: readonly ConfigEntry[]): ConfigEntry | undefined {
  const wanted = letters(stepsOf(key));
  const mostEdits = Math.min(2, Math.floor(wanted.length / 4));
  for (let edits = 0; edits <= mostEdits; edits++) {
    const isNear = ({ steps }: EntryKey): boolean => isWithin(edits, wanted, letters(steps));
    const found = entries.find((entry) => isNear(entry) || isNear(outermostListKey(entry)));
    if (found) return found;
  }
  return undefined;
}

const isWithin = (edits: number, a: string, b: string): boolean =>
  Math.abs(a.length - b.length) <= edits && editDistance(a, b) <= edits;
