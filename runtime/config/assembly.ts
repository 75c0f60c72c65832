import type { Outline } from '../values/outline.js';
import { isNumeric, stepsOf, type Step } from '../values/setting-key.js';
import { spelledList } from '../values/spellings.js';
import { NO_FIELDS, NO_ITEMS, originNamesKey, spelled } from './entry.js';
import { SettingFault, type Warn } from './errors.js';
import { fits, mapKeys } from './map-keys.js';
import { atKey, deeper, isOwn, rivalOf, under, type Match } from './match.js';
import { filledText } from './placeholders.js';

/** One position within a setting's value, and what was found for it. */
export interface Place {
  readonly outline: Outline;
  readonly value: unknown;
  /** The entry that supplied the value. If several did, the one with the highest precedence. */
  readonly match: Match | undefined;
}

/** Facts about a type that its outline lacks, learnt from its decoder's errors. Both are sets of paths. */
export interface Hints {
  /** Groups that are created even if nothing in them is set, so that each missing field is reported. */
  readonly required: Set<string>;
  /** Places where `null` can only mean that there is no value. */
  readonly notNullable: Set<string>;
}

type Found = [value: unknown, from?: Match];
type Group = Exclude<Outline, string | { list: Outline }>;

const isItem = ({ rest }: Match): boolean => rest[0]?.isIndex === true;

/**
 * Assembles the raw value of one setting from every source. Its paths have the same form as those in a decoder's
 * errors.
 */
export class Assembly {
  /** Both maps are keyed by path. */
  readonly places = new Map<string, Place>();
  readonly faults = new Map<string, string>();

  constructor(
    private readonly everything: readonly Match[],
    private readonly warn: Warn,
    private readonly hints: Hints = { required: new Set(), notNullable: new Set() },
  ) {}

  valueOf(key: string, outline: Outline): unknown {
    return this.#value(atKey(this.everything, key), outline, key);
  }

  #value(all: readonly Match[], outline: Outline, path: string): unknown {
    // A variable that does not fit, such as `MAIL` or `DB_HOSTS_FILE`, is assumed to be another program's. In a file it
    // is an error.
    const matches = all.filter((match) => !match.entry.isVariable || fits(match, outline));
    let value: unknown;
    let match: Match | undefined;
    try {
      [value, match] = this.#gather(matches, outline, path);
    } catch (error) {
      if (!(error instanceof SettingFault)) throw error;
      this.faults.set(path, error.message);
    }
    if (value === null && this.hints.notNullable.has(path)) value = undefined;
    this.places.set(path, { outline, value, match });
    return value;
  }

  #gather(matches: readonly Match[], outline: Outline, path: string): Found {
    if (outline === 'any') return this.#gather(matches, apparentOutline(matches), path);
    if (typeof outline === 'string') return this.#single(matches, outline);
    return 'list' in outline ? this.#list(matches, outline.list, path) : this.#group(matches, outline, path);
  }

  #group(matches: readonly Match[], outline: Group, path: string): Found {
    const [strongest] = matches;
    const own = strongest && isOwn(strongest) ? strongest : undefined;
    const isRequired = this.hints.required.has(path);
    if (!strongest && !isRequired) return [undefined];
    if (own?.entry.value === null && !isRequired) return [null, own];
    if (strongest && isItem(strongest) && 'fields' in outline)
      throw misshapen('a group of settings, not a list', strongest);
    const found = membersOf(outline, matches)
      .map(([name, key, member]) => [name, this.#value(under(matches, key), member, path ? `${path}.${name}` : name)])
      .filter(([, value]) => value !== undefined);
    if (found.length > 0 || own?.entry.value === NO_FIELDS) return [Object.fromEntries(found), strongest];
    if (own?.entry.value) throw misshapen('a group of settings', own);
    return [isRequired ? {} : undefined];
  }

  /** Blank text falls through to a source of lower precedence, unless the type is a string. */
  #single(matches: readonly Match[], outline: 'value' | 'text'): Found {
    let blank: Match | undefined;
    for (const match of matches) {
      const { value } = match.entry;
      if (isItem(match) || (isOwn(match) && value === NO_ITEMS)) throw misshapen('a single value, not a list', match);
      if (!isOwn(match) || value === NO_FIELDS) continue;
      const text = this.#text(match, matches);
      if (outline === 'text' || text?.trim() !== '') return [text, match];
      blank ??= match;
    }
    return blank ? ['', blank] : [undefined];
  }

  #list(matches: readonly Match[], item: Outline, path: string): Found {
    const [strongest] = matches;
    if (!strongest) return [undefined];
    const whole = matches.filter(({ source }) => source === strongest.source);
    const own = whole.find(isOwn);
    const indexed = whole.filter(({ rest }) => rest[0] && isNumeric(rest[0]));
    if (own && indexed[0]) throw setTwice(own, indexed[0]);
    if (own?.entry.value === NO_ITEMS) return [[], own];
    if (own && own.entry.value !== NO_FIELDS) {
      const text = this.#text(own, whole);
      const items = text === null ? null : spelledList(text);
      items?.forEach((value, index) => this.places.set(`${path}[${index}]`, { outline: item, value, match: own }));
      return [items, own];
    }
    if (indexed.length === 0) throw misshapen('a list, not a group of settings', strongest);
    return [this.#items(indexed, item, path, strongest), strongest];
  }

  #items(indexed: readonly Match[], item: Outline, path: string, strongest: Match): unknown[] {
    const byIndex = new Map<number, Match[]>();
    for (const match of indexed) {
      const index = Number(match.rest[0]?.id);
      byIndex.set(index, [...(byIndex.get(index) ?? []), deeper(match, 1)]);
    }
    return Array.from({ length: byIndex.size }, (_, index) => {
      const members = byIndex.get(index);
      if (members) return this.#value(members, item, `${path}[${index}]`);
      throw new SettingFault(
        `has no item ${index}. A list comes whole from one source, here that of ${strongest.entry.origin}, and counts from 0.`,
      );
    });
  }

  #text(match: Match, matches: readonly Match[]): string | null {
    const rival = rivalOf(match, matches);
    if (rival) throw setTwice(match, rival);
    return match.entry.value === null ? null : filledText(match, this.everything, this.warn);
  }
}

function membersOf(group: Group, matches: readonly Match[]): [name: string, key: readonly Step[], outline: Outline][] {
  return 'map' in group
    ? [...mapKeys(matches, group.map)].map(([name, key]) => [name, key, group.map])
    : Object.entries(group.fields).map(([name, field]) => [name, stepsOf(name), field]);
}

/** Where the type does not say, the source with the highest precedence decides between a value, a list and a group. */
function apparentOutline(matches: readonly Match[]): Outline {
  const [strongest] = matches;
  if (!strongest) return 'text';
  const { entry, rest } = matches.find((match) => match.source === strongest.source && isOwn(match)) ?? strongest;
  const [next] = rest;
  const isList = next ? next.isIndex || (entry.isVariable && isNumeric(next)) : entry.value === NO_ITEMS;
  if (isList) return { list: 'any' };
  return next || entry.value === NO_FIELDS ? { map: 'any' } : 'text';
}

const misshapen = (expected: string, { entry }: Match): SettingFault =>
  new SettingFault(`must be ${expected}. It is set in ${entry.origin}.`);

function setTwice(...rivals: [Match, Match]): SettingFault {
  const [one, other] = rivals.map(({ entry }) =>
    originNamesKey(entry) ? entry.origin : `${entry.origin} (${spelled(entry)})`,
  );
  return new SettingFault(`is set twice, in ${one} and in ${other}. Remove one.`);
}
