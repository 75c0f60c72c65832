import type { Input, ValueKey } from './input.js';

/** A `File` exposes its bytes only through a promise, and decoders are synchronous. */
const contents = new WeakMap<object, Buffer>();

/** A part of a multipart body. */
export function upload(bytes: Buffer, name: string, type: string): File {
  const part = new File([bytes], name, { type });
  contents.set(part, bytes);
  return part;
}

/** The content of a file that `upload` has created. */
export const bytesOf = (value: unknown): Buffer | undefined => contents.get(value as object);

/** Accepts only what `upload` has created, so that a JSON body or a text field cannot imitate a file. */
export function file(input: Input, value: unknown, key: ValueKey, as: 'file' | 'bytes'): unknown {
  const bytes = bytesOf(value);
  if (!bytes) return input.mismatch(value, key, 'a file');
  return as === 'bytes' ? bytes : value;
}
