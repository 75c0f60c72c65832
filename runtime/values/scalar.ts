// An ORM fills a field with a row or with its id, whatever the type says. That must not cause a row to be sent with all
// its fields.

interface SelfEncoding {
  readonly toJSON?: unknown;
}

export const isScalar = (value: unknown): boolean =>
  value === null || (typeof value !== 'object' && typeof value !== 'function');

/** What `JSON.stringify` would write in the place of `value`. */
export function jsonOf(value: unknown): unknown {
  const toJSON = (value as SelfEncoding | null | undefined)?.toJSON;
  return typeof toJSON === 'function' ? toJSON.call(value) : value;
}

/** Whether `value` is serialized as a scalar, as a date, a decimal or an object id is. */
export function isSentAsScalar(value: unknown): boolean {
  if (isScalar(value) || (value as SelfEncoding).toJSON === (Date.prototype as SelfEncoding).toJSON) return true;
  const json = jsonOf(value);
  // JSON leaves a function out, and unwraps a boxed primitive.
  return (
    typeof json !== 'object' ||
    json === null ||
    json instanceof String ||
    json instanceof Number ||
    json instanceof Boolean
  );
}

/** A scalar in a form that JSON can write. A bigint becomes its digits, unless the application has given bigints a `toJSON`. */
export const sendable = (value: unknown): unknown =>
  typeof value === 'bigint' && !('toJSON' in BigInt.prototype) ? String(value) : value;

/**
 * Encodes a value that is declared as a scalar. An object is left as it is, so that a message converter sees its class.
 */
export function scalar(value: unknown, field?: unknown): unknown {
  // This much is small enough for V8 to inline.
  if (typeof value !== 'object') return sendable(value);
  return isSentAsScalar(value) ? value : rejectObject('a scalar', field);
}

/** The message does not include the value, which may be secret. */
export function rejectObject(declared: string, field?: unknown): never {
  const place = typeof field === 'string' ? `The field '${field}' of a result` : 'A value in a result';
  throw new TypeError(
    `${place} is declared ${declared}, but holds an object, so it cannot be told which fields may be sent. Correct its type or its value.`,
  );
}
