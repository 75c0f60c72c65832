import type TS from 'typescript';
import { workingOn } from '../../diagnostics/crash.js';
import type { Component } from '../../model/component.js';
import type { Project } from '../../model/project.js';
import { attempt } from '../decorators/arguments.js';
import { defaultName, labelOf, readComponent } from './components.js';
import { instanceType, lineageOf, supertypesOf } from '../types/declared-types.js';
import { noteExtensions, noteMessageConverter } from './extensions.js';
import { factoriesOf, readFactory, reportDirectCalls, resultLineageOf, type FactoryMethod } from './factories.js';
import { reportHiddenAnnotations } from '../annotations/factory-results.js';
import { readingNode, type Reader } from '../reader.js';

interface Beans extends Pick<Project, 'components' | 'broken'> {
  /**
   * By the decorated class, or by the class that a `@Bean` method returns. The value is unset for a bean that could not
   * be read.
   */
  readonly byClass: ReadonlyMap<TS.ClassLikeDeclaration, Component | undefined>;
}

/** Reads `classes` as beans, each followed by the beans of its `@Bean` methods. */
export function readBeans(reader: Reader, classes: readonly TS.ClassLikeDeclaration[]): Beans {
  for (const declaration of classes) {
    readingNode(reader, declaration, () => {
      noteExtensions(reader, instanceType(reader, declaration));
      for (const { type } of factoriesOf(reader, declaration)) noteExtensions(reader, type);
      attempt(reader, () => noteMessageConverter(reader, declaration));
    });
  }

  const components: Component[] = [];
  const broken: Project['broken'][number][] = [];
  const byClass = new Map<TS.ClassLikeDeclaration, Component | undefined>();
  const factories: [FactoryMethod, Component][] = [];
  const add = (name: string, type: TS.Type, component: Component | undefined): void => {
    if (component) components.push(component);
    else broken.push({ name, types: supertypesOf(reader, type) });
  };
  for (const declaration of classes) {
    const factoryBean = readingNode(reader, declaration, () =>
      attempt(reader, () => readComponent(reader, declaration)),
    );
    add(defaultName(labelOf(declaration)), instanceType(reader, declaration), factoryBean);
    byClass.set(declaration, factoryBean);
    for (const method of factoriesOf(reader, declaration)) {
      const made =
        factoryBean &&
        workingOn(factoryBean.location, () => attempt(reader, () => readFactory(reader, method, factoryBean)));
      const [result] = resultLineageOf(reader, method);
      if (made) factories.push([method, made]);
      add(method.name, method.type, made);
      if (result && !byClass.has(result)) byClass.set(result, made);
    }
    attempt(reader, () => reportDirectCalls(reader, declaration));
  }
  const used = new Set([...byClass.keys()].flatMap((declaration) => lineageOf(reader, declaration)));
  for (const [method, made] of factories) reportHiddenAnnotations(reader, method, made.label, used);
  return { components, broken, byClass };
}
