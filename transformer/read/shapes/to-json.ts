import type TS from 'typescript';
import type { Reader } from '../reader.js';
import { unionMembersOf } from '../types/declared-types.js';
import { signaturesOf } from './mapped-source.js';
import { primitiveOf } from './scalars.js';

/** The return type of a type's `toJSON`, for the overload that a call with no arguments would select. */
export function jsonTypeOf(reader: Reader, type: TS.Type): TS.Type | undefined {
  const { ts, checker } = reader;
  const toJSON = type.getProperty('toJSON');
  const signatures = toJSON ? signaturesOf(reader, checker.getTypeOfSymbol(toJSON)) : [];
  const isOptional = ({ valueDeclaration: node }: TS.Symbol): boolean =>
    !!node && ts.isParameter(node) && (checker.isOptionalParameter(node) || node.dotDotDotToken !== undefined);
  const bare = signatures.filter(({ parameters }) => parameters.every(isOptional));
  // Nothing fills in the type parameters of a generic overload, so a plain one says more.
  const json = (bare.find(({ typeParameters }) => !typeParameters) ?? bare[0] ?? signatures[0])?.getReturnType();
  return json === type ? undefined : json;
}

/** Whether plain data is a value of the type too, as it is of `Partial<User>`. */
export function mayLackToJson({ ts, checker }: Reader, type: TS.Type): boolean {
  const toJSON = type.getProperty('toJSON');
  if (!toJSON || !(toJSON.flags & ts.SymbolFlags.Optional)) return false;
  // Without `strictNullChecks` the checker treats an optional method as present. Plain data is then limited to its
  // return type.
  return checker.getTypeOfSymbol(toJSON).getCallSignatures().length === 0;
}

/** Whether a type's `toJSON` gives a scalar, as that of a decimal or of an id does. */
export function hasScalarJson(reader: Reader, type: TS.Type): boolean {
  const { TypeFlags } = reader.ts;
  const json = jsonTypeOf(reader, type);
  const isScalar = (member: TS.Type): boolean =>
    !(member.flags & (TypeFlags.Any | TypeFlags.Unknown)) && primitiveOf(reader, member) !== undefined;
  return json !== undefined && unionMembersOf(json).every(isScalar);
}
