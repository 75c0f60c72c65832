import { annotation, type ClassOfBean, type MinItems, type MinLength } from 'prewire';
import type { Authenticator, Principal } from './authenticator.js';

/** A bean that decides whether a principal may make one call. */
export interface Policy {
  /** It gets the arguments of the method, and may leave out the last ones. Only `true` allows the call. */
  allows(principal: Principal, ...args: never[]): boolean | Promise<boolean>;
}

/** Only a principal with one of these roles may call the method. A handler is refused before its body is read. */
export const RolesAllowed = annotation<readonly (string & MinLength<1>)[] & MinItems<1>, Authenticator[]>({
  access: 'role {value}',
});

/** Only a principal that this {@link Policy} allows may call the method. */
export const PreAuthorize = annotation<ClassOfBean<Policy, 'allows'>, Authenticator[]>({ access: 'policy {value}' });

/** Opens a route to callers who are not signed in. On a method, it also overrides the roles and the policy of its class. */
export const PermitAll = annotation({ excludes: [RolesAllowed, PreAuthorize] });
