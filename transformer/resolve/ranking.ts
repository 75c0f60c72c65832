import { BUILT_IN_CONDITIONS } from '../../runtime/mapping/fields.js';
import { compileMapping, type MatchOptions, type Variant } from '../../runtime/mapping/mapping.js';
import { insert, TrieNode } from '../../runtime/mapping/pattern-trie.js';
import { compareSpecificity, looseness, type Specificity } from '../../runtime/mapping/specificity.js';
import { groupBy } from '../model/group-by.js';
import { overlappingNodes } from './overlap.js';
import type { CombinedRoute } from './routes.js';

export interface RankedRoute {
  readonly route: CombinedRoute;
  readonly variants: readonly Variant[];
}

export interface Ranking {
  readonly ranked: readonly RankedRoute[];
  /** Pairs of indexes in `ranked` of routes that may tie on a request, the earlier first. */
  readonly possibleTies: readonly (readonly [number, number])[];
  readonly contested: ReadonlySet<number>;
}

/** One variant of one route. */
interface RankedVariant {
  readonly index: number;
  readonly route: CombinedRoute;
  readonly specificity: Specificity;
  /** Variants of the same kind compare alike against all others. */
  readonly kind: string;
  /** Two variants can tie only if they have one of these in common. */
  readonly levels: readonly string[];
}

/**
 * How many equally ranked routes on overlapping paths each route is paired with: all of them up to 256, and beyond that
 * only the nearest, which keeps the build linear.
 */
const pairingLimit = (count: number): number => Math.max(8, Math.floor(256 ** 2 / count));

/**
 * Sorts routes best first. Spring's comparator is not a total order, and partly depends on the request, so this also
 * finds the contested routes, which a later route may beat. Only those are compared at request time.
 */
export function rank(routes: readonly CombinedRoute[], options: MatchOptions): Ranking {
  const ranked = routes
    .map((route) => ({ route, variants: compileMapping({ paths: route.paths }, 0, options).variants.flat() }))
    .map((entry) => ({ key: sortKey(entry), ...entry }))
    .sort((a, b) => compareKeys(a.key, b.key));

  const trie = new TrieNode<RankedVariant>();
  for (const [index, { route, variants }] of ranked.entries()) {
    for (const { pattern, specificity } of variants) insert(trie, pattern, rankedVariantOf(index, route, specificity));
  }

  const possibleTies = new Map<number, readonly [number, number]>();
  const contested = new Set<number>();
  for (const [first, second] of overlappingNodes(trie, trie)) {
    for (const { index } of beatable(first.values, second.values)) contested.add(index);
    for (const [a, b] of equals(first.values, second.values)) possibleTies.set(a * ranked.length + b, [a, b]);
  }
  return { ranked, possibleTies: [...possibleTies.values()], contested };
}

function rankedVariantOf(index: number, route: CombinedRoute, specificity: Specificity): RankedVariant {
  const { literal, doubleStars, length, stars, variables } = specificity;
  const ofPath = literal ? [] : doubleStars > 0 ? [length] : [length, stars, variables];
  const level = `${ofPath.join()} ${route.params.length} ${route.headers.length} ${route.conditions.length}`;
  return {
    index,
    route,
    specificity,
    kind: JSON.stringify([specificity, route.methods]),
    levels: (route.methods.length > 0 ? route.methods : ['']).map((method) => `${method} ${level}`),
  };
}

/** Those of `ours` whose path does not beat that of every later one of `theirs`. */
function beatable(ours: readonly RankedVariant[], theirs: readonly RankedVariant[]): RankedVariant[] {
  const lastOfEachKind = [...groupBy(theirs, ({ kind }) => [kind]).values()].map((group) =>
    group.reduce((a, b) => (a.index > b.index ? a : b)),
  );
  return ours.filter((a) =>
    lastOfEachKind.some(
      (b) =>
        a.index < b.index && shareAMethod(a.route, b.route) && compareSpecificity(a.specificity, b.specificity) >= 0,
    ),
  );
}

/** Pairs the index of each of `theirs` with those of the earlier ones of `ours` on the same level. */
function* equals(ours: readonly RankedVariant[], theirs: readonly RankedVariant[]): Generator<[number, number]> {
  const byLevel = (entries: readonly RankedVariant[]): Map<string, RankedVariant[]> =>
    groupBy(
      entries.toSorted((a, b) => a.index - b.index),
      ({ levels }) => levels,
    );
  const earlier = byLevel(ours);
  for (const [level, later] of byLevel(theirs)) {
    const group = earlier.get(level) ?? [];
    let end = 0;
    for (const { index } of later) {
      while ((group[end]?.index ?? index) < index) end++;
      for (const other of group.slice(Math.max(0, end - pairingLimit(group.length)), end)) yield [other.index, index];
    }
  }
}

function sortKey({ route, variants }: RankedRoute): number[] {
  const best = variants
    .filter(({ pattern, declared }) => pattern === declared)
    .map(({ specificity }) => specificity)
    .reduce((a, b) => (compareSpecificity(a, b) <= 0 ? a : b));
  const conditions = [...BUILT_IN_CONDITIONS.map((key) => route[key]), route.methods, route.conditions];
  const ofPath = best.literal
    ? [0, 0, 0, 0]
    : [Number(best.catchAll), Number(best.prefix), 1 + looseness(best), -best.length];
  return [...ofPath, ...conditions.map(({ length }) => -length)];
}

function compareKeys(a: readonly number[], b: readonly number[]): number {
  for (let index = 0; index < a.length; index++) {
    if (a[index] !== b[index]) return (a[index] as number) - (b[index] as number);
  }
  return 0;
}

/** GET standing in for HEAD does not count, as HEAD requests are always compared in full. */
const shareAMethod = ({ methods: a }: CombinedRoute, { methods: b }: CombinedRoute): boolean =>
  a.length === 0 || b.length === 0 || a.some((method) => b.includes(method));
