import { isObject } from '../values/is-object.js';
import { setField } from '../values/set-field.js';
import { splitList } from '../values/text-formats.js';

type JsonObject = Record<string, unknown>;

/** Parsers give objects of their own classes. A file or a date has another tag. */
const hasFields = (value: unknown): value is JsonObject => Object.prototype.toString.call(value) === '[object Object]';

const isScalar = (value: unknown): boolean =>
  value === null || (typeof value !== 'object' && typeof value !== 'bigint' && value !== undefined);

/** The input that an object or a list of a view was made from, and the view's initial contents. */
interface ViewOrigin {
  readonly sent: unknown;
  /** Unset for a list. */
  readonly names?: readonly string[];
  readonly values: readonly unknown[];
}

/**
 * Presents data that was sent as text as if it had been sent as JSON: `on` is `true`, and `1,2` is a list. What JSON
 * has as a string, such as a date or a converter's class, stays text, and so does a value that failed validation.
 */
export class JsonView {
  readonly value: unknown;
  readonly #originals = new Map<unknown, ViewOrigin>();

  /** The view also has the `undeclared` fields: a guard may want one that no handler does, such as a CSRF token. */
  constructor(
    private readonly sent: unknown,
    decoded: unknown,
    private readonly undeclared: JsonObject = {},
  ) {
    this.value = this.#viewOf(sent, decoded);
    if (isObject(this.value) && this.value !== sent)
      for (const name in undeclared) setField(this.value, name, undeclared[name]);
  }

  /**
   * The data that was sent, with the changes that turned the view into `current`. If there are none, it is the same
   * object.
   */
  withChanges(current: unknown): unknown {
    const original = this.#originals.get(this.value);
    if (!original) return current === this.value ? this.sent : current;
    return this.#changed(current, original, this.undeclared);
  }

  #viewOf(sent: unknown, decoded: unknown): unknown {
    if (decoded === sent || isScalar(decoded)) return decoded;
    if (typeof decoded === 'bigint') return String(decoded);
    if (Array.isArray(decoded) || decoded instanceof Set) return this.#listOf(sent, [...(decoded as unknown[])]);
    if (!hasFields(sent) || !isObject(decoded)) return sent;
    const names = Object.keys(sent);
    const view = {};
    const values = names.map((name) => {
      const value = this.#viewOf(sent[name], decoded instanceof Map ? decoded.get(name) : decoded[name]);
      setField(view, name, value);
      return value;
    });
    this.#originals.set(view, { sent, names, values });
    return view;
  }

  #listOf(sent: unknown, decoded: readonly unknown[]): unknown[] {
    const items = itemsOf(sent, decoded.length);
    // A set has dropped its duplicates, so its indexes may differ from those that were sent.
    const isAligned = items.length === decoded.length || decoded.every(isScalar);
    const values = isAligned ? decoded.map((item, index) => this.#viewOf(items[index], item)) : items;
    const view = values.slice();
    this.#originals.set(view, { sent, values });
    return view;
  }

  #isUnchanged(current: unknown, first: unknown): boolean {
    if (current !== first) return false;
    const original = typeof current === 'object' ? this.#originals.get(current) : undefined;
    return !original || this.#changed(current, original) === original.sent;
  }

  #changed(current: unknown, { sent, names, values }: ViewOrigin, undeclared?: JsonObject): unknown {
    if (!names) {
      const isSameList = Array.isArray(current) && current.length === values.length;
      return isSameList && values.every((value, index) => this.#isUnchanged(current[index], value)) ? sent : current;
    }
    if (!hasFields(current)) return current;
    const now = Object.keys(current).filter((name) => !undeclared || !Object.hasOwn(undeclared, name));
    const kept = names.map((name, index) => this.#isUnchanged(current[name], values[index]));
    if (now.length === names.length && !kept.includes(false)) return sent;
    // An unchanged field is passed on as it was sent, so that no converter is given its own result.
    const changed = Object.create(null) as JsonObject;
    for (const name of now) setField(changed, name, current[name]);
    for (const [index, name] of names.entries()) if (kept[index]) setField(changed, name, (sent as JsonObject)[name]);
    return changed;
  }
}

function itemsOf(sent: unknown, count: number): readonly unknown[] {
  if (Array.isArray(sent)) return sent;
  if (typeof sent === 'string' && count > 1) return splitList(sent);
  return hasFields(sent) && Object.keys(sent).every((name) => /^\d+$/.test(name)) ? Object.values(sent) : [sent];
}
