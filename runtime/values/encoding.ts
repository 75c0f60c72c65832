// The steps of generated encoders, which cut a result to its declared type.

import { setField } from './set-field.js';

export { isObject } from './is-object.js';
export { merge } from './merge.js';

type Encode = (member: unknown) => unknown;

/** The fields that an index signature covers, each encoded: those that are not `declared`. */
export function record(value: object, encode: Encode, declared: readonly string[] = [], names?: RegExp): object {
  const entries = (value instanceof Map ? [...value] : Object.entries(value)) as [string, unknown][];
  const encoded: Record<string, unknown> = {};
  for (const [name, member] of entries)
    if (!declared.includes(name) && (!names || names.test(name))) setField(encoded, name, encode(member));
  return encoded;
}

/** Unlike `map`, this gives a plain array. A subclass could bring a `toJSON` that sends what has been cut. */
export function each(value: Iterable<unknown>, encode: (item: unknown, index: number) => unknown): unknown[] {
  // A list that is pushed to starts with room for 17, which adds up over many short ones.
  if (Object.getPrototypeOf(value) === Array.prototype) return (value as unknown[]).map(encode);
  const encoded: unknown[] = [];
  for (const item of value) encoded.push(encode(item, encoded.length));
  return encoded;
}

/** `items` encode the first places, and `rest` all after them. */
export function places(value: readonly unknown[], items: readonly Encode[], rest?: Encode): unknown[] {
  return each(rest ? value : value.slice(0, items.length), (item, index) => (items[index] ?? rest)?.(item));
}

export const asIs: Encode = (value) => value;

/** The day in UTC, as input is read. A database driver may have given the text already. */
export const day: Encode = (value) => (value instanceof Date ? (value.toJSON()?.replace(/T.*/, '') ?? null) : value);

export const base64 = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');

export function fitsNoMember(type: string): never {
  throw new TypeError(`A result fits no member of the union ${type}, so it cannot be told which fields may be sent.`);
}

/** Gives a function that does `work` once for a `task` and a `value`. Values can change, so it forgets when its outermost call ends. */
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
