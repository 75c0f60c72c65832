import type TS from 'typescript';
import type { Shape } from '../../model/shape.js';
import { isBuiltin } from '../types/builtins.js';
import { partsOf, typeArgumentsOf } from '../types/declared-types.js';
import { mappedBaseOf } from './constraint-types.js';
import type { Reading } from './reading.js';
import { refuse, type Site, type Walk } from './site.js';
import { itemReadings, placeReadings } from './written.js';

/** The shape of an array, a tuple or a set. */
export function listShape(walk: Walk, type: TS.Type, reading: Reading, site: Site): Shape | undefined {
  const { reader, shapeOf } = walk;
  const { checker } = reader;
  const list = partsOf(type).find((part) => checker.isTupleType(part) || checker.isArrayType(part));
  if (list && checker.isTupleType(list)) return tupleShape(walk, list as TS.TupleTypeReference, reading, site);
  const isSet = isBuiltin(reader, type, 'Set', 'ReadonlySet');
  const isMappedArray = mappedBaseOf(reader, type)?.endsWith('Array');
  if (!isSet && !isMappedArray && !isBuiltin(reader, list ?? type, 'Array', 'ReadonlyArray')) return undefined;
  const element =
    (isSet || list === type ? typeArgumentsOf(reader, type)[0] : type.getNumberIndexType()) ?? checker.getAnyType();
  const item = shapeOf({ type: element, readings: itemReadings(reader, reading) }, site);
  return { kind: 'array', item, ...(isSet && { isSet }) };
}

function tupleShape({ reader, shapeOf }: Walk, type: TS.TupleTypeReference, reading: Reading, site: Site): Shape {
  const { checker } = reader;
  const { elementFlags, fixedLength, minLength } = type.target;
  if (elementFlags.length > fixedLength + 1) {
    const problem = `${checker.typeToString(type)} has elements after its rest element`;
    return refuse(reader, site, problem, 'Put the rest element last, or use an array.');
  }
  const elements = checker.getTypeArguments(type).slice(0, elementFlags.length);
  const shapes = elements.map((element, place) => {
    const written = placeReadings(reader, reading, place);
    const readings = place < fixedLength ? written : itemReadings(reader, written[0] as Reading);
    return shapeOf({ type: element, readings }, site);
  });
  return { kind: 'tuple', items: shapes.slice(0, fixedLength), required: minLength, rest: shapes[fixedLength] };
}
