import { isObject } from './is-object.js';
import { setField } from './set-field.js';

type Fields = Record<string, unknown>;

/** The input that values were decoded from, which counts the work. Results have none. */
type Owner = { steps: number } | undefined;

/**
 * Merges two copies of one value, each made for a member of a union. Where they differ in kind, a date wins, or else
 * the first. With a `counter`, which means input, class instances are extended in place, since a copy would lack their
 * `#private` fields.
 */
export function merge(a: unknown, b: unknown, owner?: Owner): unknown {
  if (owner) owner.steps++;
  if (a === undefined || (typeof a === 'string' && b instanceof Date)) return b;
  if (a === b || typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a;
  // The copy may be kept until the whole input has been validated.
  if (owner) owner.steps += 12;
  if (Array.isArray(a)) return Array.isArray(b) ? a.map((item, index) => merge(item, b[index], owner)) : a;
  if (a instanceof Set && b instanceof Set) return new Set(merge([...a], [...b], owner) as unknown[]);
  if (a instanceof Map && b instanceof Map)
    return new Map([...a].map(([name, member]) => [name, merge(member, b.get(name), owner)]));
  // A date, bytes or a file is one value, whatever fields it has.
  if (!isObject(b) || Object.prototype.toString.call(a) !== '[object Object]') return a;

  const first = a as Fields;
  if (owner && isInstance(first)) return addFields(first, b, owner);
  if (owner && isInstance(b)) return addFields(b, first, owner);
  const copy = Object.create(Object.getPrototypeOf(first) as object | null) as Fields;
  return addFields(addFields(copy, first, owner), b, owner);
}

function addFields(target: Fields, source: Fields, owner: Owner): Fields {
  for (const name of Object.keys(source)) {
    if (name === '__proto__') continue;
    const own = Object.hasOwn(target, name) ? target[name] : undefined;
    const value = merge(own, source[name], owner);
    // An instance may have a getter with no setter for a name that another member declares.
    if (name in target) Reflect.set(target, name, value);
    else if (Object.isExtensible(target)) setField(target, name, value);
  }
  return target;
}

const isInstance = (value: object): boolean =>
  value instanceof Object && Object.getPrototypeOf(value) !== Object.prototype && !(value instanceof Map);
