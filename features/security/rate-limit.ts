import { annotation, type Int, type Minimum, type Pattern } from 'prewire';

/** A `DurationLiteral` above zero. */
type Window = (number & Minimum<1>) | (string & Pattern<'^(?=.*[1-9])[0-9]+([.][0-9]+)?(ms|s|m|h|d)$'>);

/** How often one caller may call a handler. */
export interface RateLimitOptions {
  /** The most requests in one window. */
  readonly max: Int & Minimum<1>;
  /** It begins with a caller's first request. */
  readonly window: Window;
  /** Who counts as one caller. By default `'address'`. With `'principal'`, a request that has none counts for its address. */
  readonly by?: 'address' | 'principal';
}

/** Answers 429 to a caller who has sent too many requests. On a class, each handler has its own count. */
export const RateLimit = annotation<RateLimitOptions>({ packages: ['@fastify/rate-limit'] });
