import { DecodingError, type Codec } from '../api/codec.js';
import { Input, type Decoder, type ValueKey } from '../values/input.js';

interface CodecDefinition {
  /** The type, as it is written. */
  readonly type: string;
  readonly fingerprint: string;
  /** Unset for `void`. */
  readonly decode?: Decoder;
  /** Unset if the type allows anything. */
  readonly encode?: (value: unknown) => unknown;
  /** The type includes `undefined`, which JSON has no form for. */
  readonly isOptional?: boolean;
}

export function codec({ type, fingerprint, decode, encode, isOptional }: CodecDefinition): Codec<unknown> {
  return {
    fingerprint,
    decode(json) {
      if (!decode || (isOptional && json === undefined)) return undefined;
      const input = new Input();
      const value = decode(input, json, undefined);
      if (input.faults.length === 0) return value;
      const faults = input.faults.map(({ path, kind, message }) => ({ path, kind, message }));
      throw new DecodingError(type, faults);
    },
    encode(value) {
      if (!decode || value === undefined) return undefined;
      // An encoder leaves dates and the like to `JSON.stringify`, and may share parts with `value`.
      const text = JSON.stringify(encode ? encode(value) : value) as string | undefined;
      return text === undefined ? undefined : (JSON.parse(text) as unknown);
    },
  };
}

/** Bytes, in the form that encoders give them. */
export function fromBase64(input: Input, value: unknown, key: ValueKey): Buffer | undefined {
  const bytes = typeof value === 'string' ? Buffer.from(value, 'base64') : undefined;
  // Node skips what is not Base64, so only a text that comes back the same is valid.
  return bytes?.toString('base64') === value && bytes ? bytes : input.mismatch(value, key, 'Base64 text');
}
