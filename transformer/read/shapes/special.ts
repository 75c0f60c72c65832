import type TS from 'typescript';
import { unsupportedType } from '../../diagnostics/catalogue.js';
import type { Shape } from '../../model/shape.js';
import { stablePerReader, type Reader } from '../reader.js';
import { builtinName, isBuiltin } from '../types/builtins.js';
import { ancestryOf } from '../types/declared-types.js';
import { reportIfOpaque } from './opaque.js';
import { UNWRITTEN } from './type-syntax.js';
import { conversionHint, isInput, reportUnsupported, type ShapeContext, type Walk } from './shape-context.js';
import { jsonTypeOf, mayLackToJson } from './to-json.js';

const MAX_CONVERSIONS = 8;

export const hasMethods = ({ ts }: Reader, type: TS.Type): boolean =>
  type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method);

/** The shape of an object that is not read or written field by field. */
export function specialShape(walk: Walk, type: TS.Type, context: ShapeContext): Shape | undefined {
  const { reader } = walk;
  const { checker } = reader;
  const { direction } = context;
  if (isBuiltin(reader, type, 'Date')) return { kind: 'date' };
  if (context.isOneText && isInput(context)) {
    reader.report(unsupportedType.forText(context.location, context.subject(), checker.typeToString(type)));
    return { kind: 'unknown' };
  }
  if (isBuiltin(reader, type, 'Uint8Array') && direction !== 'text') return { kind: 'bytes' };
  if (isBuiltin(reader, type, 'Blob', 'File') && direction !== 'text' && direction !== 'result')
    return { kind: 'file' };
  const json = isInput(context) ? undefined : jsonTypeOf(reader, type);
  if (json) return selfEncodingShape(walk, type, json, context);
  const refused = rejectNonData(reader, type, context);
  if (!refused) reportIfOpaque(reader, type, context);
  return refused;
}

/** The types whose `toJSON` is being read. */
const inProgress = stablePerReader(() => new Set<TS.Type>());

/** The result of `toJSON` can be typed as having a `toJSON` again, and so on for ever. JSON calls only the first. */
function selfEncodingShape(
  { reader, shapeOf }: Walk,
  type: TS.Type,
  json: TS.Type,
  context: ShapeContext,
): Shape | undefined {
  const types = inProgress(reader);
  if (types.has(type) || types.size >= MAX_CONVERSIONS) return undefined;
  types.add(type);
  const shape = shapeOf({ type: json, syntaxes: UNWRITTEN }, context);
  types.delete(type);
  return { kind: 'self-encoding', json: shape, ...(mayLackToJson(reader, type) && { isOptional: true }) };
}

/** Rejects a function, or a built-in object such as a promise, whose state is not in its fields. */
function rejectNonData(reader: Reader, type: TS.Type, context: ShapeContext): Shape | undefined {
  const { checker } = reader;
  if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) {
    const fix = context.use ? 'Leave it out of the type, with Omit if need be.' : 'Use a type that holds data.';
    return reportUnsupported(reader, context, 'it is a function', fix);
  }
  const builtin = ancestryOf(reader, type).find((symbol) => builtinName(reader, symbol));
  if (!builtin || !hasMethods(reader, checker.getDeclaredTypeOfSymbol(builtin))) return undefined;
  // Unlike the other built-in types with methods, a route has its state in its fields.
  if (isBuiltin(reader, type, 'Map', 'ReadonlyMap', 'RouteInfo')) return undefined;

  const text = checker.typeToString(type);
  if (isInput(context) && isBuiltin(reader, type, 'Blob', 'File', 'Uint8Array'))
    return reportUnsupported(reader, context, 'a query cannot hold a file', 'Make it a field of a RequestBody.');
  if (isInput(context))
    return reportUnsupported(reader, context, `${text} is not data`, conversionHint(context, 'a string', text));
  const fix = isBuiltin(reader, type, 'Promise') ? 'Await it first.' : 'Convert it to plain data first.';
  return reportUnsupported(reader, context, `JSON cannot represent ${text}`, fix);
}

/**
 * A type that is neither a scalar nor an object with declared fields. A result may hold such a value, which is then
 * sent whole.
 */
export function formlessShape(reader: Reader, type: TS.Type, context: ShapeContext): Shape {
  const { ts, checker } = reader;
  const { TypeFlags } = ts;
  const { flags } = type;
  if (!isInput(context))
    return { kind: flags & TypeFlags.BigIntLike ? 'bigint' : flags & TypeFlags.StringLike ? 'string' : 'unknown' };
  // The compiler has an error of its own for a type that it cannot find.
  if (flags & TypeFlags.Any && type !== checker.getAnyType()) return { kind: 'unknown' };

  const text = checker.typeToString(type);
  if (flags & TypeFlags.InstantiableNonPrimitive) {
    const fix = 'Use a concrete type, or fill it in where a subclass extends this one.';
    return reportUnsupported(reader, context, `the type parameter ${text} has no type argument`, fix);
  }
  if (flags & (TypeFlags.Any | TypeFlags.NonPrimitive)) {
    const fix = 'Declare its fields. To accept any value, write unknown or Record<string, unknown>.';
    return reportUnsupported(reader, context, `the type ${text} does not describe its content`, fix);
  }
  const fix =
    flags & TypeFlags.StringLike ? 'Use a string with a @pattern.' : 'Use a string, a number, a literal or an enum.';
  return reportUnsupported(reader, context, `there is no run-time check for the type ${text}`, fix);
}
