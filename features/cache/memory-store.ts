import { LRUCache } from 'lru-cache';
import { Component, ConditionalOnMissingBean, type Int, type Minimum, type Value } from 'prewire';
import type { CacheEntryId, CacheLookup, CacheStore } from './store.js';

/** The entries under one key. A miss creates it and an eviction removes it, so a load can tell that it is too late. */
interface Slot {
  readonly version: string;
  readonly byMethod: Map<string, { readonly data: unknown; readonly expiresAt: number }>;
}

/** The default store. Each cache has its own bound, so that a busy one cannot displace the others. */
@Component('prewireMemoryCacheStore')
@ConditionalOnMissingBean
export class MemoryCacheStore implements CacheStore {
  readonly keepsObjects = true;
  readonly #caches = new Map<string, LRUCache<string, Slot>>();
  #versions = 0;

  constructor(private readonly maxKeys: Value<Int & Minimum<1>, 'cache.max-keys'> = 1000) {}

  get({ cache, key, method }: CacheEntryId): Promise<CacheLookup> {
    let slots = this.#caches.get(cache);
    if (!slots) this.#caches.set(cache, (slots = new LRUCache({ max: this.maxKeys })));
    let slot = slots.get(key);
    if (!slot) slots.set(key, (slot = { version: String(this.#versions++), byMethod: new Map() }));
    const entry = slot.byMethod.get(method);
    const data = entry && performance.now() < entry.expiresAt ? entry.data : undefined;
    return Promise.resolve({ data, version: slot.version });
  }

  put({ cache, key, method }: CacheEntryId, version: string, data: unknown, ttl: number): Promise<void> {
    const slot = this.#caches.get(cache)?.get(key);
    if (slot?.version === version) slot.byMethod.set(method, { data, expiresAt: performance.now() + ttl });
    return Promise.resolve();
  }

  evict(cache: string, key?: string): Promise<void> {
    if (key === undefined) this.#caches.delete(cache);
    else this.#caches.get(cache)?.delete(key);
    return Promise.resolve();
  }
}
