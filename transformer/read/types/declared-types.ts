import type TS from 'typescript';
import {
  declaredByPrewire,
  fits,
  keyOf,
  WILDCARD,
  type DeclaredType,
  type Supertype,
  type WantedType,
} from '../../model/types.js';
import { memoized, textOf, type Reader } from '../reader.js';
import { prewireName } from '../source/vocabulary.js';
import { pathOfSymbol } from './declaration-paths.js';
import { unnamedTypeKey } from './unnamed-types.js';

/** The key of the type argument for each type parameter. */
type ArgumentKeys = ReadonlyMap<TS.Type, string>;

const UNBOUND: ArgumentKeys = new Map();

/** The key of a declaration: `Order#(src/shop.ts:Order)`. It depends on nothing but where the declaration is. */
export const identify = memoized((reader, symbol: TS.Symbol): string =>
  prewireName(reader, symbol) ? declaredByPrewire(symbol.name) : `${symbol.name}#(${pathOfSymbol(reader, symbol)})`,
);

/** The name within a `DeclaredType`'s declaration. It is empty for a type that has none. */
export const nameOfDeclaration = (declaration: string): string => /^[^#]*(?=#)/.exec(declaration)?.[0] ?? '';

/** The generic class or interface of which `type` is an instance, or `type` itself if it is a plain one. */
export function classOrInterface({ ts }: Reader, type: TS.Type): TS.InterfaceType | undefined {
  const target = (type as Partial<TS.TypeReference>).target ?? type;
  const isNamed = (target as TS.ObjectType).objectFlags & ts.ObjectFlags.ClassOrInterface;
  return target.flags & ts.TypeFlags.Object && isNamed ? (target as TS.InterfaceType) : undefined;
}

export function typeArgumentsOf(reader: Reader, type: TS.Type): readonly TS.Type[] {
  const count = classOrInterface(reader, type)?.typeParameters?.length ?? 0;
  return count === 0 ? [] : reader.checker.getTypeArguments(type as TS.TypeReference).slice(0, count);
}

/** A type can be its own argument, as in `type Tree = Array<Tree>`, so keys stop at this depth. */
const MAX_DEPTH = 8;

function declaredType(reader: Reader, type: TS.Type, bindings: ArgumentKeys, depth = 0): DeclaredType {
  const keys = (types: readonly TS.Type[]): string[] =>
    types.map((item) => argumentKey(reader, item, bindings, depth + 1));
  const named = classOrInterface(reader, type);
  if (named) return { declaration: identify(reader, named.symbol), arguments: keys(typeArgumentsOf(reader, type)) };
  if (type.isUnionOrIntersection())
    return { declaration: type.isUnion() ? '|' : '&', arguments: keys(type.types).sort() };
  if (type.aliasSymbol)
    return { declaration: identify(reader, type.aliasSymbol), arguments: keys(type.aliasTypeArguments ?? []) };
  if (reader.checker.isTupleType(type)) {
    return { declaration: '[]', arguments: keys(reader.checker.getTypeArguments(type as TS.TypeReference)) };
  }
  const key = unnamedTypeKey(reader, type, (inner) => argumentKey(reader, inner, bindings, depth + 1));
  return { declaration: `#${key ?? structuralKey(reader, type, bindings, depth)}`, arguments: [] };
}

function argumentKey(reader: Reader, type: TS.Type, bindings: ArgumentKeys, depth: number): string {
  const { ts } = reader;
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) || depth > MAX_DEPTH) return WILDCARD;
  // An inline type has no declaration to identify it.
  const symbol = type.aliasSymbol ? undefined : type.getSymbol();
  const isInline = symbol !== undefined && (symbol.name === '__type' || Boolean(symbol.flags & ts.SymbolFlags.Method));
  if (isInline) return structuralKey(reader, type, bindings, depth);
  return bindings.get(type) ?? keyOf(declaredType(reader, type, bindings, depth));
}

/** A key made from a type's members, whose own types are keyed by their declarations. */
function structuralKey(reader: Reader, type: TS.Type, bindings: ArgumentKeys, depth: number): string {
  const { ts, checker } = reader;
  const key = (inner: TS.Type, within = bindings): string => argumentKey(reader, inner, within, depth + 1);
  const signatureKey = (signature: TS.Signature): string => {
    const own = signature.typeParameters?.map((parameter, index) => [parameter, `$${depth}.${index}`] as const) ?? [];
    const within = new Map([...bindings, ...own]);
    const parameters = signature.parameters.map((parameter) => key(checker.getTypeOfSymbol(parameter), within));
    return `(${parameters.join()})=>${key(signature.getReturnType(), within)}`;
  };
  // The name of a field whose key is a symbol ends in one of the checker's ids.
  const nameKey = ({ name, escapedName, declarations }: TS.Symbol): string => {
    if (!String(escapedName).startsWith('__@')) return JSON.stringify(name);
    const written = ts.getNameOfDeclaration(declarations?.[0]);
    const isComputed = written !== undefined && ts.isComputedPropertyName(written);
    return `[${isComputed ? key(checker.getTypeAtLocation(written.expression)) : name.replace(/@\d+$/, '')}]`;
  };
  const fields = type.getProperties().map((field) => {
    const mark = field.flags & ts.SymbolFlags.Optional ? '?' : '';
    return `${nameKey(field)}${mark}:${key(checker.getTypeOfSymbol(field))}`;
  });
  const members = [
    ...fields.sort(),
    ...checker.getIndexInfosOfType(type).map((index) => `[${key(index.keyType)}]:${key(index.type)}`),
    ...type.getCallSignatures().map(signatureKey),
    ...type.getConstructSignatures().map((signature) => `new${signatureKey(signature)}`),
  ];
  return `{${members.join(';')}}`;
}

/** The key of `type` as an argument of a `DeclaredType`. */
export const keyAsArgument = (reader: Reader, type: TS.Type): string => argumentKey(reader, type, UNBOUND, 1);

/** The members of a union. Any other type is its own only member. */
export const unionMembersOf = (type: TS.Type): readonly TS.Type[] => (type.isUnion() ? type.types : [type]);

/** The parts of an intersection. Any other type is its own only part. */
export const partsOf = (type: TS.Type): readonly TS.Type[] => (type.isIntersection() ? type.types : [type]);

export const wantedType = memoized((reader, type: TS.Type): WantedType => ({
  parts: partsOf(type).map((part) => declaredType(reader, part, UNBOUND)),
  text: textOf(reader, type),
}));

/** The types that match `type`: for a union, the union itself and each of its members. */
export const alternativesOf = (reader: Reader, type: TS.Type): WantedType[] =>
  [...new Set([type, ...unionMembersOf(type)])].map((one) => wantedType(reader, one));

/**
 * Every type that `type` is, extends or implements. As in Spring, the distance is 2 for each superclass that still has the
 * type, and 1 more if the type is not one of those classes.
 */
export const supertypesOf = memoized((reader, type: TS.Type): Supertype[] => {
  const { ts, checker } = reader;
  const found = new Map<string, Supertype>();
  const inProgress = new Set<TS.Type>();

  function visit(whole: TS.Type, bindings: ArgumentKeys, level: number, isSuperclass: boolean): void {
    for (const part of partsOf(whole)) {
      const named = classOrInterface(reader, part);
      const isClass = isSuperclass && named !== undefined && named.isClass();
      const declared = declaredType(reader, part, bindings);
      const distance = 2 * level + (isClass ? 0 : 1);
      if ((found.get(keyOf(declared))?.distance ?? -1) >= distance) continue;
      found.set(keyOf(declared), { distance, ...declared });
      if (!named || inProgress.has(named)) continue;

      inProgress.add(named);
      const inner = new Map(
        named.typeParameters?.map((parameter, index) => [parameter, declared.arguments[index] ?? WILDCARD]),
      );
      for (const base of checker.getBaseTypes(named)) visit(base, inner, isClass ? level + 1 : level, isClass);
      for (const declaration of named.symbol.declarations?.filter(ts.isClassLike) ?? []) {
        const clause = declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
        for (const node of clause?.types ?? []) visit(checker.getTypeAtLocation(node), inner, level, false);
      }
      inProgress.delete(named);
    }
  }

  // The type parameters of a generic bean class match any argument.
  const open = classOrInterface(reader, type) === type ? (type as TS.InterfaceType).typeParameters : undefined;
  visit(type, new Map(open?.map((parameter) => [parameter, WILDCARD])), 0, true);
  return [...found.values()];
});

/** Whether `type` is `supertype`, or extends or implements it. */
export const declares = (reader: Reader, type: TS.Type, supertype: TS.Type): boolean =>
  wantedType(reader, supertype).parts.every((part) => supertypesOf(reader, type).some((has) => fits(has, part)));

export const instanceType = memoized(({ checker }, declaration: TS.ClassLikeDeclaration): TS.Type => {
  // The checker gives a class expression the type of its constructor, which for a mixin is intersected with its base's.
  const whole = checker.getTypeAtLocation(declaration);
  const own = partsOf(whole).find((part) => part.getSymbol()?.declarations?.includes(declaration)) ?? whole;
  const symbol = own.getSymbol();
  return symbol ? checker.getDeclaredTypeOfSymbol(symbol) : own;
});

/** Whether a class extends a base class that is passed to its function. */
export const isMixin = memoized(({ ts, checker }, { heritageClauses }: TS.ClassLikeDeclaration): boolean => {
  const base = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  return !!base && partsOf(checker.getTypeAtLocation(base.expression)).some((part) => part.isTypeParameter());
});

/** A class and its superclasses, mixins included, the most specific first. */
export const lineageOf = memoized((reader, declaration: TS.ClassLikeDeclaration): TS.ClassLikeDeclaration[] => {
  const { ts, checker } = reader;
  const own = classOrInterface(reader, instanceType(reader, declaration));
  const bases = (own ? checker.getBaseTypes(own) : []).flatMap(partsOf);
  const parents = bases.flatMap((base) => base.getSymbol()?.declarations?.filter(ts.isClassLike) ?? []);
  // A mixin's own base is only a constraint, which may appear again further up. The later position is the real one.
  const all = [declaration, ...parents.flatMap((parent) => lineageOf(reader, parent))];
  return [...new Set(all.toReversed())].reverse();
});

/** The classes and interfaces that a type is or extends, its own first. */
export const ancestryOf = memoized((reader, type: TS.Type): TS.Symbol[] => {
  const symbols = partsOf(type).flatMap((part) => {
    const named = classOrInterface(reader, part);
    return named
      ? [named.symbol, ...reader.checker.getBaseTypes(named).flatMap((base) => ancestryOf(reader, base))]
      : [];
  });
  return [...new Set(symbols)];
});

/** The `T` in a class's own `implements Name<T>`, for one of Prewire's interfaces. */
export function argumentGivenTo(reader: Reader, type: TS.Type, name: string, place = 0): TS.Type | undefined {
  const { ts, checker } = reader;
  const clauses =
    type
      .getSymbol()
      ?.declarations?.filter(ts.isClassLike)
      .flatMap(({ heritageClauses = [] }) => heritageClauses) ?? [];
  const named = [type, ...clauses.flatMap(({ types }) => types.map((node) => checker.getTypeAtLocation(node)))];
  const found = named.find((one) => prewireName(reader, one.getSymbol()) === name);
  return found && typeArgumentsOf(reader, found)[place];
}

/**
 * The awaited type. The checker is asked only for possible thenables, because it first compares the type with the
 * primitives, and resolves all the members of an array.
 */
export const awaitedOf = memoized(({ ts, checker }, type: TS.Type): TS.Type => {
  const mayBeThenable = (member: TS.Type): boolean =>
    member.flags & ts.TypeFlags.Object
      ? !checker.isArrayType(member) && member.getProperty('then') !== undefined
      : Boolean(member.flags & ts.TypeFlags.StructuredOrInstantiable);
  return (unionMembersOf(type).some(mayBeThenable) && checker.getAwaitedType(type)) || type;
});
