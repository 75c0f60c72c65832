import type { BindingFault } from '../api/errors.js';
import { lacksOffset, parseDate } from './dates.js';
import { MAX_MESSAGE, membersText, pathText, shortened } from './fault-text.js';
import { isObject } from './is-object.js';
import { numberFault, sizeFault, stringFault, type Rules } from './rules.js';
import { AS_FIELD, parseBoolean, splitList, type TextFormat } from './text-formats.js';

/** A value's name or index in its parent. The outermost value of a body has none. */
export type ValueKey = string | number | undefined;

/** Generated from a type. It returns the value converted to that type, or records the faults in `input`. */
export type Decoder = (input: Input, value: unknown, key: ValueKey) => unknown;

/** The literals of a type. If there are many they are a set, so that a lookup takes constant time. */
export type Literals = readonly unknown[] | ReadonlySet<unknown>;

export const MAX_FAULTS = 100;
export const MAX_DEPTH = 128;

/** Most integers in text are a few digits, which are always safe and mean the same in every kind of source. */
const FEW_DIGITS = /^\d{1,15}$/;
/** After `0x` or `#`, an `e` is a digit. */
const FRACTION_OR_EXPONENT = /\.|^[^x#]*e/i;

/** The result of trying a decoder. */
export interface DecodeAttempt {
  readonly result: unknown;
  readonly faultCount: number;
  /** The kind of the first fault, if that concerns the value itself and not something in it. */
  readonly rootFaultKind: BindingFault['kind'] | undefined;
}

/**
 * The operations that generated decoders are made of, and the faults that they have found. Each operation tests first
 * for a valid value, so that good input costs a `typeof`. The path to a value is formatted only for a fault.
 */
export class Input {
  faults: BindingFault[] = [];
  path: ValueKey[] = [];
  source: BindingFault['in'] = 'body';
  /** Set while values arrive as text. JSON has its own types, and is never coerced. */
  textFormat: TextFormat | undefined = undefined;

  /** Unlike `faults`, this includes those of the current attempt. */
  faultCount = 0;
  /** The work done so far, and the length of the input if that is a request's. See `checkEffort`. */
  steps = 0;
  size = Infinity;

  /** If set, it gets the outermost fields of a form that the type does not declare. */
  undeclared: Record<string, unknown> | undefined = undefined;

  /** The depth at which the current attempt began, or -1. */
  #attemptDepth = -1;
  #rootFaultKind: DecodeAttempt['rootFaultKind'] = undefined;
  /**
   * The depth of the items of a single value that was read as a list. They are not read as lists again, which would
   * never end.
   */
  #listedDepth = -1;

  /** Switches to another part of the request. */
  from(source: BindingFault['in'], textFormat: TextFormat | undefined): void {
    this.source = source;
    this.textFormat = textFormat;
  }

  /** Records a fault, and returns the `undefined` that a decoder returns for a bad value. */
  fault(key: ValueKey, message: string, kind: BindingFault['kind'] = 'invalid'): undefined {
    this.steps++;
    if (this.faultCount >= MAX_FAULTS) return;
    if (this.faultCount++ === 0 && this.path.length === this.#attemptDepth) this.#rootFaultKind = kind;
    if (this.isAttempting) return;
    const path = pathText([...this.path, key]);
    this.faults.push({ in: this.source, path, kind, message: shortened(message, MAX_MESSAGE) });
  }

  get isAttempting(): boolean {
    return this.#attemptDepth >= 0;
  }

  /** Tries a decoder. Its faults are only counted, so that a failed attempt costs no more than one that succeeds. */
  attempt(decode: Decoder, value: unknown): DecodeAttempt {
    const { faultCount } = this;
    const depth = this.#attemptDepth;
    const rootFaultKind = this.#rootFaultKind;
    this.faultCount = 0;
    this.#attemptDepth = this.path.length;
    this.#rootFaultKind = undefined;
    const attempt = {
      result: decode(this, value, undefined),
      faultCount: this.faultCount,
      rootFaultKind: this.#rootFaultKind,
    };
    this.faultCount = faultCount;
    this.#attemptDepth = depth;
    this.#rootFaultKind = rootFaultKind;
    return attempt;
  }

  /** Records that `value` is not `expected`, or that it is missing. */
  mismatch(value: unknown, key: ValueKey, expected: string, rules?: Rules): undefined {
    if (!this.has(value, rules)) return this.missing(key);
    const isRepeated = this.textFormat !== undefined && Array.isArray(value) && value.length > 1;
    const wrong = isRepeated ? `must be given once, not ${value.length} times` : `must be ${expected}`;
    return this.fault(key, wrong, 'wrong-type');
  }

  missing(key: ValueKey): undefined {
    return this.fault(key, 'is required', 'missing');
  }

  /** Whether a value of any type but string is present. Empty text counts as absent. */
  has(value: unknown, rules?: Rules): boolean {
    if (value === '') return !rules?.coerce && this.textFormat === undefined;
    return value === null ? !rules?.coerce : value !== undefined;
  }

  /** Whether a string that must not be empty is present. A browser also sends the inputs that were left blank. */
  isFilledIn(value: unknown): boolean {
    return value === '' ? !this.textFormat?.sendsBlanks : value !== undefined;
  }

  /** In text, `null` is written as the empty string. */
  isNull(value: unknown, rules?: Rules): boolean {
    return value === null || (value === '' && !this.has(value, rules));
  }

  string(value: unknown, key: ValueKey, rules?: Rules): string | undefined {
    const given = rules?.coerce && (typeof value === 'number' || typeof value === 'boolean') ? String(value) : value;
    if (typeof given !== 'string') return this.mismatch(value, key, 'a string', rules);
    if (!rules) return given;
    const text = rules.format?.hasOffset ? this.#timeIn(given) : given;
    this.steps += text.length >> 4;
    const fault = stringFault(text, rules);
    return fault === undefined ? text : this.fault(key, fault, text === '' ? 'empty' : 'invalid');
  }

  number(value: unknown, key: ValueKey, rules?: Rules): number | undefined {
    const number = typeof value === 'string' ? this.#textFormatFor(rules)?.number(value) : value;
    if (typeof number !== 'number' || !Number.isFinite(number)) return this.mismatch(value, key, 'a number', rules);
    return this.#unless(rules && numberFault(number, rules), number, key);
  }

  integer(value: unknown, key: ValueKey, rules?: Rules): number | undefined {
    const number = typeof value === 'string' ? this.#integerIn(value, rules) : value;
    if (typeof number !== 'number' || !Number.isSafeInteger(number)) {
      const expected = Number.isInteger(number) ? 'a safe integer, of at most 2^53 - 1' : 'an integer';
      return this.mismatch(value, key, expected, rules);
    }
    return this.#unless(rules && numberFault(number, rules), number, key);
  }

  /** JSON has no such type, and its numbers lose digits, so a string is accepted in JSON too. */
  bigint(value: unknown, key: ValueKey, rules?: Rules): bigint | undefined {
    let number: bigint | undefined;
    if (typeof value === 'string') number = (this.textFormat ?? AS_FIELD).bigint(value);
    else if (typeof value === 'bigint' || Number.isSafeInteger(value)) number = BigInt(value as bigint | number);
    if (number === undefined)
      return this.mismatch(value, key, this.textFormat ? 'an integer' : 'an integer, in quotes if it is large', rules);
    return this.#unless(rules && numberFault(number, rules), number, key);
  }

  boolean(value: unknown, key: ValueKey, rules?: Rules): boolean | undefined {
    if (typeof value === 'boolean') return value;
    return this.#booleanIn(value, rules) ?? this.mismatch(value, key, 'true or false', rules);
  }

  date(value: unknown, key: ValueKey, rules?: Rules): Date | undefined {
    const text = typeof value === 'string' ? this.#timeIn(value) : undefined;
    const date = text === undefined ? value : parseDate(text);
    if (date instanceof Date) return this.#unless(rules && text && stringFault(text, rules), date, key);
    // `@format date` would refuse the examples below.
    if (rules?.format && !rules.format.hasOffset)
      return this.mismatch(value, key, `a valid ${rules.format.name}`, rules);
    const expected = lacksOffset(text)
      ? 'a date of RFC 3339 with its offset from UTC, such as 2024-01-31T09:30:00Z or 2024-01-31T09:30:00+02:00'
      : 'a date of RFC 3339, such as 2024-01-31T09:30:00Z';
    return this.mismatch(value, key, expected, rules);
  }

  oneOf(value: unknown, key: ValueKey, values: Literals, rules?: Rules): unknown {
    if (isAmong(values, value)) return value;
    const text = this.#textOf(value, rules);
    const candidates = [text?.trim(), text && this.#textFormatFor(rules)?.number(text), this.#booleanIn(value, rules)];
    const found = candidates.find((candidate) => isAmong(values, candidate));
    if (found !== undefined) return found;
    const listed = this.isAttempting || this.faultCount >= MAX_FAULTS ? [] : membersText([...values]);
    return this.mismatch(value, key, (listed.length > 1 ? 'one of ' : '') + listed.join(', '), rules);
  }

  /**
   * In text, a single value also counts as a list. It is not split at commas if the items are `'strings'`, or if it is
   * one of the literals in `commas`.
   */
  array(
    value: unknown,
    key: ValueKey,
    decode: Decoder,
    rules?: Rules,
    commas?: 'strings' | Literals,
  ): unknown[] | undefined {
    const indexed = Array.isArray(value) ? value : this.#textFormatFor(rules) && indexedItems(value);
    const items = (indexed as unknown[] | undefined) ?? this.#asList(value, rules, commas);
    if (!items) return this.mismatch(value, key, 'an array', rules);
    this.steps += items.length;
    const fault = rules && sizeFault(items.length, rules.minItems, rules.maxItems, 'item');
    if (fault) return this.fault(key, fault);
    if (!this.descend(key)) return undefined;
    // A copy has just the room it needs, where a list that is pushed to starts with room for 17.
    const result = items.slice();
    const listedDepth = this.#listedDepth;
    this.#listedDepth = indexed ? -1 : this.path.length;
    for (let index = 0; index < items.length && this.faultCount < MAX_FAULTS; index++)
      result[index] = decode(this, items[index], index);
    this.#listedDepth = listedDepth;
    return this.leave(result);
  }

  /** Enters an object, or records a fault if the value is not one. Call `leave` after its fields. */
  enter(value: unknown, key: ValueKey): value is Record<string, unknown> {
    const hasFields = isObject(value) && !(this.textFormat && value instanceof Blob);
    if (!hasFields) this.mismatch(value, key, 'an object');
    return hasFields && this.descend(key);
  }

  leave<T>(result: T): T {
    this.path.pop();
    return result;
  }

  /** Enters a value's contents, unless that would exceed the limit on depth. */
  descend(key: ValueKey): boolean {
    this.steps++;
    if (this.path.length >= MAX_DEPTH) {
      this.fault(key, `must be nested at most ${MAX_DEPTH} deep`);
      return false;
    }
    this.path.push(key);
    return true;
  }

  #unless<T>(fault: string | undefined, value: T, key: ValueKey): T | undefined {
    return fault === undefined ? value : this.fault(key, fault);
  }

  #textFormatFor(rules: Rules | undefined): TextFormat | undefined {
    return this.textFormat ?? (rules?.coerce ? AS_FIELD : undefined);
  }

  #integerIn(text: string, rules: Rules | undefined): number | undefined {
    if (this.textFormat && FEW_DIGITS.test(text)) return Number(text);
    return FRACTION_OR_EXPONENT.test(text) ? undefined : this.#textFormatFor(rules)?.number(text);
  }

  #timeIn(text: string): string {
    return this.textFormat?.time?.(text) ?? text;
  }

  #booleanIn(value: unknown, rules: Rules | undefined): boolean | undefined {
    if (Array.isArray(value)) return this.textFormat?.checkbox?.(value);
    const text = this.#textOf(value, rules);
    return text === undefined ? undefined : parseBoolean(text);
  }

  #textOf(value: unknown, rules: Rules | undefined): string | undefined {
    return this.#textFormatFor(rules) && (typeof value === 'string' || typeof value === 'number')
      ? String(value)
      : undefined;
  }

  #asList(value: unknown, rules: Rules | undefined, commas: 'strings' | Literals = []): unknown[] | undefined {
    const textFormat = this.#textFormatFor(rules);
    if (!textFormat || !this.has(value, rules) || this.#listedDepth === this.path.length) return undefined;
    const isWhole = commas === 'strings' ? !textFormat.splitsStrings : isAmong(commas, value);
    return typeof value === 'string' && !isWhole ? splitList(value) : [value];
  }
}

const isAmong = (values: Literals, value: unknown): boolean =>
  Array.isArray(values) ? values.includes(value) : (values as ReadonlySet<unknown>).has(value);

/** A form writes a list of objects as `items[0].name`, and an object keeps such keys in ascending order. */
function indexedItems(value: unknown): unknown[] | undefined {
  const keys = isObject(value) ? Object.keys(value) : [];
  return keys.length > 0 && keys.every((name) => /^\d{1,9}$/.test(name)) ? Object.values(value as object) : undefined;
}
