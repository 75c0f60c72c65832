import type { CryptoKey, JWSHeaderParameters } from 'jose';
import { JWKSNoMatchingKey } from 'jose/errors';
import { createRemoteJWKSet } from 'jose/jwks/remote';
import { UndecidedError } from './errors.js';
import type { KeyServer } from './jwt-options.js';

/** A key server's keys. This class decides when they are fetched, since jose would ask a failing server for every token. */
export class RemoteKeys {
  readonly #keys: ReturnType<typeof createRemoteJWKSet>;
  /** The last fetch that has succeeded. */
  #fetched = { freshUntil: 0 };
  #quietUntil = 0;
  /** The latest fetch. Its outcome stands until the cooldown is over. */
  #latest: Promise<void> | undefined;

  constructor(private readonly server: KeyServer) {
    const never = { cacheMaxAge: Infinity, cooldownDuration: Infinity };
    this.#keys = createRemoteJWKSet(server.url, { timeoutDuration: server.timeout, ...never });
  }

  /** Stands for the keys that are trusted now, if any are. Each fetch gives another object. */
  get inUse(): object | undefined {
    return performance.now() < this.#fetched.freshUntil ? this.#fetched : undefined;
  }

  /** `checkToken` is called before a fetch, and throws for a token that is not worth one. */
  async find(header: JWSHeaderParameters, checkToken: () => void): Promise<CryptoKey> {
    if (this.inUse) {
      try {
        return await this.#keys(header);
      } catch (error) {
        if (!(error instanceof JWKSNoMatchingKey)) throw error;
      }
    }
    checkToken();
    if (performance.now() >= this.#quietUntil) this.#latest = this.#fetch();
    await this.#latest;
    return this.#keys(header);
  }

  async #fetch(): Promise<void> {
    const { url, maxAge, cooldown } = this.server;
    this.#quietUntil = Infinity;
    try {
      await this.#keys.reload();
      this.#fetched = { freshUntil: performance.now() + maxAge };
    } catch (error) {
      const cause = new Error(`Cannot fetch the keys at ${url.origin}${url.pathname}`, { cause: error });
      throw new UndecidedError(cooldown, cause);
    } finally {
      this.#quietUntil = performance.now() + cooldown;
    }
  }
}
