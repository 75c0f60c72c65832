import type { Component } from '../model/component.js';
import { dependenciesOf, type PlannedBean } from '../model/plan.js';
import { declaredByPrewire } from '../model/types.js';
import { inOrder } from './bean-index.js';

/** The `Lifecycle` beans in the order of starting: by `@Order`, except that, as in Spring, a bean's dependencies go first. */
export function lifecycleOrder(beans: readonly PlannedBean[]): Component[] {
  const isLifecycle = ({ types }: Component): boolean =>
    types.some(({ declaration }) => declaration === declaredByPrewire('Lifecycle'));
  const wanted = inOrder(beans.map(({ component }) => component).filter(isLifecycle));
  if (wanted.length < 2) return wanted;
  const unvisited = new Map(beans.map((bean) => [bean.component, bean]));
  const ordered: Component[] = [];
  // A chain of dependencies may be too long for recursion.
  const pending = wanted.toReversed().map((component) => ({ component, isExpanded: false }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { component, isExpanded } = next;
    const bean = unvisited.get(component);
    if (isExpanded && isLifecycle(component)) ordered.push(component);
    if (isExpanded || !bean) continue;
    unvisited.delete(component);
    const dependencies = inOrder(dependenciesOf(bean)).toReversed();
    pending.push(
      { component, isExpanded: true },
      ...dependencies.map((one) => ({ component: one, isExpanded: false })),
    );
  }
  return ordered;
}
