import { Interceptor, Order, type Exchange, type HandlerInterceptor } from 'prewire';
import { PreAuthorize, RolesAllowed } from './annotations.js';
import { hasRole, type Authentications } from './authentications.js';
import { AccessDeniedError } from './errors.js';

/** Refuses a caller without a handler's role before the body is read. A policy needs the arguments, so its aspect asks it. */
@Interceptor({
  on: [RolesAllowed, PreAuthorize],
  beforeBody: true,
  access: 'signed in',
  openapi: { responses: { 403: 'The caller is not allowed to do this.' } },
})
@Order(-1000)
export class RequireRole implements HandlerInterceptor {
  constructor(private readonly authentications: Authentications) {}

  preHandle(exchange: Exchange): boolean {
    const principal = this.authentications.of(exchange)?.principal;
    if (!principal) throw this.authentications.unauthenticated(exchange);
    const roles = exchange.route.annotation(RolesAllowed);
    if (roles && !hasRole(principal, roles)) throw new AccessDeniedError();
    return true;
  }
}
