import { groupBy } from '../../model/group-by.js';
import type { Schema } from '../../../runtime/values/openapi.js';

export type Direction = 'input' | 'result';

/** A named schema, for one type in one direction. */
export class Component {
  schema: Schema = {};
  /** The components that its schema points to, in order. */
  readonly uses: Component[] = [];
  /** Its key in the document, which `assignNames` decides. */
  name: string;

  constructor(
    readonly typeName: string,
    readonly origin: string,
    readonly direction: Direction,
  ) {
    this.name = typeName;
  }

  toJSON(): string {
    return `#/components/schemas/${this.name}`;
  }
}

/** Components of one type whose schemas are equal, including all the schemas that they refer to. */
interface Equals {
  readonly text: string;
  members: Component[];
}

const firstOf = ({ members }: Equals): Component => members[0] as Component;

export const byText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

/** Gives equal components one name and all others their own, and returns their schemas by name. */
export function settle(components: readonly Component[]): Record<string, Schema> {
  // The order must not depend on the routes, or a new route would rename old schemas.
  const sets = partition(components).sort((a, b) => byText(a.text, b.text));
  const wishes = [...groupBy(sets, (set) => [firstOf(set).typeName]).values()].flatMap(wishesOf);
  const named = new Map<string, Schema>();
  const reserved = new Set(wishes.map(({ wish }) => wish));
  const counts = new Map<string, number>();
  // A type that is really called `PetInput` takes precedence over the input schema of `Pet`.
  for (const { set, wish } of wishes.sort((a, b) => Number(a.isDerived) - Number(b.isDerived))) {
    let name = wish;
    while (named.has(name) || (name !== wish && reserved.has(name))) {
      counts.set(wish, (counts.get(wish) ?? 1) + 1);
      name = `${wish}${counts.get(wish)}`;
    }
    named.set(name, firstOf(set).schema);
    for (const member of set.members) member.name = name;
  }
  return Object.fromEntries([...named].sort(([a], [b]) => byText(a, b)));
}

/**
 * Types can be recursive, so this starts by assuming that similar schemas are equal, and splits the groups until they
 * are stable.
 */
function partition(components: readonly Component[]): Equals[] {
  const alike = groupBy(components, ({ typeName, origin, schema }) => [JSON.stringify([typeName, origin, schema])]);
  const sets = [...alike].map(([text, members]): Equals => ({ text, members }));
  const places = new Map(sets.flatMap(({ members }, place) => members.map((member) => [member, place] as const)));
  const users = groupBy(components, ({ uses }) => uses);
  const doubtful = new Set(sets);
  for (const set of doubtful) {
    doubtful.delete(set);
    if (set.members.length === 1) continue;
    const [kept = [], ...others] = groupBy(set.members, ({ uses }) => [
      uses.map((used) => places.get(used)).join(),
    ]).values();
    set.members = kept;
    for (const members of others) {
      for (const member of members) places.set(member, sets.length);
      sets.push({ text: set.text, members });
    }
    for (const user of others.flat().flatMap((moved) => users.get(moved) ?? [])) {
      doubtful.add(sets[places.get(user) as number] as Equals);
    }
  }
  return sets;
}

/** The preferred names for the schemas of same-named types: `Pet`, `PetInput`, `shop.Pet`. */
function wishesOf(sets: readonly Equals[]): { set: Equals; wish: string; isDerived: boolean }[] {
  const isResult = ({ members }: Equals): boolean => members.some(({ direction }) => direction === 'result');
  const byOrigin = groupBy(sets, (set) => [firstOf(set).origin]);
  const qualifiers = qualifiersOf([...byOrigin.keys()]);
  return [...byOrigin.values()].flatMap((variants, place) => {
    const hasResult = variants.some(isResult);
    return variants.map((set) => {
      const isDerived = hasResult && !isResult(set);
      const words = [...(qualifiers[place] ?? []), firstOf(set).typeName + (isDerived ? 'Input' : '')];
      return { set, wish: inAscii(words.join('.')), isDerived };
    });
  });
}

/** For each file, the parts of its path that not all of the files share. */
function qualifiersOf(origins: readonly string[]): string[][] {
  const paths = origins.map((origin) => origin.replace(/(\.d)?\.\w+$/, '').match(/[^/.]+/g) ?? []);
  return paths.map((path) => path.filter((word) => !paths.every((other) => (other as string[]).includes(word))));
}

/** OpenAPI allows few characters in a component's name. */
function inAscii(name: string): string {
  const plain = name.normalize('NFD').replace(/(?<=[a-z])\p{M}+/giu, '');
  return plain.replace(/[^\w.-]/gu, (character) => `_${character.codePointAt(0)?.toString(16)}`);
}
