import type { Component } from '../model/component.js';
import { groupBy } from '../model/group-by.js';
import { dependenciesOf, type PlannedBean } from '../model/plan.js';
import { inOrder, type BeanIndex } from './bean-index.js';

/**
 * Assigns each bean the post-processors of its type. As in Spring, those and their dependencies are created first,
 * unprocessed.
 */
export function withProcessors(beans: readonly PlannedBean[], beanIndex: BeanIndex): readonly PlannedBean[] {
  const processors = inOrder(beans.map(({ component }) => component).filter(({ processor }) => processor));
  if (processors.length === 0) return beans;
  const planned = new Map(beans.map((bean) => [bean.component, bean]));
  const early = new Set(processors);
  for (const component of early) {
    const bean = planned.get(component);
    for (const needed of bean ? dependenciesOf(bean) : []) early.add(needed);
  }

  const byBean = groupBy(processors, ({ processor }): readonly Component[] => [
    ...new Set(processor?.takes.flatMap((type) => beanIndex.ofType(type))),
  ]);
  return beans.map((bean) => {
    const fitting = byBean.get(bean.component) ?? [];
    if (!early.has(bean.component)) return { ...bean, processors: fitting };
    return { ...bean, skippedProcessors: bean.component.processor ? [] : fitting };
  });
}
