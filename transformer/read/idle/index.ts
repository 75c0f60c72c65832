// Reports idle code, which compiles but would have no effect. Cases that need the whole application are in validate/.
import type TS from 'typescript';
import type { Component } from '../../model/component.js';
import { groupBy } from '../../model/group-by.js';
import { superclassesOf } from '../decorators/stereotypes.js';
import { kept, hasModifier, isOutline, readingNode, type Reader } from '../reader.js';
import type { FileSummary } from '../source/file-summary.js';
import { isMixin, lineageOf } from '../types/declared-types.js';
import { awaitedTypesOf, reportAwaitedInstances, reportNearlyAwaited } from './awaited-beans.js';
import { reportIdleOnBase } from './base-classes.js';
import { reportGeneratorCallbacks } from './callbacks.js';
import { reportForeignExceptions, reportForeignOnBean, reportForeignRole } from './foreign-decorators.js';
import { reportUnboundFields, reportUninjectedFields, reportUnmappedMethods } from './markers.js';
import { reportIdleMethods, reportUnregistered } from './roles.js';
import { reportUnknownThrows } from './throws-tags.js';
import { reportUnreadableDecorators } from './unreadable-decorators.js';
import { reportUnreachableAnnotations } from '../annotations/placement.js';

const checkIdleMethods = kept(reportIdleMethods);

/**
 * `beans` is keyed by the class of each bean: the decorated one, or the one that a `@Bean` method returns. A broken
 * bean is unset.
 */
export function reportIdleCode(
  reader: Reader,
  summaries: readonly FileSummary[],
  beans: ReadonlyMap<TS.ClassLikeDeclaration, Component | undefined>,
  { components, isLibrary }: { readonly components: readonly Component[]; readonly isLibrary: boolean },
): void {
  const classes = summaries.flatMap((summary) => summary.classes);
  const superclasses = superclassesOf(reader, classes);
  const subclasses = groupBy(beans.keys(), (declaration) => lineageOf(reader, declaration).slice(1));
  const handled = [...beans.values()]
    .flatMap((bean) => bean?.errorHandlers ?? [])
    .flatMap(({ classes: taken }) => taken);
  const handlesForeignExceptions = handled.some(({ reference }) => reference.name.endsWith('Exception'));
  const mentioning = (text: string): TS.SourceFile[] =>
    summaries.map(({ file }) => file).filter((file) => file.text.includes(text));
  // While a project is being ported, NestJS may serve a part of it.
  const runsNest = mentioning('NestFactory').length > 0;
  if (!runsNest && !handlesForeignExceptions)
    for (const file of mentioning('@nestjs/common')) reportForeignExceptions(reader, file);
  for (const summary of summaries) reportUnreadableDecorators(reader, summary);
  // Only a project that has handlers has a document, and a library's users may handle the class.
  const handledNames = handled.map(({ reference }) => reference.name);
  if (!isLibrary && components.some(({ controller }) => controller))
    for (const file of mentioning('@throws')) reportUnknownThrows(reader, file, handledNames);

  const awaited = awaitedTypesOf(reader, beans);
  // A bean that could not be read may be the awaited one, and a library's users may make beans of its classes.
  if (!isLibrary && ![...beans.values()].includes(undefined))
    reportAwaitedInstances(
      reader,
      summaries.map(({ file }) => file),
      awaited,
      components,
    );

  function reportClass(declaration: TS.ClassLikeDeclaration): void {
    const bean = beans.get(declaration);
    const isBase =
      superclasses.has(declaration) ||
      isMixin(reader, declaration) ||
      hasModifier(reader, declaration, reader.ts.ModifierFlags.Abstract);
    const related = [...(beans.has(declaration) ? [declaration] : []), ...(subclasses.get(declaration) ?? [])];
    reportUnreachableAnnotations(reader, declaration, { beans: related.map((one) => beans.get(one)), isBase });
    if (bean ?? (!isLibrary && !isBase && !beans.has(declaration)))
      reportNearlyAwaited(reader, declaration, awaited, beans);
    if (bean ?? (!runsNest && !isBase)) reportForeignRole(reader, declaration, bean !== undefined);
    if (bean) {
      const lineage = lineageOf(reader, declaration).filter((one) => !isOutline(reader, one.getSourceFile()));
      reportForeignOnBean(reader, lineage, bean);
      checkIdleMethods(reader, declaration);
      reportGeneratorCallbacks(reader, declaration, bean);
      reportUnmappedMethods(reader, declaration, bean);
      for (const one of lineage.filter((base) => !base.getSourceFile().isDeclarationFile)) {
        reportUninjectedFields(reader, one, bean);
        reportUnboundFields(reader, one, bean);
      }
    } else if (beans.has(declaration)) return;
    else if (isBase) {
      // A mixin that is never applied creates no class, so there is nothing to report.
      if (superclasses.has(declaration) || !isMixin(reader, declaration))
        reportIdleOnBase(reader, declaration, subclasses.get(declaration) ?? []);
    } else {
      reportUnregistered(reader, declaration);
      reportUninjectedFields(reader, declaration, undefined);
    }
  }
  for (const declaration of classes) readingNode(reader, declaration, () => reportClass(declaration));
}
