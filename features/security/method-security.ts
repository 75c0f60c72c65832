// These aspects stand outside all others, so that no retry, cached result or transaction comes before the check.
import { Aspect, Order, type Class, type MethodInterceptor, type MethodInvocation } from 'prewire';
import { PreAuthorize, RolesAllowed, type Policy } from './annotations.js';
import { hasRole } from './authentications.js';
import type { SecurityContext } from './context.js';
import { AccessDeniedError } from './errors.js';

@Aspect(RolesAllowed)
@Order(-2000)
export class RolesAllowedAspect implements MethodInterceptor<readonly string[]> {
  constructor(private readonly context: SecurityContext) {}

  /**
   * @throws {UnauthenticatedError} 401 The credentials are missing or not valid.
   * @throws {AccessDeniedError} The caller is not allowed to do this.
   */
  invoke({ value, proceed }: MethodInvocation<readonly string[]>): unknown {
    if (!hasRole(this.context.requirePrincipal(), value)) throw new AccessDeniedError();
    return proceed();
  }
}

@Aspect(PreAuthorize)
@Order(-1000)
export class PreAuthorizeAspect implements MethodInterceptor<Class<Policy>> {
  constructor(private readonly context: SecurityContext) {}

  /**
   * @throws {UnauthenticatedError} 401 The credentials are missing or not valid.
   * @throws {AccessDeniedError} The caller is not allowed to do this.
   */
  invoke({ value, beans, args, proceed }: MethodInvocation<Class<Policy>>): unknown {
    const principal = this.context.requirePrincipal();
    const policy = beans?.get(value)?.get() as Policy;
    const proceedIf = (isAllowed: unknown): unknown => {
      if (isAllowed !== true) throw new AccessDeniedError();
      return proceed();
    };
    const decision = policy.allows(principal, ...(args as never[]));
    return typeof decision === 'object' && decision !== null
      ? Promise.resolve(decision).then(proceedIf)
      : proceedIf(decision);
  }
}
