import { groupBy } from '../../model/group-by.js';
import type { Schema } from '../../../runtime/values/openapi.js';

export type Direction = 'input' | 'result';

/** A named schema, for one type in one direction. */
export class NamedSchema {
  schema: Schema = {};
  /** The components that its schema points to, in order. */
  readonly uses: NamedSchema[] = [];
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
interface EquivalenceClass {
  readonly text: string;
  members: NamedSchema[];
}

const firstOf = ({ members }: EquivalenceClass): NamedSchema => members[0] as NamedSchema;

export const byText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

/** Gives equal components one name and all others their own, and returns their schemas by name. */
export function assignNames(components: readonly NamedSchema[]): Record<string, Schema> {
  // The order must not depend on the routes, or a new route would rename old schemas.
  const sets = partition(components).sort((a, b) => byText(a.text, b.text));
  const preferences = [...groupBy(sets, (set) => [firstOf(set).typeName]).values()].flatMap(preferredNamesOf);
  const named = new Map<string, Schema>();
  const reserved = new Set(preferences.map(({ preferredName }) => preferredName));
  const counts = new Map<string, number>();
  // A type that is really called `PetInput` takes precedence over the input schema of `Pet`.
  for (const { set, preferredName } of preferences.sort((a, b) => Number(a.isDerived) - Number(b.isDerived))) {
    let name = preferredName;
    while (named.has(name) || (name !== preferredName && reserved.has(name))) {
      counts.set(preferredName, (counts.get(preferredName) ?? 1) + 1);
      name = `${preferredName}${counts.get(preferredName)}`;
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
function partition(components: readonly NamedSchema[]): EquivalenceClass[] {
  const alike = groupBy(components, ({ typeName, origin, schema }) => [JSON.stringify([typeName, origin, schema])]);
  const sets = [...alike].map(([text, members]): EquivalenceClass => ({ text, members }));
  const places = new Map(sets.flatMap(({ members }, place) => members.map((member) => [member, place] as const)));
  const users = groupBy(components, ({ uses }) => uses);
  const unchecked = new Set(sets);
  for (const set of unchecked) {
    unchecked.delete(set);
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
      unchecked.add(sets[places.get(user) as number] as EquivalenceClass);
    }
  }
  return sets;
}

/** The preferred names for the schemas of same-named types: `Pet`, `PetInput`, `shop.Pet`. */
function preferredNamesOf(
  sets: readonly EquivalenceClass[],
): { set: EquivalenceClass; preferredName: string; isDerived: boolean }[] {
  const isResult = ({ members }: EquivalenceClass): boolean => members.some(({ direction }) => direction === 'result');
  const byOrigin = groupBy(sets, (set) => [firstOf(set).origin]);
  const qualifiers = qualifiersOf([...byOrigin.keys()]);
  return [...byOrigin.values()].flatMap((variants, place) => {
    const hasResult = variants.some(isResult);
    return variants.map((set) => {
      const isDerived = hasResult && !isResult(set);
      const words = [...(qualifiers[place] ?? []), firstOf(set).typeName + (isDerived ? 'Input' : '')];
      return { set, preferredName: inAscii(words.join('.')), isDerived };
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
