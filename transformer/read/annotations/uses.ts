import { posix } from 'node:path';
import type TS from 'typescript';
import { invalidAnnotation, misplacedDecorator, missingLibrary } from '../../diagnostics/catalogue.js';
import type { AnnotationUse, RequiredBean } from '../../model/annotation.js';
import { argumentOf, attempt, Unreadable } from '../decorators/arguments.js';
import { expandAll, isAnnotationCall, type AnnotationCall } from '../decorators/expansion.js';
import { packageContextOf } from '../libraries/package-context.js';
import { findPackage } from '../libraries/packages.js';
import { locate, memoized, type Reader } from '../reader.js';
import { wantedType } from '../types/declared-types.js';
import { definitionOf, type AnnotationDefinition } from './definitions.js';
import { namedBeansIn, type NamedBean } from './named-beans.js';
import { importable, readValue } from './values.js';

export interface ReadUse {
  readonly use: AnnotationUse;
  readonly definition: AnnotationDefinition;
  readonly named: readonly NamedBean[];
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
  const named = namedBeansIn(reader, definition.valueType, argument.value);
  const requiredBeans = named.map(({ type: wanted, name }): RequiredBean =>
    typeof name === 'string'
      ? { type: wantedType(reader, wanted), name }
      : {
          type: wantedType(reader, reader.checker.getDeclaredTypeOfSymbol(name)),
          class: importable(reader, name, type.name, location),
        },
  );
  if (requiredBean && !named.some((bean) => bean.type === requiredBean)) {
    const item = reader.checker.isArrayType(requiredBean) ? requiredBean.getNumberIndexType() : undefined;
    requiredBeans.unshift({ type: wantedType(reader, item ?? requiredBean), mayBeSeveral: item !== undefined });
  }
  for (const name of missingPackagesOf(reader, definition))
    reader.report(missingLibrary.peer(location, `@${type.name}`, [name]));
  return { definition, named, use: { type, value, location, isOnClass, requiredBeans } };
}

/** They are resolved from the annotation's own file, as its code will do. */
const missingPackagesOf = memoized((reader, { packages, type }: AnnotationDefinition): string[] => {
  if (packages.length === 0) return [];
  const context = packageContextOf(reader.ts, reader.original, reader.report);
  return packages.filter((name) => !findPackage(context, name, posix.dirname(type.location.file)));
});
