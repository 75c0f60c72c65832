import type TS from 'typescript';
import type { Reader } from '../reader.js';

/** The `T` that a mapped type over `keyof T` is made from, through any number of such types. Any other type is given back. */
export function sourceOf(reader: Reader, type: TS.Type): TS.Type {
  const { ts } = reader;
  if (!(type.flags & ts.TypeFlags.Object && (type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped)) return type;
  // The checker has no call for the `T` of `keyof T`, but notes it as it makes the properties.
  type.getProperties();
  const { modifiersType } = type as { modifiersType?: TS.Type };
  return modifiersType && modifiersType !== type ? sourceOf(reader, modifiersType) : type;
}

/**
 * The call signatures of a member's type. `Partial` makes a method optional, and `DeepReadonly` maps it to `{}`, but at run
 * time it is still that method.
 */
export const signaturesOf = (reader: Reader, type: TS.Type): readonly TS.Signature[] =>
  sourceOf(reader, reader.checker.getNonNullableType(type)).getCallSignatures();
