import type TS from 'typescript';
import { unsupportedType } from '../../diagnostics/catalogue.js';
import type { Shape } from '../../model/shape.js';
import { perReader, type Reader } from '../reader.js';
import { builtinName, isBuiltin } from '../types/builtins.js';
import { ancestryOf } from '../types/declared-types.js';
import { reportIfOpaque } from './opaque.js';
import { UNWRITTEN } from './reading.js';
import { conversionHint, isInput, refuse, type Site, type Walk } from './site.js';
import { jsonTypeOf, mayLackToJson } from './to-json.js';

const MAX_CONVERSIONS = 8;

export const hasMethods = ({ ts }: Reader, type: TS.Type): boolean =>
  type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method);

/** The shape of an object that is not read or written field by field. */
export function specialShape(walk: Walk, type: TS.Type, site: Site): Shape | undefined {
  const { reader } = walk;
  const { checker } = reader;
  const { direction } = site;
  if (isBuiltin(reader, type, 'Date')) return { kind: 'date' };
  if (site.isOneText && isInput(site)) {
    reader.report(unsupportedType.forText(site.location, site.subject(), checker.typeToString(type)));
    return { kind: 'unknown' };
  }
  if (isBuiltin(reader, type, 'Uint8Array') && direction !== 'text') return { kind: 'bytes' };
  if (isBuiltin(reader, type, 'Blob', 'File') && direction !== 'text' && direction !== 'result')
    return { kind: 'file' };
  const json = isInput(site) ? undefined : jsonTypeOf(reader, type);
  if (json) return selfEncodingShape(walk, type, json, site);
  const refused = refuseBehaviour(reader, type, site);
  if (!refused) reportIfOpaque(reader, type, site);
  return refused;
}

/** The types whose `toJSON` is being read. */
const underway = perReader(() => new Set<TS.Type>());

/** The result of `toJSON` can be typed as having a `toJSON` again, and so on for ever. JSON calls only the first. */
function selfEncodingShape({ reader, shapeOf }: Walk, type: TS.Type, json: TS.Type, site: Site): Shape | undefined {
  const types = underway(reader);
  if (types.has(type) || types.size >= MAX_CONVERSIONS) return undefined;
  types.add(type);
  const shape = shapeOf({ type: json, readings: UNWRITTEN }, site);
  types.delete(type);
  return { kind: 'self-encoding', json: shape, ...(mayLackToJson(reader, type) && { isOptional: true }) };
}

/** Rejects a function, or a built-in object such as a promise, whose state is not in its fields. */
function refuseBehaviour(reader: Reader, type: TS.Type, site: Site): Shape | undefined {
  const { checker } = reader;
  if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) {
    const fix = site.use ? 'Leave it out of the type, with Omit if need be.' : 'Use a type that holds data.';
    return refuse(reader, site, 'it is a function', fix);
  }
  const builtin = ancestryOf(reader, type).find((symbol) => builtinName(reader, symbol));
  if (!builtin || !hasMethods(reader, checker.getDeclaredTypeOfSymbol(builtin))) return undefined;
  if (isBuiltin(reader, type, 'Map', 'ReadonlyMap')) return undefined;

  const text = checker.typeToString(type);
  if (isInput(site) && isBuiltin(reader, type, 'Blob', 'File', 'Uint8Array'))
    return refuse(reader, site, 'a query cannot hold a file', 'Make it a field of a RequestBody.');
  if (isInput(site)) return refuse(reader, site, `${text} is not data`, conversionHint(site, 'a string', text));
  const fix = isBuiltin(reader, type, 'Promise') ? 'Await it first.' : 'Convert it to plain data first.';
  return refuse(reader, site, `JSON cannot represent ${text}`, fix);
}

/**
 * A type that is neither a scalar nor an object with declared fields. A result may hold such a value, which is then
 * sent whole.
 */
export function formlessShape(reader: Reader, type: TS.Type, site: Site): Shape {
  const { ts, checker } = reader;
  const { TypeFlags } = ts;
  const { flags } = type;
  if (!isInput(site))
    return { kind: flags & TypeFlags.BigIntLike ? 'bigint' : flags & TypeFlags.StringLike ? 'string' : 'unknown' };
  // The compiler has an error of its own for a type that it cannot find.
  if (flags & TypeFlags.Any && type !== checker.getAnyType()) return { kind: 'unknown' };

  const text = checker.typeToString(type);
  if (flags & TypeFlags.InstantiableNonPrimitive) {
    const fix = 'Use a concrete type, or fill it in where a subclass extends this one.';
    return refuse(reader, site, `the type parameter ${text} has no type argument`, fix);
  }
  if (flags & (TypeFlags.Any | TypeFlags.NonPrimitive)) {
    const fix = 'Declare its fields. To accept any value, write unknown or Record<string, unknown>.';
    return refuse(reader, site, `the type ${text} does not describe its content`, fix);
  }
  const fix =
    flags & TypeFlags.StringLike ? 'Use a string with a @pattern.' : 'Use a string, a number, a literal or an enum.';
  return refuse(reader, site, `there is no run-time check for the type ${text}`, fix);
}
