import type TS from 'typescript';
import type { Shape } from '../../model/shape.js';
import { textOf, type Reader } from '../reader.js';
import { builtinName } from '../types/builtins.js';
import { partsOf } from '../types/declared-types.js';
import { reportUnsupported, type ShapeContext } from './shape-context.js';

/**
 * In the result of a `ResponseBodyAdvice`, the shape of the body's own type. A type that is computed from it, such as
 * `Partial<T>`, is refused: it has no known fields, so all of the body's would be removed.
 */
export function bodyShape(reader: Reader, type: TS.Type, context: ShapeContext): Shape | undefined {
  const { ts, checker } = reader;
  const awaited = (builtinName(reader, type.aliasSymbol) === 'Awaited' && type.aliasTypeArguments?.[0]) || type;
  const isEmpty = (part: TS.Type): boolean =>
    Boolean(part.flags & ts.TypeFlags.Object) &&
    part.getProperties().length + checker.getIndexInfosOfType(part).length === 0;
  const isOpen = (part: TS.Type): boolean =>
    Boolean(part.flags & ts.TypeFlags.InstantiableNonPrimitive) ||
    (isEmpty(part) && Boolean((part as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped));

  const parts = partsOf(awaited);
  const open = parts.filter(isOpen);
  if (open.length === 0) return undefined;
  // Narrowing gives types such as `T & {}` and `T & string`, whose values are still the body.
  const addsFields = parts.some(
    (part) => part.flags & ts.TypeFlags.Object && !isEmpty(part) && !checker.isArrayType(part),
  );
  if (!addsFields && open.every((part) => part === context.body)) return { kind: 'unknown', bodyOr: [] };
  const problem = `the fields of ${textOf(reader, type)} depend on the body`;
  return reportUnsupported(reader, context, problem, 'Give the body a field of its own, as in { data: T }.');
}
