import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** Hashes passwords for storage. Implement it to use another function than scrypt. */
export interface PasswordEncoder {
  encode(password: string): Promise<string>;
  matches(password: string, hash: string): Promise<boolean>;
}

const BLOCK_SIZE = 8;
const PARALLELISM = 5;
const SALT_BYTES = 16;
const KEY_BYTES = 32;
const HIGHEST_COST = 20;

/** The PHC string format. */
const HASH = new RegExp(
  String.raw`^\$scrypt\$ln=([1-9]|1\d|20),r=${BLOCK_SIZE},p=${PARALLELISM}\$([A-Za-z\d+/]{22})\$([A-Za-z\d+/]{43})$`,
);

/** Node's scrypt. A hash records its cost, so older ones still match once that is raised. */
export class ScryptPasswordEncoder implements PasswordEncoder {
  readonly #cost: number;

  /** Each step of `cost` doubles the time and the memory. The default, 14, takes 16 MiB. */
  constructor({ cost = 14 }: { readonly cost?: number } = {}) {
    if (!Number.isInteger(cost) || cost < 1 || cost > HIGHEST_COST)
      throw new RangeError(`The cost of a ScryptPasswordEncoder must be from 1 to ${HIGHEST_COST}, but is ${cost}.`);
    this.#cost = cost;
  }

  async encode(password: string): Promise<string> {
    const salt = randomBytes(SALT_BYTES);
    const key = await derive(password, salt, this.#cost);
    return `$scrypt$ln=${this.#cost},r=${BLOCK_SIZE},p=${PARALLELISM}$${unpadded(salt)}$${unpadded(key)}`;
  }

  async matches(password: string, hash: string): Promise<boolean> {
    const [, cost, salt, key] = HASH.exec(hash) ?? [];
    if (!salt || !key)
      throw new TypeError("A stored password hash is not ScryptPasswordEncoder's. Store what its 'encode' gives.");
    const derived = await derive(password, Buffer.from(salt, 'base64'), Number(cost));
    return timingSafeEqual(derived, Buffer.from(key, 'base64'));
  }
}

const unpadded = (bytes: Buffer): string => bytes.toString('base64').replace(/=+$/, '');

/** Keyboards differ in how they compose a letter with its accent, so the password is normalized. */
function derive(password: string, salt: Buffer, cost: number): Promise<Buffer> {
  const N = 2 ** cost;
  const options = { N, r: BLOCK_SIZE, p: PARALLELISM, maxmem: 256 * BLOCK_SIZE * (N + PARALLELISM) };
  return new Promise((resolve, reject) => {
    scrypt(password.normalize(), salt, KEY_BYTES, options, (error, key) => (error ? reject(error) : resolve(key)));
  });
}
