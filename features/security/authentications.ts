import { Component, HttpError, type Exchange } from 'prewire';
import type { Authenticator, Principal } from './authenticator.js';
import { mayBeForged } from './cross-site.js';
import { AccessDeniedError, DEFAULT_CHALLENGE, UnauthenticatedError, UndecidedError } from './errors.js';

/** What the authenticators have made of one request. */
export interface Authentication {
  readonly principal?: Principal;
  /** The name of the bean that has given the principal. */
  readonly source?: string;
  /** The 401 that an authenticator has thrown. */
  readonly refusal?: HttpError;
  readonly authenticators: ReadonlyMap<string, Authenticator>;
}

/**
 * Remembers each request's authentication. It is handed the authenticators, and is not injected with them, so that an
 * authenticator can depend on a service that asks for the principal.
 */
@Component('prewireAuthentications')
export class Authentications {
  readonly #byExchange = new WeakMap<Exchange, Authentication>();

  /** Unset until the request is authenticated. */
  of(exchange: Exchange): Authentication | undefined {
    return this.#byExchange.get(exchange);
  }

  /** Asks the authenticators, unless that has been done for this request. */
  async authenticate(exchange: Exchange, authenticators: ReadonlyMap<string, Authenticator>): Promise<Authentication> {
    let authentication = this.of(exchange);
    if (authentication) return authentication;
    let undecided: UndecidedError | undefined;
    for (const [source, authenticator] of authenticators) {
      let principal: Principal | undefined;
      try {
        principal = await authenticator.authenticate(exchange);
      } catch (error) {
        if (error instanceof UndecidedError) {
          undecided ??= error;
          continue;
        }
        if (!(error instanceof HttpError && error.status === 401)) throw error;
        authentication = { refusal: error, authenticators };
        break;
      }
      if (principal === undefined || principal === null) continue;
      if (!isPrincipal(principal)) throw notAPrincipal(`What ${source}.authenticate has returned`);
      if (mayBeForged(exchange, authenticator))
        throw new AccessDeniedError('A page of another origin may not send this request with your credentials.');
      authentication = { principal, source, authenticators };
      break;
    }
    if (undecided && !authentication?.principal) throw undecided;
    authentication ??= { authenticators };
    this.#byExchange.set(exchange, authentication);
    return authentication;
  }

  /** The error for a request that needs a principal and has none. Each challenge gets a header line, as browsers require. */
  unauthenticated(exchange: Exchange): HttpError {
    const { authenticators, refusal } = this.of(exchange) ?? {};
    const challenges = new Set(
      [...(authenticators?.values() ?? [])].map((one) => one.challenge?.(exchange) ?? 'Bearer'),
    );
    const [first = 'Bearer'] = challenges;
    if (!exchange.reply.sent) exchange.reply.header('www-authenticate', challenges.size > 1 ? [...challenges] : first);
    const error = refusal ?? new UnauthenticatedError();
    // An error's headers would replace the reply's.
    return error.headers === DEFAULT_CHALLENGE ? Object.assign(error, { headers: {} }) : error;
  }
}

/** Types do not hold for data from a token or a database, and `includes` would find a role within a string of roles. */
export const isPrincipal = ({ name, roles }: Principal): boolean => typeof name === 'string' && Array.isArray(roles);

export const notAPrincipal = (subject: string): TypeError =>
  new TypeError(`${subject} is no Principal, which has a string as 'name' and an array as 'roles'.`);

export const hasRole = ({ roles }: Principal, allowed: readonly string[]): boolean =>
  allowed.some((role) => roles.includes(role));
