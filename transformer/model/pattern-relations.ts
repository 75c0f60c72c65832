import { affixesOf } from '../../runtime/mapping/pattern-trie.js';
import type { Pattern } from '../../runtime/mapping/pattern.js';
import { matchSegment, type Segment } from '../../runtime/mapping/segment.js';

// `mayOverlap` and `covers` are conservative: when they are unsure, the caller falls back to testing each request.

const isDeep = (segment: Segment | undefined): boolean => segment?.kind === 'deep';

/**
 * Whether both patterns can be walked to their ends. `steps` says whether a pair of positions may advance in `a`, in
 * `b`, or in both.
 */
function walk(
  a: Pattern,
  b: Pattern,
  steps: (x: Segment | undefined, y: Segment | undefined) => [boolean, boolean, boolean],
): boolean {
  const width = b.segments.length + 1;
  const reached = new Set([0]);
  for (const position of reached) {
    const [inA, inB, inBoth] = steps(a.segments[Math.floor(position / width)], b.segments[position % width]);
    if (inA) reached.add(position + width);
    if (inB) reached.add(position + 1);
    if (inBoth) reached.add(position + width + 1);
  }
  return reached.has(a.segments.length * width + b.segments.length);
}

/** `/a/*` also matches `/a/`. */
function forms(pattern: Pattern): Pattern[] {
  const { segments } = pattern;
  const endsInStar = segments.at(-1)?.text === '*' && !segments.some(isDeep);
  return endsInStar
    ? [pattern, { text: pattern.text, segments: segments.slice(0, -1), trailingSlash: true }]
    : [pattern];
}

const takesEitherEnding = ({ segments }: Pattern): boolean => isDeep(segments.at(-1));

/** False only if no path matches both. */
export function mayOverlap(first: Pattern, second: Pattern): boolean {
  const overlap = (a: Pattern, b: Pattern): boolean =>
    (a.trailingSlash === b.trailingSlash || takesEitherEnding(a) || takesEitherEnding(b)) &&
    walk(a, b, (x, y) => {
      const eitherIsDeep = isDeep(x) || isDeep(y);
      return [eitherIsDeep && !!x, eitherIsDeep && !!y, !!x && !!y && segmentsMayOverlap(x, y)];
    });
  return forms(first).some((a) => forms(second).some((b) => overlap(a, b)));
}

function segmentsMayOverlap(a: Segment, b: Segment): boolean {
  if (a.kind === 'literal') return matchSegment(b, a.text);
  if (b.kind === 'literal') return matchSegment(a, b.text);
  if (a.kind !== 'glob' || b.kind !== 'glob') return true;
  const [[startA, endA], [startB, endB]] = [affixesOf(a), affixesOf(b)];
  return (startA.startsWith(startB) || startB.startsWith(startA)) && (endA.endsWith(endB) || endB.endsWith(endA));
}

/** True only if `outer` matches every path that `inner` does. */
export function covers(outer: Pattern, inner: Pattern): boolean {
  const cover = (a: Pattern, b: Pattern): boolean =>
    (takesEitherEnding(a) || (a.trailingSlash === b.trailingSlash && !takesEitherEnding(b))) &&
    walk(a, b, (x, y) => [isDeep(x), isDeep(x) && !!y, !!x && !!y && !isDeep(y) && segmentCovers(x, y)]);
  return forms(inner).every((b) => forms(outer).some((a) => cover(a, b)));
}

const segmentCovers = (outer: Segment, inner: Segment): boolean =>
  inner.kind === 'literal' ? matchSegment(outer, inner.text) : outer.kind === 'any' || outer.text === inner.text;

/** What `pattern` may stand for if the slashes in its variables' values are taken as separators. */
export function withSlashesInValues(pattern: Pattern): Pattern {
  const segments = pattern.segments.map((segment): Segment =>
    segment.kind === 'literal' ? segment : { kind: 'deep', text: '**' },
  );
  return { ...pattern, segments };
}
