import type TS from 'typescript';
import type { Shape } from '../../model/shape.js';
import { textOf, type Reader } from '../reader.js';
import { partsOf } from '../types/declared-types.js';
import { mappedBaseOf } from './constraint-types.js';

/** The primitive within a branded type, or a primitive itself. */
export function primitiveOf(reader: Reader, type: TS.Type): TS.Type | undefined {
  const { ts, checker } = reader;
  const objectLike = ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive | ts.TypeFlags.InstantiableNonPrimitive;
  const primitive = partsOf(type).find(({ flags }) => !(flags & objectLike));
  if (primitive) return primitive;
  const mapped = mappedBaseOf(reader, type);
  if (mapped === 'String') return checker.getStringType();
  if (mapped === 'Number') return checker.getNumberType();
  return mapped === 'BigInt' ? checker.getBigIntType() : undefined;
}

/** The shape of a setting that is a `Duration` or a `DataSize`. Anywhere else those are plain numbers. */
export function quantityShape(reader: Reader, type: TS.Type): Shape | undefined {
  const primitive = primitiveOf(reader, type);
  if (!primitive || primitive === type || !(primitive.flags & reader.ts.TypeFlags.Number)) return undefined;
  const quantity = (['duration', 'dataSize'] as const).find((name) => type.getProperty(`~${name}`));
  return quantity && { kind: 'number', quantity, ...(type.getProperty('~integer') && { rules: { multipleOf: 1 } }) };
}

/** The shape of a type that is not a union or an object, if it has one. */
export function scalarShape(reader: Reader, type: TS.Type): Shape | undefined {
  const { TypeFlags } = reader.ts;
  const primitive = primitiveOf(reader, type);
  if (!primitive) return undefined;
  const { flags } = primitive;
  if (primitive.isStringLiteral() || primitive.isNumberLiteral()) return { kind: 'enum', values: [primitive.value] };
  if (flags & TypeFlags.BooleanLiteral) return { kind: 'enum', values: [textOf(reader, primitive) === 'true'] };
  if (flags & TypeFlags.Null) return { kind: 'enum', values: [null] };
  if (flags & TypeFlags.String) return { kind: 'string' };
  if (flags & TypeFlags.NumberLike)
    return { kind: type !== primitive && type.getProperty('~integer') ? 'integer' : 'number' };
  if (flags & TypeFlags.BigInt) return { kind: 'bigint' };
  if (flags & TypeFlags.Unknown) return { kind: 'unknown' };
  const pattern = patternOf(reader, primitive);
  return pattern === undefined ? undefined : { kind: 'string', rules: { pattern } };
}

const NUMBER = String.raw`-?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;

/** A regex for the strings of a template literal type, or for the keys that a number stands for. */
export function patternOf({ ts }: Reader, type: TS.Type): string | undefined {
  const { TypeFlags } = ts;
  if (type.flags & TypeFlags.Number) return `^${NUMBER}$`;
  if (!(type.flags & TypeFlags.TemplateLiteral)) return undefined;
  const { texts, types } = type as TS.TemplateLiteralType;
  const escape = (text: string): string => text.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&');
  const holes = types.map((hole, index) => {
    const { flags } = partsOf(hole)[0] as TS.Type;
    const next = texts[index + 1] ?? '';
    if (flags & (TypeFlags.Number | TypeFlags.BigInt)) {
      const digits = flags & TypeFlags.BigInt || hole.getProperty('~integer') ? String.raw`-?\d+` : NUMBER;
      // If a digit can follow, the regex tries each length of the number. Without a bound, that takes quadratic time.
      const runsOn = index < types.length - 1 && /^\d*$/.test(next);
      return runsOn ? digits.replaceAll('d+', 'd{1,20}').replaceAll('d*', 'd{0,20}') : digits;
    }
    if (!(flags & (TypeFlags.String | TypeFlags.Any))) return undefined;
    // Like the compiler, a hole that is not the last stops at the first delimiter. That also keeps matching linear.
    if (index === types.length - 1) return String.raw`[\s\S]*`;
    return next ? String.raw`(?:(?!${escape(next)})[\s\S])*` : String.raw`[\s\S]`;
  });
  return holes.includes(undefined)
    ? undefined
    : `^${texts.map((text, index) => escape(text) + (holes[index] ?? '')).join('')}$`;
}
