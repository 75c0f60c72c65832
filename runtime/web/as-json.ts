import { isDeepStrictEqual } from 'node:util';
import { isObject } from '../values/is-object.js';
import { setField } from '../values/set-field.js';
import { spelledList } from '../values/spellings.js';

/** Parsers give objects of their own classes. A file or a date has another tag. */
const hasFields = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

const isScalar = (value: unknown): boolean => value === null || ['string', 'number', 'boolean'].includes(typeof value);

/**
 * Data that was `sent` as text, as JSON would have spelled what it is `decoded` to: `on` is `true`, and `1,2` is a list.
 * What JSON has as a string, such as a date or a converter's class, stays the text, and so does what failed its check.
 */
export function asJson(sent: unknown, decoded: unknown): unknown {
  if (isScalar(decoded) || decoded === sent) return decoded;
  if (typeof decoded === 'bigint') return String(decoded);
  if (Array.isArray(decoded) || decoded instanceof Set) return listAsJson(sent, [...(decoded as unknown[])]);
  if (!hasFields(sent) || !isObject(decoded)) return sent;
  const fields = decoded instanceof Map ? (Object.fromEntries(decoded) as Record<string, unknown>) : decoded;
  const json = {};
  for (const name of Object.keys(sent)) setField(json, name, asJson(sent[name], fields[name]));
  return json;
}

function listAsJson(sent: unknown, decoded: readonly unknown[]): unknown[] {
  const isSplit = typeof sent === 'string' && decoded.length > 1;
  const isIndexed = hasFields(sent) && Object.keys(sent).every((name) => /^\d+$/.test(name));
  const items: readonly unknown[] = isSplit ? spelledList(sent) : isIndexed ? Object.values(sent) : [sent].flat();
  // A set has dropped its repeats, so its places are not those that were sent.
  if (items.length !== decoded.length && !decoded.every(isScalar)) return [...items];
  return decoded.map((item, index) => asJson(items[index], item));
}

/** What was `sent`, with each change that has made `after` out of `before`. Both of those began as its `asJson`. */
export function withChanges(sent: unknown, before: unknown, after: unknown): unknown {
  if (isDeepStrictEqual(before, after)) return sent;
  if (!hasFields(sent) || !hasFields(before) || !hasFields(after)) return after;
  const changed = Object.create(null) as Record<string, unknown>;
  for (const name of Object.keys(after)) {
    const value = Object.hasOwn(sent, name) ? withChanges(sent[name], before[name], after[name]) : after[name];
    setField(changed, name, value);
  }
  return changed;
}
