import { matchSegment, parseSegment, type Segment, type PathVariables } from './segment.js';

/** A path cut at its slashes. The root has no segments, and a trailing slash. */
export interface SplitPath {
  readonly segments: readonly string[];
  readonly trailingSlash: boolean;
}

/** An Ant pattern. */
export interface Pattern {
  readonly text: string;
  readonly segments: readonly Segment[];
  readonly trailingSlash: boolean;
}

export function splitPath(text: string): SplitPath {
  return { segments: text.match(/[^/]+/g) ?? [], trailingSlash: text.endsWith('/') };
}

/** @throws MappingSyntaxError */
export function parsePattern(text: string): Pattern {
  const { segments, trailingSlash } = splitPath(text);
  return { text, segments: segments.map(parseSegment), trailingSlash };
}

/** A `parsePattern` whose results share their equal parts. Most routes repeat a path or a segment of another. */
export function cachingParser(): typeof parsePattern {
  const segmentOf = memoize(parseSegment);
  return memoize((text) => {
    const { segments, trailingSlash } = splitPath(text);
    return { text, segments: segments.map(segmentOf), trailingSlash };
  });
}

function memoize<T>(parse: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    let parsed = known.get(text);
    if (parsed === undefined) known.set(text, (parsed = parse(text)));
    return parsed;
  };
}

export const isLiteral = (pattern: Pattern): boolean => pattern.segments.every(({ kind }) => kind === 'literal');

/** Whether a pattern has only literal segments and whole-segment wildcards, and no final slash. */
export const isPlain = ({ segments, trailingSlash }: Pattern): boolean =>
  !trailingSlash && segments.every(({ kind }) => kind === 'literal' || kind === 'any');

const isDeep = (segment: Segment | undefined): boolean => segment?.kind === 'deep';

/** The index of the segment that is the variable `name` in every matching path, or -1 if that depends on the path. */
export function indexOfVariable({ segments }: Pattern, name: string): number {
  for (let index = 0; index < segments.length; index++) {
    const segment = segments[index] as Segment;
    if (segment.kind === 'deep') break;
    if (segment.kind === 'any' && segment.variable === name) return index;
  }
  return -1;
}

/** The variables of a path that is known to match `pattern`. */
export function captureVariables(pattern: Pattern, path: SplitPath): PathVariables {
  const variables: PathVariables = {};
  const { segments } = pattern;
  for (let index = 0; index < segments.length; index++) {
    const segment = segments[index] as Segment;
    if (segment.kind === 'deep') {
      // After a `**`, only matching can tell which segment of the path belongs to which of the pattern.
      matchPattern(pattern, path, variables);
      break;
    }
    if (segment.kind !== 'literal') matchSegment(segment, path.segments[index] ?? '', variables);
  }
  return variables;
}

/**
 * Tests a path as Spring's `AntPathMatcher` does, in time linear in the path. On a match, `variables` gets the captured
 * values and `positions` the index in the path of each pattern segment.
 */
export function matchPattern(
  pattern: Pattern,
  path: SplitPath,
  variables?: PathVariables,
  positions?: number[],
): boolean {
  const wanted = pattern.segments;
  const given = path.segments;
  const fits = (from: number, to: number, at: number): boolean => {
    for (let index = from; index < to; index++, at++) {
      const text = given[at];
      if (text === undefined || !matchSegment(wanted[index] as Segment, text, variables)) return false;
      if (positions) positions[index] = at;
    }
    return true;
  };

  const firstDeep = wanted.findIndex(isDeep);
  if (firstDeep < 0) {
    if (given.length === wanted.length) return pattern.trailingSlash === path.trailingSlash && fits(0, given.length, 0);
    // A final `*` also matches the empty segment after a trailing slash: `/a/*` matches `/a/`.
    const starTakesNothing = path.trailingSlash && given.length === wanted.length - 1 && wanted.at(-1)?.text === '*';
    return starTakesNothing && fits(0, given.length, 0);
  }

  const tailStart = wanted.findLastIndex(isDeep) + 1;
  const tailAt = given.length - (wanted.length - tailStart);
  if (tailStart < wanted.length && pattern.trailingSlash !== path.trailingSlash) return false;
  if (tailAt < firstDeep || !fits(0, firstDeep, 0) || !fits(tailStart, wanted.length, tailAt)) return false;

  // Each run of segments between two `**` is matched at the first position where it fits.
  for (let from = firstDeep + 1, at = firstDeep; from < tailStart;) {
    let to = from;
    while (!isDeep(wanted[to])) to++;
    while (at + to - from <= tailAt && !fits(from, to, at)) at++;
    at += to - from;
    if (at > tailAt) return false;
    from = to + 1;
  }
  return true;
}
