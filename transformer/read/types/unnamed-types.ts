// Keys for the types that are not a class, an interface, an alias, a union or a tuple.
import type TS from 'typescript';
import type { Reader } from '../reader.js';
import { pathOfNode, pathOfSymbol } from './declaration-paths.js';

/** The checker's internal record of the arguments of type parameters. It has no public form. */
interface Mapper {
  readonly target?: TS.Type;
  readonly targets?: readonly (TS.Type | (() => TS.Type))[];
  readonly mapper1?: Mapper;
  readonly mapper2?: Mapper;
}

function argumentsIn(mapper: Mapper | undefined): TS.Type[] {
  if (!mapper) return [];
  const { target, targets = target ? [target] : [], mapper1, mapper2 } = mapper;
  const own = targets.map((one) => (typeof one === 'function' ? one() : one));
  return [...own, ...argumentsIn(mapper1), ...argumentsIn(mapper2)];
}

/**
 * A primitive or a literal is keyed by its value, and any other type by where it is written and what it is instantiated
 * with. `keyOf` returns the key of a nested type. The result is unset for an object type that the checker has
 * synthesized.
 */
export function unnamedTypeKey(reader: Reader, type: TS.Type, keyOf: (inner: TS.Type) => string): string | undefined {
  const { ts, checker } = reader;
  const { TypeFlags } = ts;
  const key = (head: string, types: readonly TS.Type[]): string =>
    types.length === 0 ? head : `${head}<${types.map((inner) => keyOf(inner)).join()}>`;
  const given = argumentsIn((type as { mapper?: Mapper }).mapper);
  const symbol = type.getSymbol();

  if (type.flags & TypeFlags.StringMapping) return key(type.symbol.name, [(type as TS.StringMappingType).type]);
  if (symbol?.declarations?.length) {
    // `this` within a class and `typeof` that class have one symbol.
    const path = `(${pathOfSymbol(reader, symbol)})`;
    return type.isTypeParameter() ? `parameter${path}` : key(path, given);
  }
  if (type.flags & TypeFlags.Object) return undefined;
  if (type.flags & TypeFlags.StringLiteral) return JSON.stringify((type as TS.StringLiteralType).value);
  if (type.flags & TypeFlags.Index) return key('keyof', [(type as TS.IndexType).type]);
  if (type.flags & TypeFlags.Substitution) return key('substitution', [(type as TS.SubstitutionType).baseType]);
  if (type.flags & TypeFlags.Conditional)
    return key(`(${pathOfNode(reader, (type as TS.ConditionalType).root.node)})`, given);
  if (type.flags & TypeFlags.IndexedAccess) {
    const { objectType, indexType } = type as TS.IndexedAccessType;
    return key('index', [objectType, indexType]);
  }
  if (type.flags & TypeFlags.TemplateLiteral) {
    const { texts, types } = type as TS.TemplateLiteralType;
    return key(JSON.stringify(texts), types);
  }
  return checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
}
