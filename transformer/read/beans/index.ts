import type TS from 'typescript';
import { workingOn } from '../../diagnostics/crash.js';
import { pointsOfComponent, type Component, type InjectionPoint } from '../../model/component.js';
import type { Project } from '../../model/project.js';
import { keyOf } from '../../model/types.js';
import { reportHiddenAnnotations } from '../annotations/factory-results.js';
import { attempt } from '../decorators/arguments.js';
import type { Readings } from '../incremental/readings.js';
import { kept, markVolatile, readingNode, type Reader } from '../reader.js';
import { instanceType, lineageOf, supertypesOf } from '../types/declared-types.js';
import { defaultName, labelOf, readComponent } from './components.js';
import { noteExtensions, noteMessageConverter } from './extensions.js';
import { factoriesOf, readFactory, reportDirectCalls, resultLineageOf } from './factories.js';
import { isSourceOfSubtypes } from './subtype-resolvers.js';

interface Beans extends Pick<Project, 'components' | 'broken'> {
  /**
   * By the decorated class, or by the class that a `@Bean` method returns. The value is unset for a bean that could not
   * be read.
   */
  readonly byClass: ReadonlyMap<TS.ClassLikeDeclaration, Component | undefined>;
}

/** A class's own bean, and then those of its `@Bean` methods. One that could not be read is unset. */
type ClassBeans = readonly (Component | undefined)[];

/** Reads `classes` as beans, each followed by the beans of its `@Bean` methods. */
export function readBeans(
  reader: Reader,
  classes: readonly TS.ClassLikeDeclaration[],
  readings: Readings | undefined,
): Beans {
  const extending = noteAllExtensions(reader, classes);
  readings?.dependOn(
    'extensions',
    extending.map(labelOf),
    extending.map((one) => one.getSourceFile().fileName),
  );

  const read = new Map(classes.map((declaration) => [declaration, beansOf(reader, declaration)]));
  const components = [...read.values()].flat().filter((bean) => bean !== undefined);
  if (readings) noteMissingTypes(reader, read, components);

  const broken: Project['broken'][number][] = [];
  const byClass = new Map<TS.ClassLikeDeclaration, Component | undefined>();
  for (const [declaration, [own, ...made]] of read) {
    if (!own)
      broken.push({
        name: defaultName(labelOf(declaration)),
        types: supertypesOf(reader, instanceType(reader, declaration)),
      });
    byClass.set(declaration, own);
    for (const [index, method] of factoriesOf(reader, declaration).entries()) {
      if (!made[index]) broken.push({ name: method.name, types: supertypesOf(reader, method.type) });
      const [result] = resultLineageOf(reader, method);
      if (result && !byClass.has(result)) byClass.set(result, made[index]);
    }
  }
  const used = new Set([...byClass.keys()].flatMap((declaration) => lineageOf(reader, declaration)));
  for (const [declaration, [, ...made]] of read)
    for (const [index, method] of factoriesOf(reader, declaration).entries())
      if (made[index]) reportHiddenAnnotations(reader, method, made[index].label, used);
  return { components, broken, byClass };
}

/** Notes the beans that affect how other classes' handlers are read, and returns their classes. */
function noteAllExtensions(reader: Reader, classes: readonly TS.ClassLikeDeclaration[]): TS.ClassLikeDeclaration[] {
  const typesOf = (declaration: TS.ClassLikeDeclaration): TS.Type[] => [
    instanceType(reader, declaration),
    ...factoriesOf(reader, declaration).map(({ type }) => type),
  ];
  const noted = classes.map((declaration) =>
    readingNode(reader, declaration, () => [
      ...typesOf(declaration).map((type) => noteExtensions(reader, type)),
      attempt(reader, () => noteMessageConverter(reader, declaration)),
    ]),
  );
  return classes.filter(
    (declaration, index) =>
      noted[index]?.includes(true) || typesOf(declaration).some((type) => isSourceOfSubtypes(reader, type)),
  );
}

/** The search for near misses needs the checker's types of what no bean provides, which a kept reading does not note. */
function noteMissingTypes(
  reader: Reader,
  read: ReadonlyMap<TS.ClassLikeDeclaration, ClassBeans>,
  components: readonly Component[],
): void {
  const provided = new Set(components.flatMap(({ types }) => types.map(keyOf)));
  const isMissing = ({ containerValue, type }: InjectionPoint): boolean =>
    !containerValue && !type.parts.every((part) => provided.has(keyOf(part)));
  for (const [declaration, beans] of read)
    if (beans.some((bean) => bean && pointsOfComponent(bean).some(isMissing))) readClass(reader, declaration);
}

const beansOf = kept(readClass);

function readClass(reader: Reader, declaration: TS.ClassLikeDeclaration): ClassBeans {
  const own = readingNode(reader, declaration, () => attempt(reader, () => readComponent(reader, declaration)));
  const made = factoriesOf(reader, declaration).map(
    (method) => own && workingOn(own.location, () => attempt(reader, () => readFactory(reader, method, own))),
  );
  attempt(reader, () => reportDirectCalls(reader, declaration));
  const beans = [own, ...made];
  // The beans that inherit an annotation must share one object for it.
  const annotations = beans.flatMap((bean) => bean?.methods ?? []).flatMap((method) => method.annotations);
  if (annotations.some(({ use }) => use.location.file !== own?.file)) markVolatile(reader);
  return beans;
}
