import { isVariableName, stepsOf, type KeyStep } from '../values/setting-key.js';

/** `[]` and `{}`, which would otherwise leave no entry. */
export const NO_ITEMS = Symbol('no items');
export const NO_FIELDS = Symbol('no fields');

/** Deeper than any real file, and shallow enough for the stack. It also stops the walk of a circular structure. */
export const MAX_NESTING = 64;

/** A key as it is written in a source. */
export interface EntryKey {
  readonly steps: readonly KeyStep[];
  /** The steps are the words of a name such as `APP_PAGE_SIZE`, and several may make up one step of a key. */
  readonly isVariable: boolean;
}

/** One value that a source sets. Every source, whatever its format, is a flat list of these. */
export interface ConfigEntry extends EntryKey {
  readonly value: string | null | typeof NO_ITEMS | typeof NO_FIELDS;
  /** For messages: `application.yaml:3`, or `the environment variable PORT`. */
  readonly origin: string;
  /** A warning, with its location, that the value may not be what was meant. It is logged only if the value is read. */
  readonly warningIfRead?: string;
  /**
   * A warning, with its location, that the value looks like a mistyped group. It is not logged if a setting reads the
   * key as one value.
   */
  readonly warningIfGroup?: string;
}

/** The entries of a file, or of the part of it between two separators. */
export type ConfigDocument = readonly ConfigEntry[];

/** One document, the environment's variables, or the `config` option. */
export interface ConfigSource {
  readonly entries: readonly ConfigEntry[];
  /** Whether `${key}` in its values is filled in. */
  readonly hasPlaceholders?: boolean;
}

export const ROOT: EntryKey = { steps: [], isVariable: false };

export function entryAt({ steps, isVariable }: EntryKey, value: ConfigEntry['value'], origin: string): ConfigEntry {
  return { steps, isVariable, value, origin };
}

export function variableKey(name: string): EntryKey {
  return { steps: stepsOf(name.toLowerCase().replace(/[-_]/g, '.')), isVariable: true };
}

export function fieldKey(parent: EntryKey, name: string): EntryKey {
  if (parent === ROOT && isVariableName(name)) return variableKey(name);
  return { steps: [...parent.steps, ...stepsOf(name)], isVariable: parent.isVariable };
}

export const itemKey = (parent: EntryKey, index: number): EntryKey => fieldKey(parent, `[${index}]`);

/** The key of the outermost list that `key` leads into, or else `key` itself. */
export function outermostListKey(key: EntryKey): EntryKey {
  const index = key.steps.findIndex(({ isIndex }) => isIndex);
  return index < 0 ? key : { steps: key.steps.slice(0, index), isVariable: key.isVariable };
}

/** An entry's key, formatted closely enough to its source that the user can find it there. */
export function formatKey({ steps, isVariable }: EntryKey): string {
  const names = steps.map(({ name, isIndex }) => (isIndex ? `[${name}]` : name));
  return isVariable ? names.join('_').toUpperCase() : names.join('.').replaceAll('.[', '[');
}

/** Whether the origin already includes the key, as `the environment variable PORT` does. */
export const originNamesKey = (entry: ConfigEntry): boolean => entry.origin.endsWith(formatKey(entry));
