import { brand } from './brand.js';
import type { BindingFault } from './errors.js';

/** Inject `Codec<T>` to validate and serialize a `T` as handlers do: for messages, caches and other services' responses. */
export interface Codec<T> {
  /** Validates parsed JSON, and converts it to a `T`. It throws a {@link DecodingError}. */
  decode(json: unknown): T;
  /** Gives plain JSON data that has only what `T` declares. */
  encode(value: T): unknown;
  /** Changes with the structure of `T`, so that stored data can be told to be of an older one. Each injected codec has it. */
  readonly fingerprint?: string;
}

/** One way in which data differs from its type. */
export type DecodingFault = Omit<BindingFault, 'in'>;

/** Thrown by a codec's `decode`. The data is not the client's, so in a request this is a 500 and not a 400. */
export class DecodingError extends Error {
  static {
    brand(this, 'DecodingError');
  }

  constructor(
    /** The type that was expected, as it is written. */
    type: string,
    readonly faults: readonly DecodingFault[],
  ) {
    const listed = faults.map(({ path, message }) => `${path || 'the value'} ${message}`);
    super(`The data is not a valid ${type}: ${listed.join('; ')}.`);
    this.name = 'DecodingError';
  }
}
