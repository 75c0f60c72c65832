import { isObject } from '../values/is-object.js';
import { entryAt, fieldKey, itemKey, MAX_NESTING, NO_FIELDS, NO_ITEMS, ROOT, formatKey } from './entry.js';
import type { ConfigEntry, EntryKey, ConfigSource } from './entry.js';
import { invalidConfiguration } from './errors.js';

/** The `config` option. Its values become text, so that they are read exactly as those of any other source. */
export function optionSource(config: unknown): ConfigSource {
  if (config === undefined) return { entries: [] };
  if (!isObject(config))
    throw invalidConfiguration("The config option must be an object, such as { 'server.port': 8080 }.");
  return { entries: entriesOf(config, ROOT, 0) };
}

function entriesOf(value: unknown, key: EntryKey, depth: number): ConfigEntry[] {
  const only = (text: ConfigEntry['value']): ConfigEntry[] => [entryAt(key, text, 'the config option')];
  if (value === undefined) return [];
  if (value === null || typeof value === 'string') return only(value);
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return only(String(value));
  if (value instanceof Date) return only(Number.isNaN(value.getTime()) ? String(value) : value.toISOString());
  if (value instanceof URL) return only(value.href);
  if (typeof value !== 'object' || ArrayBuffer.isView(value) || value instanceof Promise) {
    throw invalidConfiguration(
      `${formatKey(key)} in the config option must be text, a number, a boolean, a date, a URL, a list or an object of those.`,
    );
  }
  if (depth > MAX_NESTING)
    throw invalidConfiguration(`The config option contains itself, or is nested more than ${MAX_NESTING} deep.`);

  if (Array.isArray(value) || value instanceof Set) {
    const items: unknown[] = [...(value as Iterable<unknown>)];
    if (items.length === 0) return only(NO_ITEMS);
    return items.flatMap((item, index) => entriesOf(item ?? null, itemKey(key, index), depth + 1));
  }
  const fields: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  if (fields.length === 0 && key !== ROOT) return only(NO_FIELDS);
  return fields.flatMap(([name, field]) => entriesOf(field, fieldKey(key, String(name)), depth + 1));
}
