import type TS from 'typescript';
import type { ApiDoc } from '../../model/shape.js';
import type { Location } from '../../model/source.js';
import { evaluate, ifConstant } from '../source/evaluate.js';
import { markersIn, mentions, type Bindings, type Marker, type Written } from './markers.js';
import { locate, type Reader } from '../reader.js';

/** A parameter or a field, as both injection and request binding need it. */
export interface Parameter {
  /** Unset if it is destructured. */
  readonly name: string | undefined;
  readonly location: Location;
  /** With the class's type arguments filled in, and without `undefined` and `null`. */
  readonly type: TS.Type;
  readonly declaration: TS.ParameterDeclaration | TS.PropertyDeclaration | undefined;
  readonly written: Written | undefined;
  readonly markers: readonly Marker[];
  readonly isRest: boolean;
  readonly isNullable: boolean;
  /** The value that it receives when there is none for it, if it is optional. */
  readonly absent: 'undefined' | 'null' | undefined;
}

/** `fallback` locates a parameter that has no declaration, such as one spread from a tuple. */
export function readParameter(reader: Reader, symbol: TS.Symbol, bindings: Bindings, fallback: TS.Node): Parameter {
  const { ts, checker } = reader;
  const declaration = symbol.declarations?.find((node) => ts.isParameter(node) || ts.isPropertyDeclaration(node));
  const full = checker.getTypeOfSymbol(symbol);
  const written = declaration?.type && { node: declaration.type, bindings };
  const allows = (keyword: 'undefined' | 'null', flag: TS.TypeFlags): boolean =>
    (full.isUnion() && full.types.some(({ flags }) => flags & flag)) ||
    (written !== undefined && mentions(reader, written, keyword));
  const mayBeOmitted =
    Boolean(declaration?.questionToken ?? declaration?.initializer) || allows('undefined', ts.TypeFlags.Undefined);
  const isNullable = allows('null', ts.TypeFlags.Null);
  return {
    name: !declaration || !('elements' in declaration.name) ? symbol.name : undefined,
    location: locate(reader, declaration?.name ?? fallback),
    type: full.isUnion() ? checker.getNonNullableType(full) : full,
    declaration,
    written,
    markers: written ? markersIn(reader, written) : [],
    isRest: declaration !== undefined && ts.isParameter(declaration) && declaration.dotDotDotToken !== undefined,
    isNullable,
    absent: mayBeOmitted ? 'undefined' : isNullable ? 'null' : undefined,
  };
}

/** The documentation of a default value, if it is a constant scalar. */
export function defaultOf(reader: Reader, initializer: TS.Expression | undefined): ApiDoc {
  const value = initializer && ifConstant(() => evaluate(reader, initializer));
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? { default: value } : {};
}
