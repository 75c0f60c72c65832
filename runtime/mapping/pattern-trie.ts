import { isPlain, type Pattern, type SplitPath } from './pattern.js';
import type { Glob, Segment } from './segment.js';

/** Children keyed by the text that a glob starts or ends with, and the lengths of those keys. */
export interface Affixes<T> {
  readonly nodes: Map<string, TrieNode<T>>;
  readonly lengths: Set<number>;
}

/**
 * An index of patterns by segment. It finds every pattern that matches a path, and a few that do not: it indexes a glob
 * only by an affix and ignores trailing slashes. So `matchPattern` must confirm each result.
 */
export class TrieNode<T> {
  values: T[] = [];
  /** Every value here matches every path that leads here and has no final slash, so none needs confirming. */
  isExact = true;
  literals: Map<string, TrieNode<T>> | undefined;
  prefixes: Affixes<T> | undefined;
  suffixes: Affixes<T> | undefined;
  any: TrieNode<T> | undefined;
  deep: TrieNode<T> | undefined;

  /** A node reached by `**` takes further segments itself. */
  constructor(readonly loops = false) {}
}

export function insert<T>(root: TrieNode<T>, pattern: Pattern, value: T): void {
  const node = pattern.segments.reduce(childFor<T>, root);
  // `/a` and `/a/` end at one node. If the value is here already, a second pattern cannot make its first one match
  // less.
  if (node.values.at(-1) === value) return;
  // Unlike `push`, this leaves no spare room, and so more nodes fit in the processor's cache.
  node.values = node.values.concat([value]);
  node.isExact &&= isPlain(pattern);
}

/** The fixed text that a glob starts with, and that it ends with. */
export function affixesOf({ runs }: Glob): [prefix: string, suffix: string] {
  return [runs[0]?.join('').replace(/\?.*/s, '') ?? '', runs.at(-1)?.join('').replace(/.*\?/s, '') ?? ''];
}

function childFor<T>(node: TrieNode<T>, segment: Segment): TrieNode<T> {
  if (segment.kind === 'literal') return childIn((node.literals ??= new Map<string, TrieNode<T>>()), segment.text);
  if (segment.kind === 'deep') return (node.deep ??= new TrieNode(true));
  const [prefix, suffix] = segment.kind === 'glob' ? affixesOf(segment) : ['', ''];
  if (prefix === '' && suffix === '') return (node.any ??= new TrieNode());

  const [side, key] =
    prefix.length >= suffix.length ? (['prefixes', prefix] as const) : (['suffixes', suffix] as const);
  const affixes = (node[side] ??= { nodes: new Map(), lengths: new Set() });
  affixes.lengths.add(key.length);
  return childIn(affixes.nodes, key);
}

function childIn<T>(children: Map<string, TrieNode<T>>, key: string): TrieNode<T> {
  let child = children.get(key);
  if (!child) children.set(key, (child = new TrieNode()));
  return child;
}

/** The one node that `path` leads to, if the walk never branches. That is the usual case, and allocates no lists. */
export function descend<T>(root: TrieNode<T>, { segments }: SplitPath): TrieNode<T> | undefined {
  let node = root;
  for (const text of segments) {
    if (node.deep || node.prefixes || node.suffixes) return undefined;
    const literal = node.literals?.get(text);
    const next = literal ?? node.any;
    if (!next || (literal && node.any)) return undefined;
    node = next;
  }
  return node.deep ? undefined : node;
}

/** The nodes whose values may match `path`. All live nodes advance together, so nothing is tried twice. */
export function walk<T>(root: TrieNode<T>, path: SplitPath): TrieNode<T>[] {
  let live = enter([], root);
  for (const text of path.segments) {
    const next: TrieNode<T>[] = [];
    for (const node of live) advance(node, text, next);
    if (next.length === 0) return next;
    live = next;
  }
  // `/a/*` matches `/a/`.
  if (path.trailingSlash) for (const node of [...live]) if (node.any && !live.includes(node.any)) live.push(node.any);
  return live;
}

/** Adds to `next` the nodes that the segment `text` leads to from `node`. */
function advance<T>(node: TrieNode<T>, text: string, next: TrieNode<T>[]): void {
  if (node.literals) enter(next, node.literals.get(text));
  if (node.any) enter(next, node.any);
  if (node.loops) enter(next, node);
  const { prefixes, suffixes } = node;
  if (prefixes)
    for (const n of prefixes.lengths) if (n <= text.length) enter(next, prefixes.nodes.get(text.slice(0, n)));
  if (suffixes) for (const n of suffixes.lengths) if (n <= text.length) enter(next, suffixes.nodes.get(text.slice(-n)));
}

/** A `**` may match no segment, so reaching a node also reaches its `deep` child. */
function enter<T>(live: TrieNode<T>[], first: TrieNode<T> | undefined): TrieNode<T>[] {
  for (let node = first; node; node = node.deep) if (!node.loops || !live.includes(node)) live.push(node);
  return live;
}
