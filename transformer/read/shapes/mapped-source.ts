import type TS from 'typescript';
import type { Reader } from '../reader.js';

/** The `T` of a mapped type over `keyof T`, through any number of such types. Any other type is returned unchanged. */
export function sourceOf(reader: Reader, type: TS.Type): TS.Type {
  const { ts } = reader;
  if (!(type.flags & ts.TypeFlags.Object && (type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped)) return type;
  // The checker has no API for the `T` of `keyof T`, but stores it while it resolves the properties.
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

/** A mapped type's property has the declarations of the one that it is made from, and no value declaration. */
export const isMapped = ({ ts }: Reader, { flags, valueDeclaration }: TS.Symbol): boolean =>
  Boolean(flags & ts.SymbolFlags.Transient) && !valueDeclaration;
