// The parts of generated encoders, which reduce a result to the fields of its declared type.

import { isScalar, isSentAsScalar, jsonOf, rejectObject, scalar, sendable } from './scalar.js';
import { setField } from './set-field.js';

export { isObject } from './is-object.js';

type Encode = (member: unknown) => unknown;

/** The fields that an index signature covers, each encoded: those that are not `declared`. */
export function record(value: object, encode: Encode, declared: readonly string[] = [], names?: RegExp): object {
  const entries = (value instanceof Map ? [...value] : Object.entries(value)) as [string, unknown][];
  const encoded: Record<string, unknown> = {};
  for (const [name, member] of entries)
    if (!declared.includes(name) && (!names || names.test(name))) setField(encoded, name, encode(member));
  return encoded;
}

/**
 * Unlike `map`, this returns a plain array. A subclass could have a `toJSON` that sends the fields that were removed.
 */
export function each(value: unknown, encode: (item: unknown, index: number) => unknown): unknown {
  if (isScalar(value)) return sendable(value);
  // A list that is pushed to starts with room for 17, which adds up over many short ones.
  if (Object.getPrototypeOf(value) === Array.prototype) return (value as unknown[]).map(encode);
  // An ORM's collection may expose its items only through `toJSON`.
  const items = Symbol.iterator in (value as object) ? value : jsonOf(value);
  if (isScalar(items)) return sendable(items);
  if (!(Symbol.iterator in (items as object))) rejectObject('a list');
  const encoded: unknown[] = [];
  for (const item of items as Iterable<unknown>) encoded.push(encode(item, encoded.length));
  return encoded;
}

/** A list of scalars, which is copied only if it is not a plain array or holds a bigint. */
export function scalars(value: unknown, field?: unknown): unknown {
  if (!Array.isArray(value) || Object.getPrototypeOf(value) !== Array.prototype || 'toJSON' in value)
    return each(value, (item) => scalar(item, field));
  for (let index = 0; index < value.length; index++)
    if (typeof value[index] === 'bigint') return value.map((item) => scalar(item, field));
    else scalar(value[index], field);
  return value;
}

/** `items` encode the leading elements of a tuple, and `rest` all after them. */
export function places(value: unknown, items: readonly Encode[], rest?: Encode): unknown {
  const encoded = each(value, (item, index) => (items[index] ?? rest)?.(item));
  return rest || !Array.isArray(encoded) ? encoded : encoded.slice(0, items.length);
}

export const asIs: Encode = (value) => value;

/** The day in UTC, as for input. A database driver may have returned the text already. */
export const day: Encode = (value) =>
  value instanceof Date ? (value.toJSON()?.replace(/T.*/, '') ?? null) : scalar(value);

export function digits(value: unknown, field?: unknown): unknown {
  const json = typeof value === 'bigint' ? value : jsonOf(scalar(value, field));
  return typeof json === 'bigint' || typeof json === 'number' ? String(json) : json;
}

export const base64 = (value: unknown, field?: unknown): unknown =>
  ArrayBuffer.isView(value)
    ? Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')
    : scalar(value, field);

/** Handles a value that matches no member of a union. A scalar can be sent, as it has no fields to remove. */
export function unclaimed(value: unknown, type: string): unknown {
  if (isSentAsScalar(value)) return sendable(value);
  throw new TypeError(`A result fits no member of the union ${type}, so it cannot be told which fields may be sent.`);
}

/**
 * Returns a function that runs `work` once for a `task` and a `value`. Values can change, so the cache is cleared when
 * the outermost call ends.
 */
export function memo(): (task: unknown, value: unknown, work: () => unknown) => unknown {
  const tasks = new Map<unknown, Map<unknown, unknown>>();
  return (task, value, work) => {
    const isOutermost = tasks.size === 0;
    const results = tasks.get(task) ?? new Map<unknown, unknown>();
    tasks.set(task, results);
    try {
      if (!results.has(value)) results.set(value, work());
      return results.get(value);
    } finally {
      if (isOutermost) tasks.clear();
    }
  };
}
