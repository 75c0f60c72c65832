import { isUtf8 } from 'node:buffer';
import { SecurityScheme, type Exchange } from 'prewire';
import type { Authenticator, Principal } from './authenticator.js';
import { realmParameter } from './challenge.js';
import type { PasswordEncoder } from './password-encoder.js';
import { PasswordVerifier, type UserStore } from './password-verifier.js';

/** The options of a `BasicAuthenticator`. */
export interface BasicOptions {
  /** For the challenge. By default `api`. */
  readonly realm?: string;
  /** What has made the stored hashes. By default a `ScryptPasswordEncoder`. */
  readonly encoder?: PasswordEncoder;
}

const BASIC = /^basic +([a-z\d+/]+={0,2})$/i;

/** Signs callers in by a name and a password in `Authorization: Basic`. Return one from a `@Bean` method, or extend it. */
@SecurityScheme('basic', { type: 'http', scheme: 'basic' })
export class BasicAuthenticator<P extends Principal = Principal> implements Authenticator {
  readonly usesAmbientCredentials: boolean = true;
  readonly #verifier: PasswordVerifier<P>;
  readonly #challenge: string;

  constructor(users: UserStore<P>, { realm, encoder }: BasicOptions = {}) {
    this.#verifier = new PasswordVerifier(users, encoder);
    this.#challenge = `Basic ${realmParameter(realm)}, charset="UTF-8"`;
  }

  async authenticate({ request }: Exchange): Promise<P | undefined> {
    const bytes = Buffer.from(BASIC.exec(request.headers.authorization ?? '')?.[1] ?? '', 'base64');
    const colon = bytes.indexOf(':');
    if (colon < 1 || !isUtf8(bytes)) return undefined;
    return this.#verifier.verify(bytes.toString('utf8', 0, colon), bytes.toString('utf8', colon + 1));
  }

  challenge(): string {
    return this.#challenge;
  }
}
