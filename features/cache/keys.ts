import { createHash } from 'node:crypto';
import type { KeyFunction } from './annotations.js';

/** A longer key is hashed, so that a bound on the number of keys bounds their memory too. */
const LONGEST_KEY = 200;

/**
 * A text that two lists of arguments share only if they are equal. Each kind of value has a form of its own, in which
 * strings are quoted. `method` is for the error.
 */
export function keyOf(args: readonly unknown[], method: string): string {
  const enclosing = new Set<object>();

  function refuse(what: string): never {
    throw new TypeError(
      `A cache key for ${method} cannot be made of ${what}. Set the option 'key' to an exported function that returns plain data, such as an id.`,
    );
  }

  function textOf(value: unknown): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'function' || typeof value === 'symbol') refuse(`a ${typeof value}`);
    if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
    if (enclosing.has(value)) refuse('an object that contains itself');
    enclosing.add(value);
    const text = textOfObject(value);
    enclosing.delete(value);
    return text;
  }

  const listOf = (items: Iterable<unknown>): string => Array.from(items, textOf).join(',');

  /** An instance of any other class, also of a subclass of these, may have state that cannot be seen. */
  function textOfObject(value: object): string {
    switch (Object.getPrototypeOf(value)) {
      case Object.prototype:
      case null:
        return `{${fieldsOf(value as Record<string, unknown>)}}`;
      case Array.prototype:
        return `[${listOf(value as unknown[])}]`;
      case Map.prototype:
      case Set.prototype:
        return `${value.constructor.name}(${listOf(value as Iterable<unknown>)})`;
      case Date.prototype:
        return `Date(${(value as Date).getTime()})`;
      case URL.prototype:
        return `URL(${textOf((value as URL).href)})`;
      case Buffer.prototype:
      case Uint8Array.prototype:
        return `${value.constructor.name}(${Buffer.from(value as Uint8Array).toString('base64')})`;
      default:
        return refuse(`an instance of ${value.constructor?.name || 'a class'}`);
    }
  }

  function fieldsOf(value: Record<string, unknown>): string {
    if (Object.getOwnPropertySymbols(value).length > 0) refuse('an object with a symbol for a key');
    const names = Object.getOwnPropertyNames(value).sort();
    return names.map((name) => `${JSON.stringify(name)}:${textOf(value[name])}`).join(',');
  }

  const text = listOf(args);
  return text.length > LONGEST_KEY ? `#${createHash('sha256').update(text).digest('base64url')}` : text;
}

/** What a key function makes of a method's arguments. */
export function applyKeyFunction(key: KeyFunction, args: readonly unknown[], method: string): unknown {
  const result = key(...(args as never[]));
  if (result !== undefined) return result;
  throw new TypeError(
    `The key function of ${method} has returned undefined, which all such calls would share. Return a value, or null if that is meant.`,
  );
}
