import { Component, type Logger } from 'prewire';

/** A method with rest parameters has keys of any number of types. */
const MOST_TYPES = 100;

const typesOf = (parts: readonly unknown[]): string => `(${parts.map((part) => typeof part).join(', ')})`;

/** Notices a method that evicts by keys which its cache does not use, as `save(user)` does beside `find(id)`. */
@Component('prewireCacheKeyTypes')
export class KeyTypes {
  readonly #byCache = new Map<string, Set<string>>();
  readonly #reported = new Set<string>();

  constructor(private readonly logger: Logger) {}

  noteLoad(cache: string, parts: readonly unknown[]): void {
    const types = this.#byCache.get(cache) ?? new Set();
    if (types.size < MOST_TYPES) this.#byCache.set(cache, types.add(typesOf(parts)));
  }

  /** The first of `keys` is the one that the message names. */
  checkEviction(cache: string, keys: readonly (readonly unknown[])[], method: string): void {
    const types = this.#byCache.get(cache);
    if (!types || this.#reported.has(method) || keys.some((parts) => types.has(typesOf(parts)))) return;
    this.#reported.add(method);
    this.logger.warn(
      "%s evicts nothing: its key is %s, but the keys of cache '%s' so far are %s. Give its @CacheEvict a 'key', or 'all: true'",
      method,
      typesOf(keys[0] ?? []),
      cache,
      [...types].join(' or '),
    );
  }
}
