import { HttpError } from '../api/errors.js';
import type { Decoder, Input, Key } from './input.js';
import { isObject } from './merge.js';
import { sizeFault, type Rules } from './rules.js';

// The steps of generated decoders that most applications do without.

/** Reads a field whose name every object inherits, such as `constructor`. */
export const own = (value: object, name: string): unknown =>
  Object.hasOwn(value, name) ? Reflect.get(value, name) : undefined;

/** `items` decode the first places, and `rest` all after them. The rules hold the bounds of its length. */
export function tuple(
  input: Input,
  value: unknown,
  key: Key,
  items: readonly Decoder[],
  rest: Decoder | undefined,
  rules: Rules,
): unknown {
  return input.array(value, key, (_, item, index) => (items[index as number] ?? rest)?.(input, item, index), rules);
}

/** Bounds the number of an object's fields, as it was sent. */
export function counted(input: Input, value: unknown, key: Key, decode: Decoder, rules: Rules): unknown {
  const fault =
    isObject(value) && sizeFault(Object.keys(value).length, rules.minProperties, rules.maxProperties, 'field');
  return fault ? input.fault(key, fault) : decode(input, value, key);
}

export const asSet = (items: unknown[] | undefined): Set<unknown> | undefined => items && new Set(items);

/** Fills an instance, and leaves no key for an absent field, although its class declares one. */
export function instance({ faults }: Input, blank: Record<string, unknown>, fields: Record<string, unknown>): object {
  // A setter must not see what failed its check.
  if (faults.length > 0) return fields;
  for (const [name, value] of Object.entries(blank)) if (value === undefined) Reflect.deleteProperty(blank, name);
  return Object.assign(blank, fields);
}

/** Has a user's `Converter` read text as a `type`. Of what it throws, only an `HttpError` is for the client to see. */
export function converted(
  input: Input,
  value: unknown,
  key: Key,
  converter: { convert(text: string): unknown },
  type: string,
): unknown {
  if (typeof value !== 'string' || !input.has(value)) return input.mismatch(value, key, 'a string');
  try {
    return converter.convert(value) ?? input.fault(key, `must be a valid ${type}`);
  } catch (error) {
    return input.fault(key, (error instanceof HttpError && error.detail) || `must be a valid ${type}`);
  }
}
