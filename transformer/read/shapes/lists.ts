import type TS from 'typescript';
import type { Shape } from '../../model/shape.js';
import { textOf, type Reader } from '../reader.js';
import { isBuiltin } from '../types/builtins.js';
import { partsOf, typeArgumentsOf, unionMembersOf } from '../types/declared-types.js';
import { mappedBaseOf } from './constraint-types.js';
import type { TypeSyntax } from './type-syntax.js';
import { reportUnsupported, type ShapeContext, type Walk } from './shape-context.js';
import { unite } from './unite.js';
import { itemSyntax, elementSyntax } from './written.js';

/** The shape of an array, a tuple or a set. */
export function listShape(walk: Walk, type: TS.Type, syntax: TypeSyntax, context: ShapeContext): Shape | undefined {
  const { reader, shapeOf } = walk;
  const { checker } = reader;
  const list = partsOf(type).find((part) => checker.isTupleType(part) || checker.isArrayType(part));
  if (list && checker.isTupleType(list)) return tupleShape(walk, list as TS.TupleTypeReference, syntax, context);
  const isSet = isBuiltin(reader, type, 'Set', 'ReadonlySet');
  const isMappedArray = mappedBaseOf(reader, type)?.endsWith('Array');
  if (!isSet && !isMappedArray && !isBuiltin(reader, list ?? type, 'Array', 'ReadonlyArray')) return undefined;
  const element =
    (isSet || list === type ? typeArgumentsOf(reader, type)[0] : type.getNumberIndexType()) ?? checker.getAnyType();
  const declared = shapeOf({ type: element, syntaxes: itemSyntax(reader, syntax) }, context);
  const item = asSent(reader, declared, element, context);
  return { kind: 'array', item, ...(isSet && { isSet }) };
}

function tupleShape(
  { reader, shapeOf }: Walk,
  type: TS.TupleTypeReference,
  syntax: TypeSyntax,
  context: ShapeContext,
): Shape {
  const { checker } = reader;
  const { elementFlags, fixedLength, minLength } = type.target;
  if (elementFlags.length > fixedLength + 1) {
    const problem = `${checker.typeToString(type)} has elements after its rest element`;
    return reportUnsupported(reader, context, problem, 'Put the rest element last, or use an array.');
  }
  const elements = checker.getTypeArguments(type).slice(0, elementFlags.length);
  const shapes = elements.map((element, place) => {
    const written = elementSyntax(reader, syntax, place);
    const syntaxes = place < fixedLength ? written : itemSyntax(reader, written[0] as TypeSyntax);
    return asSent(reader, shapeOf({ type: element, syntaxes }, context), element, context);
  });
  return { kind: 'tuple', items: shapes.slice(0, fixedLength), required: minLength, rest: shapes[fixedLength] };
}

/** JSON leaves out a field that is `undefined`, but writes such an item of a list as `null`. */
function asSent(reader: Reader, item: Shape, type: TS.Type, { direction }: ShapeContext): Shape {
  const mayBeUndefined = unionMembersOf(type).some(({ flags }) => flags & reader.ts.TypeFlags.VoidLike);
  if (direction !== 'result' || !mayBeUndefined) return item;
  return unite([item, { kind: 'enum', values: [null] }], undefined, () => textOf(reader, type));
}
