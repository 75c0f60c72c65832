import { HttpError, Interceptor, Order, parseDuration } from 'prewire';
import type { Exchange, HandlerInfo, HandlerInterceptor } from 'prewire';
import type { Authentications } from './authentications.js';
import type { Authenticator } from './authenticator.js';
import { loadCounters, type Counter, type CounterFactory, type Usage } from './rate-counters.js';
import { RateLimit, type RateLimitOptions } from './rate-limit.js';
import type { SharedCounters } from './shared-counters.js';

/** It runs before sign-in, so that a request with bad credentials is counted too. */
@Interceptor({
  on: RateLimit,
  beforeBody: true,
  access: 'anyone',
  openapi: { responses: { 429: 'The caller has sent too many requests. Retry-After says how many seconds to wait.' } },
})
@Order(-3000)
export class RateLimiter implements HandlerInterceptor {
  readonly #counters = new Map<string, Counter>();
  #factory: Promise<CounterFactory> | undefined;

  constructor(
    private readonly authentications: Authentications,
    private readonly authenticators: Map<string, Authenticator> = new Map(),
    private readonly shared?: SharedCounters,
  ) {}

  async preHandle(exchange: Exchange): Promise<boolean> {
    const limit = exchange.route.annotation(RateLimit) as RateLimitOptions;
    const create = await (this.#factory ??= this.shared?.load() ?? loadCounters());
    const counter = this.#counterOf(exchange, limit, create);
    if (limit.by === 'principal') await this.#countByPrincipal(exchange, counter);
    else enforce(await counter(exchange.request, undefined, true));
    return true;
  }

  #counterOf({ route }: Exchange, { max, window }: RateLimitOptions, create: CounterFactory): Counter {
    const { beanName, methodName } = route.handler() as HandlerInfo;
    const name = `${beanName}.${methodName}:${max}/${window}`;
    let counter = this.#counters.get(name);
    if (!counter) {
      counter = create(name, max, Math.ceil(parseDuration(window) as number));
      this.#counters.set(name, counter);
    }
    return counter;
  }

  /** An address that has used up its failures gets the same 429 for good credentials as for bad, so guessing tells nothing. */
  async #countByPrincipal(exchange: Exchange, counter: Counter): Promise<void> {
    const checkAddress = async (increment: boolean): Promise<void> =>
      enforce(await counter(exchange.request, undefined, increment));
    await checkAddress(false);
    const { principal, source } = await this.authentications
      .authenticate(exchange, this.authenticators)
      .catch(async (error: unknown) => {
        const isOutage = error instanceof HttpError && error.status === 503;
        await checkAddress(!isOutage);
        throw error;
      });
    // Guesses that were sent together have all passed the first check.
    await checkAddress(!principal);
    // Two authenticators may each know a caller of the same name.
    if (principal) enforce(await counter(exchange.request, JSON.stringify([source, principal.name]), true));
  }
}

function enforce({ isExceeded, secondsLeft }: Usage): void {
  if (!isExceeded) return;
  const headers = { 'retry-after': String(Math.max(secondsLeft, 1)) };
  throw new HttpError(429, 'You have sent too many requests.', { headers });
}
