import { annotation, type DurationLiteral, type MethodInfo, type MinItems, type MinLength } from 'prewire';

/** An exported function that takes a method's arguments, and returns what stands for them in the key. */
export type KeyFunction = (...args: never[]) => unknown;

/** The options of `@Cacheable`. */
export interface CacheableOptions {
  /** The cache, as `@CacheEvict` names it. By default `beanName.methodName`. */
  readonly name?: string & MinLength<1>;
  /** How long a result is kept. By default ten minutes. With 0, it is only shared by callers that arrive together. */
  readonly ttl?: DurationLiteral;
  /** By default, the key is made of all the arguments. */
  readonly key?: KeyFunction;
}

/** The options of `@CacheEvict`. */
export type CacheEvictOptions = {
  /** The cache, or several. */
  readonly name: (string & MinLength<1>) | (readonly string[] & MinItems<1>);
} & (
  | {
      /** By default, each entry is evicted whose arguments are the first ones of this call, or all of them. */
      readonly key?: KeyFunction;
      readonly all?: false;
    }
  | {
      readonly key?: undefined;
      /** Evicts every entry of the cache. */
      readonly all: true;
    }
);

/** Keeps the result of an async method, and returns it to later calls with equal arguments. */
export const Cacheable = annotation<CacheableOptions>({ result: 'codec' });

/** Evicts from a cache once an async method has succeeded, and its transaction has committed. */
export const CacheEvict = annotation<CacheEvictOptions>();

export const cacheNameOf = ({ value, beanName, methodName }: MethodInfo<CacheableOptions>): string =>
  value.name ?? `${beanName}.${methodName}`;
