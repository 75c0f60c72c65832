import type { Match } from './mapping.js';
import { matchPattern, parsePattern, type Pattern, type SplitPath } from './pattern.js';
import { readingsOf } from './readings.js';

/** Tests whether an interceptor with these patterns runs for a request. */
export function covering(
  include: readonly string[],
  exclude: readonly string[] = [],
): (request: { readonly requestPath: SplitPath; readonly match: Match | undefined }) => boolean {
  const [includes, excludes] = [include.map(parsePattern), exclude.map(parsePattern)];
  const matches = (patterns: readonly Pattern[], path: SplitPath): boolean =>
    patterns.some((pattern) => matchPattern(pattern, path));
  return ({ requestPath, match }) =>
    readingsOf(requestPath, match?.variants[0]).some((path) => matches(includes, path) && !matches(excludes, path));
}
