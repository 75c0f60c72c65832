import './cache-evict-aspect.js';
import './cacheable-aspect.js';
import './memory-store.js';

export { Cacheable, CacheEvict, type CacheableOptions, type CacheEvictOptions } from './annotations.js';
export { RedisCacheStore, type RedisCacheOptions, type RedisClient } from './redis-store.js';
export type { CacheEntryId, CacheLookup, CacheStore } from './store.js';
