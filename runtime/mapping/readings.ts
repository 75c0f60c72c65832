import type { Variant } from './mapping.js';
import { splitPath, type SplitPath } from './pattern.js';
import { matchGlob, type Glob } from './segment.js';

/**
 * The interpretations of a request's path: as it was matched, without the suffix or slash that a match option allowed,
 * and with each `%2F` as a slash. An interceptor or a CORS rule applies if it matches any of them, so that no spelling
 * of a URL bypasses it.
 */
export function readingsOf(path: SplitPath, variant: Variant | undefined): SplitPath[] {
  const readings = [path];
  if (variant && variant.pattern !== variant.declared) readings.push(withoutEnding(path, variant));
  if (!path.segments.some((segment) => segment.includes('/'))) return readings;
  const resplit = ({ segments, trailingSlash }: SplitPath): SplitPath =>
    splitPath(segments.join('/') + (trailingSlash ? '/' : ''));
  return [...readings, ...readings.map(resplit)];
}

/**
 * The result always matches the declared pattern. The build relies on that when it binds an interceptor
 * unconditionally.
 */
function withoutEnding({ segments }: SplitPath, { pattern, declared }: Variant): SplitPath {
  const ending = pattern.text.slice(declared.text.length);
  if (ending === '/') return { segments, trailingSlash: false };
  if (declared.trailingSlash) return { segments: segments.slice(0, -1), trailingSlash: true };
  const last = segments.at(-1) ?? '';
  const suffix = ending === '.*' ? `.${matchGlob(pattern.segments.at(-1) as Glob, last)?.at(-1)}` : ending;
  return { segments: segments.with(-1, last.slice(0, -suffix.length)), trailingSlash: false };
}
