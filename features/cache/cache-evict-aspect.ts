import {
  Aspect,
  Order,
  type AnnotatedMethod,
  type Logger,
  type MethodInterceptor,
  type MethodInvocation,
} from 'prewire';
import { CacheEvict, cacheNameOf, type Cacheable, type CacheEvictOptions } from './annotations.js';
import type { Evictions, EvictionTarget } from './evictions.js';
import type { KeyTypes } from './key-types.js';
import { applyKeyFunction, keyOf } from './keys.js';

type Call = MethodInvocation<CacheEvictOptions>;

/**
 * It stands just inside the method's own transaction, because that is the commit to wait for. From outside, it would take
 * the caller's transaction for that of a `REQUIRES_NEW` method, and would not evict after a commit that may have succeeded.
 */
@Aspect(CacheEvict)
@Order(3001)
export class CacheEvictAspect implements MethodInterceptor<CacheEvictOptions> {
  constructor(
    private readonly evictions: Evictions,
    private readonly keyTypes: KeyTypes,
    cached: AnnotatedMethod<typeof Cacheable>[],
    evicting: AnnotatedMethod<typeof CacheEvict>[],
    logger: Logger,
  ) {
    // It is no error, because another profile, or another application on the same store, may fill the cache.
    const filled = new Set(cached.map(cacheNameOf));
    for (const { value, beanName, methodName } of evicting)
      for (const name of [value.name].flat().filter((one) => !filled.has(one)))
        logger.warn("%s.%s evicts from cache '%s', but no active @Cacheable has that name", beanName, methodName, name);
  }

  /** The keys are made first, so that a bad one fails before the method has written anything. */
  async invoke(call: Call): Promise<unknown> {
    return this.evictions.after(call.proceed, this.#targetsOf(call));
  }

  #targetsOf({ value, args, beanName, methodName }: Call): EvictionTarget[] {
    const caches = [value.name].flat();
    if (value.all) return caches.map((cache) => ({ cache }));
    const method = `${beanName}.${methodName}`;
    const lists = value.key ? readingsOf(applyKeyFunction(value.key, args, method)) : prefixesOf(args, method);
    const keys = lists.map((parts) => keyOf(parts, method));
    for (const cache of caches) this.keyTypes.checkEviction(cache, lists, method);
    return keys.flatMap((key) => caches.map((cache) => ({ cache, key })));
  }
}

/** A list from a key function may stand for one argument of the cached method or for all of them, so both are evicted. */
const readingsOf = (key: unknown): unknown[][] => (Array.isArray(key) ? [[key], key as unknown[]] : [[key]]);

/**
 * The leading arguments, in every length and from the longest, so that `update(id, changes)` evicts `find(id)`. Past the
 * first, one that cannot make a key ends them, because no entry can have it.
 */
function prefixesOf(args: readonly unknown[], method: string): unknown[][] {
  const unfit = args.findIndex((arg, index) => index > 0 && !canMakeKey(arg, method));
  const length = unfit < 0 ? args.length : unfit;
  return Array.from({ length: length + 1 }, (_, dropped) => args.slice(0, length - dropped));
}

function canMakeKey(arg: unknown, method: string): boolean {
  try {
    keyOf([arg], method);
    return true;
  } catch {
    return false;
  }
}
