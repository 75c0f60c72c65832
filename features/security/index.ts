import './authorization.js';
import './method-security.js';
import './rate-limiter.js';
import './sign-in.js';

export { PermitAll, PreAuthorize, RolesAllowed, type Policy } from './annotations.js';
export type { Authenticator, Principal } from './authenticator.js';
export { BasicAuthenticator, type BasicOptions } from './basic-authenticator.js';
export { SecurityContext } from './context.js';
export { AccessDeniedError, UnauthenticatedError } from './errors.js';
export { JwtAuthenticator, type JwtPrincipal } from './jwt-authenticator.js';
export type { JwtOptions } from './jwt-options.js';
export { ScryptPasswordEncoder, type PasswordEncoder } from './password-encoder.js';
export { PasswordVerifier, type UserAccount, type UserStore } from './password-verifier.js';
export { RateLimit, type RateLimitOptions } from './rate-limit.js';
export { RedisRateLimitStore, type RedisRateLimitOptions } from './rate-limit-store.js';
