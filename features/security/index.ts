import './authorization.js';
import './method-security.js';
import './sign-in.js';

export { PermitAll, PreAuthorize, RolesAllowed, type Policy } from './annotations.js';
export type { Authenticator, Principal } from './authenticator.js';
export { SecurityContext } from './context.js';
export { AccessDeniedError, UnauthenticatedError } from './errors.js';
