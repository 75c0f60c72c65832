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
import { keyOf } from './keys.js';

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
    return this.evictions.after(call.proceed, targetsOf(call));
  }
}

function targetsOf(call: Call): EvictionTarget[] {
  const caches = [call.value.name].flat();
  if (call.value.all) return caches.map((cache) => ({ cache }));
  return keysOf(call).flatMap((key) => caches.map((cache) => ({ cache, key })));
}

/** A list from a key function may stand for one argument of the cached method or for all of them, so both are evicted. */
function keysOf({ value, args, beanName, methodName }: Call): string[] {
  const method = `${beanName}.${methodName}`;
  if (!value.key) return [keyOf(args, method)];
  const key = value.key(...(args as never[]));
  return [[key], ...(Array.isArray(key) ? [key] : [])].map((parts) => keyOf(parts, method));
}
