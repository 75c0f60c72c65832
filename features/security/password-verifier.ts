import { randomUUID } from 'node:crypto';
import type { Principal } from './authenticator.js';
import { ScryptPasswordEncoder, type PasswordEncoder } from './password-encoder.js';

/** A user as stored. The hash stands beside the principal, so that no handler gets it. */
export interface UserAccount<P extends Principal = Principal> {
  readonly principal: P;
  /** From `PasswordEncoder.encode`. Without one, no password signs this user in. */
  readonly passwordHash: string | null | undefined;
}

/** A bean that looks users up. It never sees a password. */
export interface UserStore<P extends Principal = Principal> {
  findUser(name: string): UserAccount<P> | undefined | Promise<UserAccount<P> | undefined>;
}

/** RFC 7617 forbids these in a name, and a database may fail on them. */
const CONTROL_CHARACTER = /\p{Cc}/u;

/** Checks a name and a password, with the same work whether or not the user exists. */
export class PasswordVerifier<P extends Principal = Principal> {
  /** A hash of the same cost as a real one, of a password that nobody knows. */
  #decoy: Promise<string> | undefined;

  constructor(
    private readonly users: UserStore<P>,
    private readonly encoder: PasswordEncoder = new ScryptPasswordEncoder(),
  ) {}

  /** The user's principal, or `undefined` if the name or the password is wrong. */
  async verify(name: string, password: string): Promise<P | undefined> {
    if (CONTROL_CHARACTER.test(name)) return undefined;
    const decoy = await (this.#decoy ??= this.encoder.encode(randomUUID()).catch((error: unknown) => {
      this.#decoy = undefined;
      throw error;
    }));
    const account = await this.users.findUser(name);
    const matches: unknown = await this.encoder.matches(password, account?.passwordHash || decoy);
    return matches === true && account?.passwordHash ? account.principal : undefined;
  }
}
