import { Component, type Codec, type Logger } from 'prewire';
import { deserialize, serialize, type Boxed } from './serialization.js';
import type { CacheEntryId, CacheLookup, CacheStore } from './store.js';

/** The store as the aspects see it: it holds results, and its failures are logged and never thrown. */
@Component('prewireCacheEntries')
export class CacheEntries {
  /** The caches that have missed an eviction, each with the last such error. They are cleared before they are read. */
  readonly #stale = new Map<string, { readonly error: unknown }>();
  /** The methods whose results have been reported as unfit for the store. */
  readonly #unfit = new Set<string>();
  #isDown = false;

  constructor(
    private readonly store: CacheStore,
    private readonly logger: Logger,
  ) {}

  /** It is `undefined` if the store is down. An outage is logged once, and not for each call. */
  async get(id: CacheEntryId): Promise<CacheLookup | undefined> {
    try {
      const lookup = await this.store.get(id);
      const isFresh = !this.#stale.has(id.cache);
      if (!isFresh) await this.#clearStale(id.cache);
      if (this.#isDown) this.logger.info('The cache store is back');
      this.#isDown = false;
      return isFresh ? lookup : await this.get(id);
    } catch (error) {
      if (!this.#isDown) this.logger.warn({ err: error }, 'The cache store is down, so each call is a miss');
      this.#isDown = true;
      return undefined;
    }
  }

  async put(id: CacheEntryId, version: string, data: unknown, ttl: number): Promise<void> {
    try {
      await this.store.put(id, version, data, ttl);
    } catch (error) {
      this.logger.warn({ err: error }, 'The cache store could not keep a result of %s', id.method);
    }
  }

  async evict(cache: string, key: string | undefined): Promise<void> {
    try {
      await this.store.evict(cache, key);
    } catch (error) {
      this.#stale.set(cache, { error });
      this.logger.error({ err: error }, "An eviction from cache '%s' failed. It is cleared before its next use", cache);
    }
  }

  /** The data for a result, or `undefined` if it cannot be stored. */
  pack({ method }: CacheEntryId, value: unknown, codec: Codec<unknown>): unknown {
    try {
      return this.store.keepsObjects ? { value } : serialize(value, codec);
    } catch (error) {
      if (!this.#unfit.has(method)) this.logger.error({ err: error }, 'A result of %s cannot be cached', method);
      this.#unfit.add(method);
      return undefined;
    }
  }

  /** The result in some data, or `undefined` if it has another shape. */
  unpack({ method }: CacheEntryId, data: unknown, codec: Codec<unknown>): Boxed | undefined {
    try {
      return this.store.keepsObjects ? (data as Boxed) : deserialize(data as string, codec);
    } catch (error) {
      this.logger.debug({ err: error }, 'A cached result of %s has another shape, so it is a miss', method);
      return undefined;
    }
  }

  async #clearStale(cache: string): Promise<void> {
    const failure = this.#stale.get(cache);
    await this.store.evict(cache);
    // Another eviction may have failed meanwhile.
    if (this.#stale.get(cache) === failure) this.#stale.delete(cache);
  }
}
