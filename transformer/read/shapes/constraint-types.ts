import type TS from 'typescript';
import { memoized, type Reader } from '../reader.js';
import { prewireName } from '../source/vocabulary.js';
import { builtinName } from '../types/builtins.js';
import { classOrInterface, partsOf } from '../types/declared-types.js';
import { follow, referredBy, type Written } from '../types/markers.js';
import { isConstraintName, type ConstraintName } from './constraints.js';

// Finds the constraints that are types. `MinLength<1>` is an object type with one property, named `~minLength 1`.

export interface ConstraintType {
  readonly name: ConstraintName;
  /** Its argument, which is empty if it takes none, and unset if it is not one literal. */
  readonly text: string | undefined;
  /** The argument as it is written, if this comes from a type node. */
  readonly argument?: TS.TypeNode;
}

function fromProperty(property: string): ConstraintType | undefined {
  if (!property.startsWith('~')) return undefined;
  const [, name = '', text = ''] = /^~(\w+)(?: (.*))?$/s.exec(property) ?? [];
  return isConstraintName(name) ? { name, text } : undefined;
}

/** Whether a property only marks a constraint, and so is not data. */
export const isMarkerProperty = (property: string): boolean => fromProperty(property) !== undefined;

function fromAlias(alias: string | undefined): ConstraintName | undefined {
  const name = alias?.replace(/^./, (first) => first.toLowerCase());
  return name !== undefined && isConstraintName(name) ? name : undefined;
}

/** The constraints in one part of an intersection, and whether that part has no other members. */
const readPart = memoized((reader, part: TS.Type): { found: readonly ConstraintType[]; isMarker: boolean } => {
  const { ts, checker } = reader;
  // Asking for an array's properties would have the checker instantiate all of its methods, which is slow.
  if (!(part.flags & ts.TypeFlags.Object) || checker.isArrayType(part) || checker.isTupleType(part))
    return { found: [], isMarker: false };
  const properties = part.getProperties();
  const found = properties.flatMap(({ name }) => fromProperty(name) ?? []);
  const alias = prewireName(reader, part.getSymbol()) ? part.symbol.declarations?.[0]?.parent : undefined;
  const name = alias && ts.isTypeAliasDeclaration(alias) ? fromAlias(alias.name.text) : undefined;
  if (name) return { found: found.length === 1 ? found : [{ name, text: undefined }], isMarker: true };
  // A mapped type, or a declaration file, may have copied the property.
  const hasNoOthers = found.length > 0 && found.length === properties.length;
  return { found, isMarker: hasNoOthers && checker.getIndexInfosOfType(part).length === 0 };
});

/** The constraints that a member of a union carries. */
export const constraintTypesOf = (reader: Reader, type: TS.Type): readonly ConstraintType[] =>
  partsOf(type).flatMap((part) => readPart(reader, part).found);

/** The parts of a type without its constraint markers. */
export const basePartsOf = (reader: Reader, type: TS.Type): readonly TS.Type[] =>
  partsOf(type).filter((part) => !readPart(reader, part).isMarker);

/**
 * `Pet` for `Pet & MinProperties<1>`. The checker cannot create intersections on request, so a type with several bases
 * is returned unchanged.
 */
export function baseOf(reader: Reader, type: TS.Type): TS.Type {
  if (!type.isIntersection()) return type;
  const [base, other] = basePartsOf(reader, type);
  if (!base || other) return type;
  // An anonymous object type has no name but that of its alias.
  const isInPlace =
    base.flags & reader.ts.TypeFlags.Object && !classOrInterface(reader, base) && !reader.checker.isTupleType(base);
  return isInPlace && type.aliasSymbol ? type : base;
}

/** The constraint that a type node names, if it names one. */
export function writtenConstraintType(reader: Reader, { node, bindings }: Written): ConstraintType | undefined {
  const name = fromAlias(prewireName(reader, referredBy(reader, node)));
  if (!name) return undefined;
  const [given] = (node as TS.TypeReferenceNode).typeArguments ?? [];
  if (!given) return { name, text: '' };
  const argument = follow(reader, { node: given, bindings }).node;
  const type = reader.checker.getTypeFromTypeNode(argument);
  if (!type.isLiteral()) return { name, text: undefined, argument };
  const { value } = type;
  const text = typeof value === 'object' ? `${value.negative ? '-' : ''}${value.base10Value}` : String(value);
  return { name, text, argument };
}

/**
 * The built-in type that a mapped type was applied to, such as `String`. A mapped type leaves a primitive or an array
 * unchanged, but treats one that has a marker as an object, and maps its methods.
 */
export const mappedBaseOf = memoized((reader, type: TS.Type): string | undefined => {
  const { ts } = reader;
  const isMapped = type.flags & ts.TypeFlags.Object && (type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped;
  if (!isMapped || !type.getProperties().some(({ name }) => name.startsWith('~'))) return undefined;
  const owner = (type.getProperty('length') ?? type.getProperty('valueOf'))?.declarations?.[0]?.parent;
  return owner && ts.isInterfaceDeclaration(owner)
    ? builtinName(reader, reader.checker.getSymbolAtLocation(owner.name))
    : undefined;
});
