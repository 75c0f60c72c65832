import { TrieNode, type Affixes } from '../../runtime/mapping/pattern-trie.js';
import { groupBy } from '../model/group-by.js';

const SIDES = ['prefixes', 'suffixes'] as const;
type Side = (typeof SIDES)[number];

/**
 * Pairs of nodes such that any two values whose patterns can match the same path are in one pair. The tries are walked
 * side by side, which visits only patterns that agree so far. Children that all meet the same wildcard are merged into
 * one node, so `/{tenant}/a…z` against `/a…z/{id}` is one pair and not 676.
 */
export function overlappingNodes<A, B>(first: TrieNode<A>, second: TrieNode<B>): [TrieNode<A>, TrieNode<B>][] {
  const found: [TrieNode<A>, TrieNode<B>][] = [];
  const seen = new Map<TrieNode<A>, Set<TrieNode<B>>>();
  const queue: [TrieNode<A>, TrieNode<B>][] = [];
  function reach(a: TrieNode<A> | undefined, b: TrieNode<B> | undefined): void {
    if (!a || !b || seen.get(a)?.has(b)) return;
    seen.set(a, (seen.get(a) ?? new Set<TrieNode<B>>()).add(b));
    queue.push([a, b]);
  }
  const [keyedOfA, keyedOfB] = [keyedChildren<A>(), keyedChildren<B>()];

  reach(first, second);
  for (const [a, b] of queue) {
    if (a.values.length > 0 && b.values.length > 0) found.push([a, b]);
    // `**` can match no segment, and so can a final `*`.
    reach(a.deep, b);
    reach(a, b.deep);
    if (a.values.length > 0 && b.any?.values.length) found.push([a, b.any]);
    if (b.values.length > 0 && a.any?.values.length) found.push([a.any, b]);

    for (const x of wildcardsOf(a)) for (const y of [...wildcardsOf(b), keyedOfB(b)]) reach(x, y);
    for (const y of wildcardsOf(b)) reach(keyedOfA(a), y);

    const fewer = (a.literals?.size ?? 0) <= (b.literals?.size ?? 0) ? a : b;
    for (const text of fewer.literals?.keys() ?? []) reach(a.literals?.get(text), b.literals?.get(text));

    for (const side of SIDES) {
      for (const [x, y] of extensions(a, b, side)) reach(x, y);
      for (const [y, x] of extensions(b, a, side)) reach(x, y);
      const [ours, opposite] = [a[side], b[side === 'prefixes' ? 'suffixes' : 'prefixes']];
      if (ours && opposite) reach(merge([...ours.nodes.values()]), merge([...opposite.nodes.values()]));
    }
  }
  return found;
}

/** The nodes that any segment leads to. */
const wildcardsOf = <T>(node: TrieNode<T>): TrieNode<T>[] => [
  ...(node.any ? [node.any] : []),
  ...(node.loops ? [node] : []),
];

/**
 * Returns a function that merges a node's literal and affix children into one node. It caches the result, so that the
 * walk ends.
 */
function keyedChildren<T>(): (node: TrieNode<T>) => TrieNode<T> | undefined {
  const known = new Map<TrieNode<T>, TrieNode<T> | undefined>();
  return (node) => {
    if (!known.has(node)) {
      const maps = [node.literals, node.prefixes?.nodes, node.suffixes?.nodes];
      known.set(node, merge(maps.flatMap((children) => [...(children?.values() ?? [])])));
    }
    return known.get(node);
  };
}

/** Each child of `node` by affix, with the children of `other` whose own text starts or ends with that affix. */
function extensions<A, B>(node: TrieNode<A>, other: TrieNode<B>, side: Side): [TrieNode<A>, TrieNode<B> | undefined][] {
  const affixes = node[side];
  if (!affixes) return [];
  const byAffix = groupBy([...(other.literals ?? []), ...(other[side]?.nodes ?? [])], ([text]) =>
    [...affixes.lengths].flatMap(
      (length) => affixes.nodes.get(side === 'prefixes' ? text.slice(0, length) : text.slice(-length)) ?? [],
    ),
  );
  return [...byAffix].map(([child, extending]) => [child, merge(extending.map(([, found]) => found))]);
}

/** One node that holds what all of `nodes` do. Either all of them loop or none does. */
function merge<T>(nodes: readonly TrieNode<T>[]): TrieNode<T> | undefined {
  if (nodes.length <= 1) return nodes[0];
  const merged = new TrieNode<T>(nodes[0]?.loops);
  for (const { values } of nodes) for (const value of values) merged.values.push(value);
  merged.any = merge(nodes.flatMap(({ any }) => any ?? []));
  merged.deep = merge(nodes.flatMap(({ deep }) => deep ?? []));
  merged.literals = mergeByKey(nodes.map(({ literals }) => literals));
  for (const side of SIDES) merged[side] = asAffixes(mergeByKey(nodes.map((node) => node[side]?.nodes)));
  return merged;
}

type Children<T> = Map<string, TrieNode<T>> | undefined;

function mergeByKey<T>(maps: readonly Children<T>[]): Children<T> {
  const entries = maps.flatMap((children) => [...(children ?? [])]);
  if (entries.length === 0) return undefined;
  const byKey = [...groupBy(entries, ([key]) => [key])];
  return new Map(byKey.map(([key, group]) => [key, merge(group.map(([, child]) => child)) as TrieNode<T>]));
}

const asAffixes = <T>(nodes: Children<T>): Affixes<T> | undefined =>
  nodes && { nodes, lengths: new Set([...nodes.keys()].map(({ length }) => length)) };
