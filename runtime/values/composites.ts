import { HttpError } from '../api/errors.js';
import { checkEffort } from './effort.js';
import { MAX_FAULTS, type Decoder, type Input, type ValueKey } from './input.js';
import { isObject } from './is-object.js';
import { sizeFault, type Rules } from './rules.js';
import { setField } from './set-field.js';

// The parts of generated decoders that most applications do not need.

/** Reads a field whose name every object inherits, such as `constructor`. */
export const own = (value: object, name: string): unknown =>
  Object.hasOwn(value, name) ? Reflect.get(value, name) : undefined;

/**
 * Decodes `unknown`, with the usual limit on depth. `__proto__` is dropped, so that a careless merge stays harmless.
 */
export function anything(input: Input, value: unknown, key: ValueKey): unknown {
  if (value === undefined) return input.missing(key);
  input.steps++;
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || !input.descend(key)) return value;
  if (Array.isArray(value)) value.forEach((item, index) => anything(input, item ?? null, index));
  else {
    if (Object.hasOwn(value, '__proto__')) Reflect.deleteProperty(value, '__proto__');
    for (const name of namesOf(input, value)) anything(input, Reflect.get(value, name) ?? null, name);
  }
  return input.leave(value);
}

/**
 * An object's keys, counted as work: a field of a large object takes several times as long to reach as an item of a
 * list.
 */
function namesOf(input: Input, value: object): string[] {
  const names = Object.keys(value);
  input.steps += 4 * names.length;
  return names;
}

/** Smaller input is quick to validate whatever its objects look like. */
const SMALL_INPUT = 4096;

/**
 * Copies an object into a hash table, if a decoder will look for `declared` fields and most are absent. V8 takes some
 * 300 ns to find that an object with a new hidden class lacks a field, and a client can give each object another hidden
 * class. A hash table takes a tenth of that.
 */
export function sparse<T>(input: Input, value: T, declared: number): T {
  if (input.size <= SMALL_INPUT || !isObject(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  const names = Object.keys(value);
  if (3 * names.length > declared) return value;
  input.steps += declared >> 3;
  checkEffort(input);
  // All empty objects have the same hidden class.
  if (names.length === 0) return value;
  const table = Object.create(null) as Record<string, unknown>;
  for (const name of names) setField(table, name, value[name]);
  return table as T;
}

/** Decodes the fields that an index signature covers: those that are not `declared`. */
export function entries(
  input: Input,
  value: Record<string, unknown>,
  result: Record<string, unknown>,
  decode: Decoder,
  declared: readonly string[] = [],
  names?: RegExp,
): void {
  for (const name of namesOf(input, value)) {
    if (input.faultCount >= MAX_FAULTS) return;
    if (name === '__proto__' || declared.includes(name) || (names && !names.test(name))) continue;
    if (!isLeftOut(input, value[name], decode)) setField(result, name, decode(input, value[name], name));
  }
}

/** Empty text counts as a value only for a decoder that accepts it. */
function isLeftOut(input: Input, value: unknown, decode: Decoder): boolean {
  if (input.has(value)) return false;
  const { rootFaultKind } = input.attempt(decode, value);
  return rootFaultKind === 'empty'
    ? !input.isFilledIn(value)
    : rootFaultKind === 'missing' || rootFaultKind === 'wrong-type';
}

/** `items` decode the leading elements, and `rest` all after them. The rules hold the bounds of the tuple's length. */
export function tuple(
  input: Input,
  value: unknown,
  key: ValueKey,
  items: readonly Decoder[],
  rest: Decoder | undefined,
  rules: Rules,
): unknown {
  return input.array(value, key, (_, item, index) => (items[index as number] ?? rest)?.(input, item, index), rules);
}

/** Validates the number of an object's fields, as it was sent. */
export function counted(input: Input, value: unknown, key: ValueKey, decode: Decoder, rules: Rules): unknown {
  const fault =
    isObject(value) && sizeFault(namesOf(input, value).length, rules.minProperties, rules.maxProperties, 'field');
  return fault ? input.fault(key, fault) : decode(input, value, key);
}

/** Fills an instance, and leaves no key for an absent field, although its class declares one. */
export function instance(input: Input, blank: Record<string, unknown>, fields: Record<string, unknown>): object {
  // A setter must not see a value that failed validation.
  if (input.faultCount > 0) return fields;
  // Deleting the last field is cheap, whereas deleting another turns the object into a hash table.
  const declared = Object.keys(blank).reverse();
  for (const name of declared) if (blank[name] === undefined) Reflect.deleteProperty(blank, name);
  input.steps += 2 * declared.length;
  checkEffort(input);
  for (const name of Object.keys(fields)) setField(blank, name, fields[name]);
  return blank;
}

/**
 * Converts text to a `type` with a user's `Converter`. Of what that throws, only an `HttpError` is shown to the client.
 */
export function converted(
  input: Input,
  value: unknown,
  key: ValueKey,
  converter: { convert(text: string): unknown },
  type: string,
): unknown {
  if (typeof value !== 'string' || !input.has(value)) return input.mismatch(value, key, 'a string');
  let result: unknown;
  try {
    result = converter.convert(value);
  } catch (error) {
    return input.fault(key, (error instanceof HttpError && error.detail) || `must be a valid ${type}`);
  }
  if (!(result instanceof Promise)) return result ?? input.fault(key, `must be a valid ${type}`);
  result.catch(() => undefined);
  throw new TypeError(
    `${converter.constructor.name}.convert gave a promise. For async work, write an ArgumentResolver.`,
  );
}
