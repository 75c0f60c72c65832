import type { Outline } from '../values/outline.js';
import { isNumeric, stepsOf, type KeyStep } from '../values/setting-key.js';
import { splitList } from '../values/text-formats.js';
import { NO_FIELDS, NO_ITEMS, originNamesKey, formatKey } from './entry.js';
import { SettingFault, type Warn } from './errors.js';
import { fits, mapKeys } from './map-keys.js';
import { atKey, deeper, isExactKey, conflictOf, under, type KeyMatch } from './match.js';
import { filledText } from './placeholders.js';

/** One position within a setting's value, and what was found for it. */
export interface ValuePosition {
  readonly outline: Outline;
  readonly value: unknown;
  /** The entry that supplied the value. If several did, the one with the highest precedence. */
  readonly match: KeyMatch | undefined;
}

/** Facts about a type that its outline lacks, learnt from its decoder's errors. Both are sets of paths. */
export interface TypeHints {
  /** Groups that are created even if nothing in them is set, so that each missing field is reported. */
  readonly required: Set<string>;
  /** Places where `null` can only mean that there is no value. */
  readonly notNullable: Set<string>;
}

type Found = [value: unknown, from?: KeyMatch];
type Group = Exclude<Outline, string | { list: Outline }>;

const isItem = ({ rest }: KeyMatch): boolean => rest[0]?.isIndex === true;

/**
 * Assembles the raw value of one setting from every source. Its paths have the same form as those in a decoder's
 * errors.
 */
export class ValueAssembler {
  /** Both maps are keyed by path. */
  readonly positions = new Map<string, ValuePosition>();
  readonly faults = new Map<string, string>();

  constructor(
    private readonly allMatches: readonly KeyMatch[],
    private readonly warn: Warn,
    private readonly hints: TypeHints = { required: new Set(), notNullable: new Set() },
  ) {}

  valueOf(key: string, outline: Outline): unknown {
    return this.#value(atKey(this.allMatches, key), outline, key);
  }

  #value(all: readonly KeyMatch[], outline: Outline, path: string): unknown {
    // A variable that does not fit, such as `MAIL` or `DB_HOSTS_FILE`, is assumed to be another program's. In a file it
    // is an error.
    const matches = all.filter((match) => !match.entry.isVariable || fits(match, outline));
    let value: unknown;
    let match: KeyMatch | undefined;
    try {
      [value, match] = this.#gather(matches, outline, path);
    } catch (error) {
      if (!(error instanceof SettingFault)) throw error;
      this.faults.set(path, error.message);
    }
    if (value === null && this.hints.notNullable.has(path)) value = undefined;
    this.positions.set(path, { outline, value, match });
    return value;
  }

  #gather(matches: readonly KeyMatch[], outline: Outline, path: string): Found {
    if (outline === 'any') return this.#gather(matches, inferOutline(matches), path);
    if (typeof outline === 'string') return this.#single(matches, outline);
    return 'list' in outline ? this.#list(matches, outline.list, path) : this.#group(matches, outline, path);
  }

  #group(matches: readonly KeyMatch[], outline: Group, path: string): Found {
    const [highest] = matches;
    const own = highest && isExactKey(highest) ? highest : undefined;
    const isRequired = this.hints.required.has(path);
    if (!highest && !isRequired) return [undefined];
    if (own?.entry.value === null && !isRequired) return [null, own];
    if (highest && isItem(highest) && 'fields' in outline)
      throw wrongShapeError('a group of settings, not a list', highest);
    const found = membersOf(outline, matches)
      .map(([name, key, member]) => [name, this.#value(under(matches, key), member, path ? `${path}.${name}` : name)])
      .filter(([, value]) => value !== undefined);
    if (found.length > 0 || own?.entry.value === NO_FIELDS) return [Object.fromEntries(found), highest];
    if (own?.entry.value) throw wrongShapeError('a group of settings', own);
    return [isRequired ? {} : undefined];
  }

  /** Blank text falls through to a source of lower precedence, unless the type is a string. */
  #single(matches: readonly KeyMatch[], outline: 'value' | 'text'): Found {
    let blank: KeyMatch | undefined;
    for (const match of matches) {
      const { value } = match.entry;
      if (isItem(match) || (isExactKey(match) && value === NO_ITEMS))
        throw wrongShapeError('a single value, not a list', match);
      if (!isExactKey(match) || value === NO_FIELDS) continue;
      const text = this.#text(match, matches);
      if (outline === 'text' || text?.trim() !== '') return [text, match];
      blank ??= match;
    }
    return blank ? ['', blank] : [undefined];
  }

  #list(matches: readonly KeyMatch[], item: Outline, path: string): Found {
    const [highest] = matches;
    if (!highest) return [undefined];
    const whole = matches.filter(({ source }) => source === highest.source);
    const own = whole.find(isExactKey);
    const indexed = whole.filter(({ rest }) => rest[0] && isNumeric(rest[0]));
    if (own && indexed[0]) throw setTwiceError(own, indexed[0]);
    if (own?.entry.value === NO_ITEMS) return [[], own];
    if (own && own.entry.value !== NO_FIELDS) {
      const text = this.#text(own, whole);
      const items = text === null ? null : splitList(text);
      items?.forEach((value, index) => this.positions.set(`${path}[${index}]`, { outline: item, value, match: own }));
      return [items, own];
    }
    if (indexed.length === 0) throw wrongShapeError('a list, not a group of settings', highest);
    return [this.#items(indexed, item, path, highest), highest];
  }

  #items(indexed: readonly KeyMatch[], item: Outline, path: string, highest: KeyMatch): unknown[] {
    const byIndex = new Map<number, KeyMatch[]>();
    for (const match of indexed) {
      const index = Number(match.rest[0]?.id);
      byIndex.set(index, [...(byIndex.get(index) ?? []), deeper(match, 1)]);
    }
    return Array.from({ length: byIndex.size }, (_, index) => {
      const members = byIndex.get(index);
      if (members) return this.#value(members, item, `${path}[${index}]`);
      throw new SettingFault(
        `has no item ${index}. All items of a list come from one source, here that of ${highest.entry.origin}, and their indexes start at 0.`,
      );
    });
  }

  #text(match: KeyMatch, matches: readonly KeyMatch[]): string | null {
    const conflict = conflictOf(match, matches);
    if (conflict) throw setTwiceError(match, conflict);
    return match.entry.value === null ? null : filledText(match, this.allMatches, this.warn);
  }
}

function membersOf(
  group: Group,
  matches: readonly KeyMatch[],
): [name: string, key: readonly KeyStep[], outline: Outline][] {
  return 'map' in group
    ? [...mapKeys(matches, group.map)].map(([name, key]) => [name, key, group.map])
    : Object.entries(group.fields).map(([name, field]) => [name, stepsOf(name), field]);
}

/** Where the type does not say, the source with the highest precedence decides between a value, a list and a group. */
function inferOutline(matches: readonly KeyMatch[]): Outline {
  const [highest] = matches;
  if (!highest) return 'text';
  const { entry, rest } = matches.find((match) => match.source === highest.source && isExactKey(match)) ?? highest;
  const [next] = rest;
  const isList = next ? next.isIndex || (entry.isVariable && isNumeric(next)) : entry.value === NO_ITEMS;
  if (isList) return { list: 'any' };
  return next || entry.value === NO_FIELDS ? { map: 'any' } : 'text';
}

const wrongShapeError = (expected: string, { entry }: KeyMatch): SettingFault =>
  new SettingFault(`must be ${expected}. It is set in ${entry.origin}.`);

function setTwiceError(...conflicts: [KeyMatch, KeyMatch]): SettingFault {
  const [one, other] = conflicts.map(({ entry }) =>
    originNamesKey(entry) ? entry.origin : `${entry.origin} (${formatKey(entry)})`,
  );
  return new SettingFault(`is set twice, in ${one} and in ${other}. Remove one.`);
}
