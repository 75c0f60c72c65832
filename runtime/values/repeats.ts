import { bytesOf } from './files.js';
import { MAX_FAULTS, type Decoder, type Input, type ValueKey } from './input.js';

/** A longer fingerprint is replaced by a number. */
const MAX_FINGERPRINT_LENGTH = 64;

/**
 * Gives equal values the same short text. They are compared by content, ignoring the order of an object's fields. The
 * text of an item is cached, so that lists within lists take linear time.
 */
class Fingerprints {
  readonly #numbers = new Map<string, number>();
  readonly #ofItems = new WeakMap<object, string>();

  ofItem(item: unknown): string {
    const text = this.#fingerprint(item);
    if (typeof item === 'object' && item !== null) this.#ofItems.set(item, text);
    return text;
  }

  #fingerprint(value: unknown): string {
    if (typeof value === 'string') return `"${value.length}:${value}`;
    if (typeof value !== 'object' || value === null) return `=${String(value)};`;
    const text = this.#ofItems.get(value) ?? this.#contentOf(value);
    if (text.length <= MAX_FINGERPRINT_LENGTH) return text;
    if (!this.#numbers.has(text)) this.#numbers.set(text, this.#numbers.size);
    return `#${this.#numbers.get(text)};`;
  }

  #contentOf(value: object): string {
    if (Array.isArray(value) || value instanceof Set) {
      let text = '[';
      for (const item of value) text += this.#fingerprint(item);
      return `${text}]`;
    }
    if (value instanceof Uint8Array) return `b${this.#fingerprint(Buffer.from(value).toString('latin1'))}`;
    if (value instanceof File) return `f${this.#fingerprint(value.name)}${this.#fingerprint(bytesOf(value))}`;
    const { toJSON } = value as { toJSON?: unknown };
    const json: unknown = typeof toJSON === 'function' ? toJSON.call(value) : value;
    if (json !== value) return `j${this.#fingerprint(json)}`;
    const fields = (value instanceof Map ? [...value] : Object.entries(value)) as [string, unknown][];
    const present = fields.filter(([, field]) => field !== undefined && typeof field !== 'function');
    const texts = present.map(([name, field]) => this.#fingerprint(name) + this.#fingerprint(field));
    return `{${texts.sort().join('')}}`;
  }
}

export function hasRepeats(items: readonly unknown[], fingerprints = new Fingerprints()): boolean {
  const seen = new Set<string>();
  return items.length > 1 && items.some((item) => seen.size === seen.add(fingerprints.ofItem(item)).size);
}

const fingerprintsOf = new WeakMap<Input, Fingerprints>();

/** Validates `@uniqueItems` on the list that `decode` returns. */
export function unique(input: Input, value: unknown, key: ValueKey, decode: Decoder): unknown {
  const before = input.faultCount;
  const items = decode(input, value, key) as unknown[];
  if (input.faultCount > before || before >= MAX_FAULTS) return items;
  let fingerprints = fingerprintsOf.get(input);
  if (!fingerprints) fingerprintsOf.set(input, (fingerprints = new Fingerprints()));
  input.steps += 4 * items.length;
  return hasRepeats(items, fingerprints) ? input.fault(key, 'must not repeat an item') : items;
}
