import { isObject } from './is-object.js';
import { setField } from './set-field.js';

type FieldMap = Record<string, unknown>;

/** The input that values were decoded from, which counts the work. Results have none. */
type StepCounter = { steps: number } | undefined;

/**
 * Merges two copies of one value, each made for a member of a union. Where they differ in kind, a date wins, or else
 * the first. With a `counter`, which means input, class instances are extended in place, since a copy would lack their
 * `#private` fields.
 */
export function merge(a: unknown, b: unknown, counter?: StepCounter): unknown {
  if (counter) counter.steps++;
  if (a === undefined || (typeof a === 'string' && b instanceof Date)) return b;
  if (a === b || typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a;
  // The copy may be kept until the whole input has been validated.
  if (counter) counter.steps += 12;
  if (Array.isArray(a)) return Array.isArray(b) ? a.map((item, index) => merge(item, b[index], counter)) : a;
  if (a instanceof Set && b instanceof Set) return new Set(merge([...a], [...b], counter) as unknown[]);
  if (a instanceof Map && b instanceof Map)
    return new Map([...a].map(([name, member]) => [name, merge(member, b.get(name), counter)]));
  // A date, bytes or a file is one value, whatever fields it has.
  if (!isObject(b) || Object.prototype.toString.call(a) !== '[object Object]') return a;

  const first = a as FieldMap;
  if (counter && isInstance(first)) return addFields(first, b, counter);
  if (counter && isInstance(b)) return addFields(b, first, counter);
  const copy = Object.create(Object.getPrototypeOf(first) as object | null) as FieldMap;
  return addFields(addFields(copy, first, counter), b, counter);
}

function addFields(target: FieldMap, source: FieldMap, counter: StepCounter): FieldMap {
  for (const name of Object.keys(source)) {
    if (name === '__proto__') continue;
    const own = Object.hasOwn(target, name) ? target[name] : undefined;
    const value = merge(own, source[name], counter);
    // An instance may have a getter with no setter for a name that another member declares.
    if (name in target) Reflect.set(target, name, value);
    else if (Object.isExtensible(target)) setField(target, name, value);
  }
  return target;
}

const isInstance = (value: object): boolean =>
  value instanceof Object && Object.getPrototypeOf(value) !== Object.prototype && !(value instanceof Map);
