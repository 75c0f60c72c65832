import { AsyncLocalStorage } from 'node:async_hooks';
import { Component, type Exchange, type ObjectProvider } from 'prewire';
import { isPrincipal, notAPrincipal, type Authentications } from './authentications.js';
import type { Principal } from './authenticator.js';
import { UnauthenticatedError } from './errors.js';

interface Impersonation {
  readonly principal: Principal | undefined;
  /** The request in which it began. Another request that inherits the async context has a caller of its own. */
  readonly exchange: Exchange | undefined;
}

/** A bean that tells any code who is calling. */
@Component
export class SecurityContext {
  readonly #impersonations = new AsyncLocalStorage<Impersonation>();

  constructor(
    private readonly exchanges: ObjectProvider<Exchange>,
    private readonly authentications: Authentications,
  ) {}

  /** The principal of `runAs`, or else of the current request. Once a request is over, it has none. */
  get principal(): Principal | undefined {
    const exchange = this.exchanges.getIfAvailable();
    const impersonation = this.#impersonations.getStore();
    if (impersonation && (!exchange || exchange === impersonation.exchange)) return impersonation.principal;
    return exchange && this.authentications.of(exchange)?.principal;
  }

  /**
   * Like `principal`, for code that cannot do without one.
   * @throws {UnauthenticatedError}
   */
  requirePrincipal(): Principal {
    const { principal } = this;
    if (principal) return principal;
    const exchange = this.exchanges.getIfAvailable();
    if (exchange) throw this.authentications.unauthenticated(exchange);
    throw new UnauthenticatedError(
      'This call needs a principal. Outside a request, make it within SecurityContext.runAs.',
    );
  }

  /** Runs `work`, and all that it starts, as `principal`. With `undefined`, it runs as nobody. */
  runAs<R>(principal: Principal | undefined, work: () => R): R {
    if (principal && !isPrincipal(principal)) throw notAPrincipal('The first argument of runAs');
    return this.#impersonations.run({ principal, exchange: this.exchanges.getIfAvailable() }, work);
  }
}
