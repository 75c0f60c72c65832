/** Where the result of one call is kept. */
export interface CacheEntryId {
  /** The name of the cache. */
  readonly cache: string;
  /** Stands for the arguments. */
  readonly key: string;
  /** `beanName.methodName`. Methods that share a cache and a key are evicted together, but each has its own entry. */
  readonly method: string;
}

/** What a store has under one id. */
export interface CacheLookup {
  /** What `put` was given, or `undefined` for a miss. */
  readonly data: unknown;
  /** The same for all lookups of this key until it is evicted, and never again after that. */
  readonly version: string;
}

/** A bean that holds the entries of all caches, in place of the one in memory. A method that rejects is logged. */
export interface CacheStore {
  /** Whether results are kept as they are, in this process. Otherwise `data` is a string. */
  readonly keepsObjects?: boolean;
  get(id: CacheEntryId): Promise<CacheLookup>;
  /** Keeps `data` for `ttl` whole milliseconds, unless the key no longer has this `version`. */
  put(id: CacheEntryId, version: string, data: unknown, ttl: number): Promise<void>;
  /** Removes each method's entry under `key`, or without one, the whole cache. */
  evict(cache: string, key?: string): Promise<void>;
}
