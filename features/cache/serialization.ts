// The form of a result in a store outside the process.
import type { Codec } from 'prewire';

/** A result, which may itself be `undefined`. */
export interface Boxed {
  readonly value: unknown;
}

/** It throws unless the result would come back with its types. */
export function serialize(value: unknown, codec: Codec<unknown>): string {
  const text = JSON.stringify({ shape: codec.fingerprint, value: codec.encode(value) });
  const path = changedPath(value, deserialize(text, codec).value, 'result');
  if (path === undefined) return text;
  throw new TypeError(
    `'${path}' would come back from the store with another type. Declare the type that it has, or return plain data.`,
  );
}

/** It throws for an entry that was stored under another type, even if it fits the present one: it may lack an optional field. */
export function deserialize(text: string, codec: Codec<unknown>): Boxed {
  const { shape, value } = JSON.parse(text) as Boxed & { readonly shape?: string };
  if (shape !== codec.fingerprint) throw new TypeError('The entry was stored under another type.');
  return { value: codec.decode(value) };
}

/** Finds what a codec cannot restore, such as a `Date` that is declared `unknown`. Undeclared fields are not compared. */
function changedPath(original: unknown, copy: unknown, path: string): string | undefined {
  if (typeof original !== typeof copy || (original === null) !== (copy === null)) return path;
  if (typeof copy !== 'object' || copy === null) return undefined;
  if (!isSameKind(original as object, copy)) return path;
  const originals = partsOf(original as object);
  for (const [key, part] of partsOf(copy)) {
    if (!originals.has(key)) continue;
    const changed = changedPath(originals.get(key), part, `${path}.${String(key)}`);
    if (changed !== undefined) return changed;
  }
  return undefined;
}

/** An instance may come back as a plain object, as an entity does that is declared as an interface. A collection may not. */
const isSameKind = (one: object, other: object): boolean =>
  Object.prototype.toString.call(one) === Object.prototype.toString.call(other);

function partsOf(value: object): ReadonlyMap<unknown, unknown> {
  if (value instanceof Map) return value;
  if (ArrayBuffer.isView(value)) return new Map();
  return new Map(Object.entries(value instanceof Set ? [...(value as Set<unknown>)] : value));
}
