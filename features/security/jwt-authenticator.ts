import { SecurityScheme, type Exchange } from 'prewire';
import type { Authenticator, Principal } from './authenticator.js';
import { realmParameter } from './challenge.js';
import { UndecidedError } from './errors.js';
import { settingsOf, type JwtOptions, type JwtSettings, type Verifier } from './jwt-options.js';

/** The caller whom a verified token names. */
export interface JwtPrincipal extends Principal {
  readonly claims: Readonly<Record<string, unknown>>;
}

interface PrincipalMapping<P> {
  /** Makes your own principal of a verified token. With `undefined`, the token counts as bad. */
  readonly principal?: (token: JwtPrincipal) => P | undefined | Promise<P | undefined>;
}

/** Makes the mapping required, unless a `JwtPrincipal` is a `P` as it is. */
type RequiredFor<P> = JwtPrincipal extends P ? unknown : { readonly principal: unknown };

type Claims = JwtPrincipal['claims'];

const BEARER = /^bearer +/i;

/** Signs callers in by a JSON Web Token in `Authorization: Bearer`. Return one from a `@Bean` method, or extend it. */
@SecurityScheme('jwt', { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' })
export class JwtAuthenticator<P extends Principal = JwtPrincipal> implements Authenticator {
  readonly usesAmbientCredentials: boolean = false;
  readonly #settings: JwtSettings;
  readonly #nameClaim: string;
  readonly #rolesPath: readonly string[];
  readonly #challenge: string;
  readonly #toPrincipal: PrincipalMapping<P>['principal'];
  #loading: Promise<Verifier> | undefined;
  #verify: Verifier | undefined;

  constructor(options: JwtOptions & PrincipalMapping<P> & RequiredFor<P>) {
    this.#settings = settingsOf(options);
    this.#nameClaim = options.nameClaim ?? 'sub';
    this.#rolesPath = [options.rolesClaim ?? 'roles'].flat();
    this.#challenge = `Bearer ${realmParameter(options.realm)}`;
    this.#toPrincipal = options.principal;
  }

  /** It gives `undefined` for a bad token, which may be a good one to the next authenticator. */
  async authenticate(exchange: Exchange): Promise<P | undefined> {
    const token = bearerTokenOf(exchange);
    if (!token) return undefined;
    const verify = (this.#verify ??= await (this.#loading ??= this.#load()));
    let claims: Claims;
    try {
      claims = (await verify(token)).payload;
    } catch (error) {
      if (error instanceof UndecidedError) throw error;
      // jose's errors hold the token's claims, so they go no further.
      return undefined;
    }
    const name = claims[this.#nameClaim];
    if (typeof name !== 'string' || name === '') return undefined;
    const principal: JwtPrincipal = { name, roles: rolesAt(claims, this.#rolesPath), claims };
    return this.#toPrincipal ? this.#toPrincipal(principal) : (principal as Principal as P);
  }

  /** As RFC 6750 has it, there is an error code only for a request that had a token. */
  challenge(exchange: Exchange): string {
    return bearerTokenOf(exchange) ? `${this.#challenge}, error="invalid_token"` : this.#challenge;
  }

  async #load(): Promise<Verifier> {
    const { createVerifier } = await import('./jwt-verifier.js');
    return createVerifier(this.#settings);
  }
}

function bearerTokenOf({ request }: Exchange): string | undefined {
  const { authorization = '' } = request.headers;
  const scheme = BEARER.exec(authorization)?.[0];
  return scheme && authorization.slice(scheme.length);
}

function rolesAt(claims: Claims, path: readonly string[]): string[] {
  let value: unknown = claims;
  for (const key of path) value = (value as Claims | null | undefined)?.[key];
  if (typeof value === 'string') return value.split(' ').filter(Boolean);
  return Array.isArray(value) ? value.filter((role) => typeof role === 'string') : [];
}
