import type { Component } from './component.js';
import { dependenciesOf, pointsOf, type PlannedBean } from './plan.js';

const takesExchange = (bean: PlannedBean): boolean =>
  pointsOf(bean).some(({ point }) => point.containerValue?.kind === 'exchange' && !point.provider);

/** If `start` can be obtained only during a request: the chain of dependencies from it to the bean that causes that. */
export function pathToRequest(planned: ReadonlyMap<Component, PlannedBean>, start: Component): Component[] | undefined {
  const paths = new Map([[start, [start]]]);
  for (const [component, path] of paths) {
    const bean = planned.get(component) as PlannedBean;
    if (component.scope === 'request' || (component.scope === 'prototype' && takesExchange(bean))) return path;
    if (component.scope === 'prototype')
      for (const next of dependenciesOf(bean)) if (!paths.has(next)) paths.set(next, [...path, next]);
  }
  return undefined;
}
