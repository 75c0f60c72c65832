import { isLiteral, type Pattern } from './pattern.js';

/** What Spring's pattern comparator compares. It counts characters, so the braces and stars of a regex count too. */
export interface Specificity {
  readonly literal: boolean;
  readonly catchAll: boolean;
  /** Ends in `/**`. */
  readonly prefix: boolean;
  readonly variables: number;
  readonly stars: number;
  readonly doubleStars: number;
  /** With each variable as one character. */
  readonly length: number;
}

export function specificityOf(pattern: Pattern): Specificity {
  const { text } = pattern;
  // The `.*` that suffix matching appends is not counted.
  const marks = text.replace(/\.\*$/, '').match(/\{|\*\*?/g) ?? [];
  const count = (mark: string): number => marks.filter((found) => found === mark).length;
  return {
    literal: isLiteral(pattern),
    catchAll: text === '/**',
    prefix: text.endsWith('/**'),
    variables: count('{'),
    stars: count('*'),
    doubleStars: count('**'),
    length: text.replace(/\{[^/]+?\}/g, '#').length,
  };
}

export const looseness = ({ variables, stars, doubleStars }: Specificity): number =>
  variables + stars + 2 * doubleStars;

/**
 * Ranks two patterns that match the same path: negative if `a` is better. Like Spring's comparator, it is not transitive
 * where a `**` stands in the middle of a pattern, so no single order of all patterns can replace it.
 */
export function compareSpecificity(a: Specificity, b: Specificity): number {
  if (a.catchAll || b.catchAll) return Number(a.catchAll) - Number(b.catchAll);
  if (a.literal || b.literal) return Number(b.literal) - Number(a.literal);
  if (a.prefix && b.prefix) return b.length - a.length;
  if (a.prefix && b.doubleStars === 0) return 1;
  if (b.prefix && a.doubleStars === 0) return -1;
  return looseness(a) - looseness(b) || b.length - a.length || a.stars - b.stars || a.variables - b.variables;
}
