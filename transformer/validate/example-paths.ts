import { matchPattern, type Pattern, type SplitPath } from '../../runtime/mapping/pattern.js';
import { matchSegment, parseSegment, type Gap, type Segment } from '../../runtime/mapping/segment.js';

/** Values to try for a wildcard. A regex that matches none of them, nor any word in its own text, gets no example. */
const SAMPLES = [
  'x',
  '1',
  'A',
  'y',
  'abc',
  '123',
  'a1',
  'a-b',
  'a_b',
  '1.0',
  '1.0.0',
  '2024-01-31',
  '123e4567-e89b-42d3-a456-426614174000',
];

const MOST = 6;

/** A few paths that both patterns match. */
export function examplePaths(a: Pattern, b: Pattern): SplitPath[] {
  const known = new Map<number, string[][]>();
  function rests(i: number, j: number): string[][] {
    const key = i * (b.segments.length + 1) + j;
    const [x, y] = [a.segments[i], b.segments[j]];
    if (!x && !y) return [[]];
    let found = known.get(key);
    if (found) return found;
    const [xIsDeep, yIsDeep] = [x?.kind === 'deep', y?.kind === 'deep'];
    const tails = x && y ? rests(xIsDeep && !yIsDeep ? i : i + 1, yIsDeep && !xIsDeep ? j : j + 1) : [];
    const heads = x && y && tails.length > 0 ? commonTexts(x, y) : [];
    found = [
      ...(xIsDeep ? rests(i + 1, j) : []),
      ...(yIsDeep ? rests(i, j + 1) : []),
      ...tails.flatMap((tail) => heads.map((head) => [head, ...tail])),
    ].slice(0, MOST * MOST);
    known.set(key, found);
    return found;
  }

  // A final `*` can also match the empty segment after a slash.
  const shorter = [a, b].flatMap(({ segments }) =>
    segments.every(({ kind }) => kind === 'literal') ? [segments.map(({ text }) => text)] : [],
  );
  return [...rests(0, 0), ...shorter]
    .flatMap((segments) =>
      (segments.length === 0 ? [true] : [false, true]).map((trailingSlash) => ({ segments, trailingSlash })),
    )
    .filter((path) => matchPattern(a, path) && matchPattern(b, path));
}

function commonTexts(a: Segment, b: Segment): string[] {
  const [ofA, ofB] = [instances(a, SAMPLES), instances(b, SAMPLES)];
  const [fewOfA, fewOfB] = [ofA.slice(0, MOST), ofB.slice(0, MOST)];
  const joined = fewOfA.flatMap((x) => fewOfB.flatMap((y) => [x + y, y + x, ...overlay(x, y)]));
  const texts = new Set([...ofA, ...ofB, ...instances(a, fewOfB), ...instances(b, fewOfA), ...joined]);
  return [...texts]
    .filter((text) => !/^\.{0,2}$/.test(text) && matchSegment(a, text) && matchSegment(b, text))
    .slice(0, 2);
}

/** `a?` and `?b` both match `ab`. */
const overlay = (x: string, y: string): string[] =>
  x.length === y.length ? [[...x].map((char, index) => (char === SAMPLES[0] ? y[index] : char)).join('')] : [];

function instances(segment: Segment, values: readonly string[]): string[] {
  if (segment.kind === 'literal') return [segment.text];
  if (segment.kind !== 'glob') return [...values];
  const choices = segment.gaps.map((gap) => valuesFor(gap, values));
  const count = Math.max(1, ...choices.map(({ length }) => length));
  return Array.from({ length: count }, (_, turn) =>
    segment.runs
      .map(
        (run, index) =>
          run.join('').replaceAll('?', SAMPLES[0] as string) + (choices[index]?.[turn] ?? choices[index]?.[0] ?? ''),
      )
      .join(''),
  );
}

function valuesFor({ regex }: Gap, values: readonly string[]): readonly string[] {
  if (regex === undefined) return values;
  const words = regex.replace(/\\\w/g, ' ').match(/\w+/g) ?? [];
  const lengths = words.map(Number).filter((length) => length > 0 && length <= 64);
  const runs = lengths.flatMap((length) => ['1', 'a', 'A'].map((char) => char.repeat(length)));
  const whole = parseSegment(`{value:${regex}}`);
  return [...values, ...words, ...runs].filter((value) => matchSegment(whole, value));
}
