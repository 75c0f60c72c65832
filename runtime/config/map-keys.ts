import type { Outline } from '../values/outline.js';
import { idOf, isNumeric, stepsOf, type KeyStep } from '../values/setting-key.js';
import { NO_FIELDS } from './entry.js';
import { deeper, isExactKey, under, type KeyMatch } from './match.js';

/** Whether a match names something in `outline`. The environment is full of variables that only share a prefix. */
export function fits(match: KeyMatch, outline: Outline): boolean {
  const [first] = match.rest;
  if (outline === 'any' || (!first && match.entry.value === NO_FIELDS)) return true;
  if (typeof outline === 'string') return !first;
  if ('list' in outline) return !first || (isNumeric(first) && fits(deeper(match, 1), outline.list));
  if ('map' in outline) return first !== undefined;
  return Object.entries(outline.fields).some(([name, field]) => fitsUnder(match, stepsOf(name), field));
}

const fitsUnder = (match: KeyMatch, key: readonly KeyStep[], outline: Outline): boolean =>
  under([match], key).some((inner) => fits(inner, outline));

/**
 * The keys of a map whose values have the outline `member`. A key is the shortest prefix whose remainder fits `member`,
 * so a map of single values has keys with dots in them. A variable's name has lost its case and separators, so it joins
 * an existing key that it matches.
 */
export function mapKeys(matches: readonly KeyMatch[], member: Outline): Map<string, readonly KeyStep[]> {
  const keys = new Map<string, readonly KeyStep[]>();
  const ids = new Set<string>();
  const variablesLast = matches.toSorted((a, b) => Number(a.entry.isVariable) - Number(b.entry.isVariable));
  for (const match of variablesLast) {
    const { rest, entry } = match;
    if (isExactKey(match)) continue;
    if (entry.isVariable && [...keys.values()].some((key) => fitsUnder(match, key, member))) continue;
    const last = rest.findIndex((_, at) => rest[at + 1]?.isIndex || fits(deeper(match, at + 1), member));
    // A variable that does not fit is another program's. A file's entry still gets a key, so that the error can name
    // it.
    if (last < 0 && entry.isVariable) continue;
    const key = rest.slice(0, Math.max(last, 0) + 1);
    const name = key.map((step) => step.name).join('.');
    if (!keys.has(name) && !ids.has(idOf(key))) keys.set(name, key);
    ids.add(idOf(key));
  }
  return keys;
}
