import type { BindingFault } from '../api/errors.js';
import { parseDate } from './dates.js';
import { isObject } from './merge.js';
import { hasRepeats, numberFault, sizeFault, stringFault, type Rules } from './rules.js';
import { setField } from './set-field.js';
import { AS_FIELD, spelledBoolean, spelledList, type Spelling } from './spellings.js';

/** A value's name or index in what holds it. The outermost value of a body has none. */
export type Key = string | number | undefined;

/** Generated from a type. It gives the value as that type has it, or notes the faults in `input`. */
export type Decoder = (input: Input, value: unknown, key: Key) => unknown;

const MAX_FAULTS = 100;
export const MAX_DEPTH = 128;
/** The client chooses the names in a record, and each fault under one repeats it. */
const MAX_NAME_SHOWN = 100;

/** Most integers in text are a few digits, which are surely safe and the same in every spelling. */
const FEW_DIGITS = /^\d{1,15}$/;
/** After `0x` or `#`, an `e` is a digit. */
const FRACTION_OR_EXPONENT = /\.|^[^x#]*e/i;

/** What came of trying a decoder. */
export interface Attempt {
  readonly result: unknown;
  readonly faults: readonly BindingFault[];
  /** The fault is with the kind of the value, and not with its content. */
  readonly isOfOtherKind: boolean;
}

/**
 * The steps that generated decoders are made of, and the faults that they have found. Each step tests first for the right
 * value, so that good input costs a `typeof`; the path to a value is put together only for a fault.
 */
export class Input {
  faults: BindingFault[] = [];
  path: Key[] = [];
  source: BindingFault['in'] = 'body';
  /** Set while values come as text. JSON has its own types, and is never coerced. */
  spelling: Spelling | undefined = undefined;

  /** The steps that lead to the start of `path`, during an attempt. */
  #outerDepth = 0;
  /** The depth of the items that one value was read as a list of. They are not read as lists in turn, for ever. */
  #listedDepth = -1;

  /** Turns to another part of the request. */
  from(source: BindingFault['in'], spelling: Spelling | undefined): void {
    this.source = source;
    this.spelling = spelling;
  }

  /** Notes a fault, and gives what a decoder gives in place of a bad value. */
  fault(key: Key, message: string, kind: BindingFault['kind'] = 'invalid'): undefined {
    if (this.faults.length >= MAX_FAULTS) return;
    this.faults.push({ in: this.source, path: this.#pathTo(key), kind, message });
  }

  /** Tries a decoder, and keeps its faults apart. Their paths start at `value`, so a failed try costs the same anywhere. */
  attempt(decode: Decoder, value: unknown): Attempt {
    const { faults, path } = this;
    this.faults = [];
    this.path = [];
    this.#outerDepth += path.length;
    const result = decode(this, value, undefined);
    const [first] = this.faults;
    const attempt = {
      result,
      faults: this.faults,
      isOfOtherKind: first?.path === '' && (first.kind === 'wrong-type' || first.kind === 'missing'),
    };
    this.#outerDepth -= path.length;
    this.faults = faults;
    this.path = path;
    return attempt;
  }

  /** Takes over the outcome of an attempt on the value at `key`. */
  adopt({ result, faults }: Attempt, key: Key): unknown {
    for (const { path, kind, message } of faults) {
      if (this.faults.length >= MAX_FAULTS) break;
      const start = this.#pathTo(key);
      const dot = start && path && !path.startsWith('[') ? '.' : '';
      this.faults.push({ in: this.source, path: start + dot + path, kind, message });
    }
    return result;
  }

  /** Notes that `value` is not `expected`, or that it is missing. */
  mismatch(value: unknown, key: Key, expected: string, rules?: Rules): undefined {
    const isRepeated = this.spelling !== undefined && Array.isArray(value) && value.length > 1;
    const wrong = isRepeated ? `must be given once, not ${value.length} times` : `must be ${expected}`;
    if (this.has(value, rules?.coerce)) this.fault(key, wrong, 'wrong-type');
    else this.missing(key);
  }

  missing(key: Key): undefined {
    return this.fault(key, 'is required', 'missing');
  }

  /** Whether there is a value for anything but a string. Empty text is none. */
  has(value: unknown, coerce = false): boolean {
    if (value === '') return !coerce && this.spelling === undefined;
    return value === null ? !coerce : value !== undefined;
  }

  /** Text spells `null` as nothing at all. */
  isNull(value: unknown, coerce = false): boolean {
    return value === null || (value === '' && !this.has(value, coerce));
  }

  string(value: unknown, key: Key, rules?: Rules): string | undefined {
    const text = rules?.coerce && (typeof value === 'number' || typeof value === 'boolean') ? String(value) : value;
    if (typeof text !== 'string') return this.mismatch(value, key, 'a string', rules);
    const fault = rules && stringFault(text, rules);
    return fault === undefined ? text : this.fault(key, fault, text === '' ? 'empty' : 'invalid');
  }

  number(value: unknown, key: Key, rules?: Rules): number | undefined {
    const number = typeof value === 'string' ? this.#spelling(rules)?.number(value) : value;
    if (typeof number !== 'number' || !Number.isFinite(number)) return this.mismatch(value, key, 'a number', rules);
    return this.#unless(rules && numberFault(number, rules), number, key);
  }

  integer(value: unknown, key: Key, rules?: Rules): number | undefined {
    const number = typeof value === 'string' ? this.#integerIn(value, rules) : value;
    if (typeof number !== 'number' || !Number.isSafeInteger(number)) {
      const expected = Number.isInteger(number) ? 'a safe integer, of at most 2^53 - 1' : 'an integer';
      return this.mismatch(value, key, expected, rules);
    }
    return this.#unless(rules && numberFault(number, rules), number, key);
  }

  /** JSON has no such type, and its numbers lose digits, so there too it may be a string. */
  bigint(value: unknown, key: Key, rules?: Rules): bigint | undefined {
    let number: bigint | undefined;
    if (typeof value === 'string') number = (this.spelling ?? AS_FIELD).bigint(value);
    else if (typeof value === 'bigint' || Number.isSafeInteger(value)) number = BigInt(value as bigint | number);
    if (number === undefined)
      return this.mismatch(value, key, this.spelling ? 'an integer' : 'an integer, in quotes if it is large', rules);
    return this.#unless(rules && numberFault(number, rules), number, key);
  }

  boolean(value: unknown, key: Key, rules?: Rules): boolean | undefined {
    if (typeof value === 'boolean') return value;
    return this.#booleanIn(value, rules) ?? this.mismatch(value, key, 'true or false', rules);
  }

  date(value: unknown, key: Key, rules?: Rules): Date | undefined {
    const date = typeof value === 'string' ? parseDate(value) : value;
    if (!(date instanceof Date))
      return this.mismatch(value, key, 'a date of RFC 3339, such as 2024-01-31T09:30:00Z', rules);
    return this.#unless(rules && typeof value === 'string' ? stringFault(value, rules) : undefined, date, key);
  }

  oneOf(value: unknown, key: Key, values: readonly unknown[], rules?: Rules): unknown {
    if (values.includes(value)) return value;
    const text = this.#textOf(value, rules);
    const readings = [text?.trim(), text && this.#spelling(rules)?.number(text), this.#booleanIn(value, rules)];
    const listed = (): string => values.map((member) => JSON.stringify(member)).join(', ');
    return (
      readings.find((reading) => values.includes(reading)) ??
      this.mismatch(value, key, values.length > 1 ? `one of ${listed()}` : listed(), rules)
    );
  }

  /** Anything, to the same depth as all else. `__proto__` is dropped, so that a careless merge stays harmless. */
  unknown(value: unknown, key: Key): unknown {
    if (value === undefined) return this.missing(key);
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || !this.#descend(key)) return value;
    if (Array.isArray(value)) value.forEach((item, index) => this.unknown(item ?? null, index));
    else {
      if (Object.hasOwn(value, '__proto__')) Reflect.deleteProperty(value, '__proto__');
      for (const [name, member] of Object.entries(value)) this.unknown(member ?? null, name);
    }
    return this.leave(value);
  }

  /** In text, one value is a list too. `ofStrings` says that its commas may be data. */
  array(value: unknown, key: Key, decode: Decoder, rules?: Rules, ofStrings = false): unknown[] | undefined {
    const items = Array.isArray(value) ? value : this.#asList(value, rules, ofStrings);
    if (!items) return this.mismatch(value, key, 'an array', rules);
    const fault = rules && sizeFault(items.length, rules.minItems, rules.maxItems, 'item');
    if (fault) return this.fault(key, fault);
    if (!this.#descend(key)) return undefined;
    const { length: before } = this.faults;
    // A copy has just the room it needs, where a list that is pushed to starts with room for 17.
    const result: unknown[] = items.slice();
    const listedDepth = this.#listedDepth;
    const isOneValue = items !== value && !isIndexed(value);
    this.#listedDepth = isOneValue ? this.#depth : -1;
    for (let index = 0; index < items.length && this.faults.length < MAX_FAULTS; index++)
      result[index] = decode(this, items[index], index);
    this.#listedDepth = listedDepth;
    this.leave(result);
    return rules?.uniqueItems && this.faults.length === before && hasRepeats(result)
      ? this.fault(key, 'must not repeat an item')
      : result;
  }

  /** Starts on an object's fields, unless it is none. `leave` ends that. */
  enter(value: unknown, key: Key): value is Record<string, unknown> {
    const hasFields = isObject(value) && !(this.spelling && value instanceof Blob);
    if (!hasFields) this.mismatch(value, key, 'an object');
    return hasFields && this.#descend(key);
  }

  /** Decodes the fields that an index signature covers: those that are not `declared`. */
  rest(
    value: Record<string, unknown>,
    result: Record<string, unknown>,
    decode: Decoder,
    declared: readonly string[] = [],
    names?: RegExp,
  ): void {
    for (const name of Object.keys(value)) {
      if (this.faults.length >= MAX_FAULTS) return;
      if (name === '__proto__' || declared.includes(name) || (names && !names.test(name))) continue;
      // Empty text is a value only for a decoder that takes strings.
      const isMissing = !this.has(value[name]) && this.attempt(decode, value[name]).isOfOtherKind;
      if (!isMissing) setField(result, name, decode(this, value[name], name));
    }
  }

  leave<T>(result: T): T {
    this.path.pop();
    return result;
  }

  #descend(key: Key): boolean {
    if (this.#depth >= MAX_DEPTH) {
      this.fault(key, `must be nested at most ${MAX_DEPTH} deep`);
      return false;
    }
    this.path.push(key);
    return true;
  }

  get #depth(): number {
    return this.#outerDepth + this.path.length;
  }

  #pathTo(key: Key): string {
    let text = '';
    for (const step of [...this.path, key]) {
      if (typeof step === 'number') text += `[${step}]`;
      else if (step !== undefined) text += (text && '.') + shortened(step);
    }
    return text;
  }

  #unless<T>(fault: string | undefined, value: T, key: Key): T | undefined {
    return fault === undefined ? value : this.fault(key, fault);
  }

  #spelling(rules: Rules | undefined): Spelling | undefined {
    return this.spelling ?? (rules?.coerce ? AS_FIELD : undefined);
  }

  #integerIn(text: string, rules: Rules | undefined): number | undefined {
    if (this.spelling && FEW_DIGITS.test(text)) return Number(text);
    return FRACTION_OR_EXPONENT.test(text) ? undefined : this.#spelling(rules)?.number(text);
  }

  #booleanIn(value: unknown, rules: Rules | undefined): boolean | undefined {
    if (Array.isArray(value)) return this.spelling?.checkbox?.(value);
    const text = this.#textOf(value, rules);
    return text === undefined ? undefined : spelledBoolean(text);
  }

  #textOf(value: unknown, rules: Rules | undefined): string | undefined {
    return this.#spelling(rules) && (typeof value === 'string' || typeof value === 'number')
      ? String(value)
      : undefined;
  }

  #asList(value: unknown, rules: Rules | undefined, ofStrings: boolean): unknown[] | undefined {
    const spelling = this.#spelling(rules);
    if (!spelling || !this.has(value, rules?.coerce)) return undefined;
    if (isIndexed(value)) return Object.values(value);
    if (this.#listedDepth === this.#depth) return undefined;
    return typeof value === 'string' && (!ofStrings || spelling.splitsStrings) ? spelledList(value) : [value];
  }
}

const shortened = (name: string): string => (name.length > MAX_NAME_SHOWN ? `${name.slice(0, MAX_NAME_SHOWN)}…` : name);

/** A form spells a list of objects as `items[0].name`, and an object keeps such keys in ascending order. */
function isIndexed(value: unknown): value is Record<string, unknown> {
  const keys = isObject(value) ? Object.keys(value) : [];
  return keys.length > 0 && keys.every((name) => /^\d{1,9}$/.test(name));
}
