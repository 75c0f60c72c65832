import type TS from 'typescript';
import { invalidAnnotation, misplacedDecorator } from '../../diagnostics/catalogue.js';
import type { AnnotationUse } from '../../model/annotation.js';
import { keyOfWanted } from '../../model/types.js';
import { argumentOf, attempt, Unreadable } from '../decorators/arguments.js';
import { expandAll, isAnnotationCall, type AnnotationCall } from '../decorators/expansion.js';
import { locate, memoized, type Reader } from '../reader.js';
import { wantedType } from '../types/declared-types.js';
import { definitionOf, type AnnotationDefinition } from './definitions.js';
import { namedBeansIn, readValue } from './values.js';

export interface ReadUse {
  readonly use: AnnotationUse;
  readonly definition: AnnotationDefinition;
}

/** The annotations that are written on a class or a member, without those that are reported as invalid. */
export const annotationUsesOf = memoized((reader, declaration: TS.Node): readonly ReadUse[] => {
  const calls = expandAll(reader, declaration).filter(isAnnotationCall);
  const accepted = new Map<TS.Symbol, AnnotationCall>();
  // An annotation that is written on the declaration takes precedence over one that a composed decorator adds.
  for (const call of calls.sort((a, b) => Number(a.isComposed) - Number(b.isComposed))) {
    const earlier = accepted.get(call.symbol);
    if (!earlier) accepted.set(call.symbol, call);
    else if (earlier.isComposed === call.isComposed)
      reader.report(misplacedDecorator.repeated(locate(reader, call.decorator), call.name, call.name, false));
  }
  return [...accepted.values()].flatMap((call) => attempt(reader, () => readUse(reader, call)) ?? []);
});

function readUse(reader: Reader, call: AnnotationCall): ReadUse {
  const definition = definitionOf(reader, call.symbol);
  const { type, requiredBean, isForMethodsOnly } = definition;
  const location = locate(reader, call.decorator);
  const isOnClass = reader.ts.isClassLike(call.decorator.parent);
  if (isOnClass && isForMethodsOnly) throw new Unreadable(invalidAnnotation.onClass(location, type.name));
  const argument = argumentOf(reader, call);
  const value = readValue(reader, definition, argument);
  const named = namedBeansIn(reader, definition.valueType, value);
  const required = requiredBean && wantedType(reader, requiredBean);
  const isNamed = required && named.some((bean) => keyOfWanted(bean.type) === keyOfWanted(required));
  const requiredBeans = required && !isNamed ? [{ type: required, name: undefined }, ...named] : named;
  return { definition, use: { type, value, location, isOnClass, requiredBeans } };
}
