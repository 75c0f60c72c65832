import { ConditionalOnBean, Interceptor, Order } from 'prewire';
import type { Exchange, HandlerInterceptor, SubtypeResolver } from 'prewire';
import { PermitAll } from './annotations.js';
import type { Authentications } from './authentications.js';
import type { Authenticator, Principal } from './authenticator.js';
import { AccessDeniedError } from './errors.js';

/** Closes every route that does not have `@PermitAll`, and supplies handlers with the principal. */
@Interceptor({
  unless: PermitAll,
  beforeBody: true,
  access: 'signed in',
  openapi: {
    security: { bearer: { type: 'http', scheme: 'bearer' } },
    responses: { 401: 'The credentials are missing or not valid.' },
  },
})
@Order(-2000)
@ConditionalOnBean<Authenticator>()
export class RequireSignIn implements HandlerInterceptor, SubtypeResolver<Principal, Authenticator> {
  constructor(
    private readonly authenticators: Map<string, Authenticator>,
    private readonly authentications: Authentications,
  ) {}

  /** `then` makes one promise where `await` would make two, and on Node 20 each runs the hooks of the request scope. */
  preHandle(exchange: Exchange): Promise<boolean> {
    return this.authentications.authenticate(exchange, this.authenticators).then(({ principal }) => {
      if (!principal) throw this.authentications.unauthenticated(exchange);
      return true;
    });
  }

  resolve(
    exchange: Exchange,
    { optional, sources }: { readonly optional: boolean; readonly sources?: readonly string[] | undefined },
  ): Principal | undefined {
    const { principal, source = '' } = this.authentications.of(exchange) ?? {};
    const found = sources?.includes(source) === false ? undefined : principal;
    if (found || optional) return found;
    throw principal
      ? new AccessDeniedError('This needs another kind of credentials.')
      : this.authentications.unauthenticated(exchange);
  }
}

/** On an open route, a caller with good credentials still has a principal, and any other is anonymous. */
@Interceptor({ on: PermitAll, beforeBody: true, access: 'anyone' })
@Order(-2000)
@ConditionalOnBean<Authenticator>()
export class OfferSignIn implements HandlerInterceptor {
  constructor(
    private readonly authenticators: Map<string, Authenticator>,
    private readonly authentications: Authentications,
  ) {}

  async preHandle(exchange: Exchange): Promise<boolean> {
    await this.authentications.authenticate(exchange, this.authenticators);
    return true;
  }
}
