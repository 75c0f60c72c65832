import type TS from 'typescript';
import { memoized, type Reader } from '../reader.js';
import { isBuiltin } from '../types/builtins.js';
import { unionMembersOf } from '../types/declared-types.js';
import { sourceOf } from './mapped-source.js';
import { isFromPackage } from './opaque.js';
import { primitiveOf } from './scalars.js';
import { hasScalarJson } from './to-json.js';

/**
 * The source of a mapped type, if that is a single value and not a set of fields. `Readonly<Map<K, V>>` is still a map
 * at run time, and `DeepPartial<Date>` a date. Any other type is returned unchanged.
 */
export const unmapped = memoized((reader, type: TS.Type): TS.Type => {
  const source = sourceOf(reader, type);
  if (source === type) return type;
  const isOneValue =
    isBuiltin(reader, source, 'Date', 'Map', 'ReadonlyMap', 'Set', 'ReadonlySet', 'Uint8Array', 'Blob', 'File') ||
    (isFromPackage(reader, source.getSymbol()) && hasScalarJson(reader, source));
  return isOneValue && keepsMethods(reader, type, source) ? source : type;
});

/** `Pick<Set<T>, 'size'>` and `{ [K in keyof Date]: boolean }` are plain data. */
function keepsMethods(reader: Reader, type: TS.Type, source: TS.Type): boolean {
  const { ts, checker } = reader;
  return type.getProperties().some((property) => {
    if (!((source.getProperty(property.name)?.flags ?? 0) & ts.SymbolFlags.Method)) return false;
    const kept = checker.getNonNullableType(checker.getTypeOfSymbol(property));
    return unionMembersOf(kept).every((member) => !primitiveOf(reader, member));
  });
}
