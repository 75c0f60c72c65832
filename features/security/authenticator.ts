import type { Exchange } from 'prewire';

/** Who is calling. Extend it with fields of your own, and declare that an authenticator returns your type. */
export interface Principal {
  readonly name: string;
  readonly roles: readonly string[];
}

/** A bean that tells who has sent a request. Once there is one, every route needs a principal unless it has `@PermitAll`. */
export interface Authenticator {
  /**
   * Runs before the body is read. It gives `undefined` for credentials that are absent or bad, and the next authenticator in
   * `@Order` is then asked. An error ends the request.
   */
  authenticate(exchange: Exchange): Principal | undefined | Promise<Principal | undefined>;
  /** Its part of the `WWW-Authenticate` header of a 401. By default `Bearer`. */
  challenge?(exchange: Exchange): string;
  /**
   * Whether a browser sends its credentials by itself, so that another site's unsafe requests must be refused. By default,
   * that is assumed of each request that has a cookie, a client certificate, or an `Authorization` that a browser can add.
   */
  readonly usesAmbientCredentials?: boolean;
}
