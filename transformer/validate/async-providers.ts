import { asyncBean } from '../diagnostics/catalogue.js';
import type { Component } from '../model/component.js';
import { beansIn, dependenciesOf, isAsyncItself, plannedBeansOf, pointsOf, type PlannedBean } from '../model/plan.js';
import type { Rule } from './rule.js';

/** A synchronous provider or lookup may only return beans that exist already, or can be created synchronously. */
export const asyncProviders: Rule = ({ plan, report }) => {
  const isAsync = (component: Component): boolean => plan.onDemand.get(component) === 'async';
  if (plan.onDemand.size === 0) return;
  const planned = plannedBeansOf(plan);

  function pathToAwait(start: Component): Component[] {
    const path = new Set([start]);
    for (const component of path) {
      const bean = planned.get(component) as PlannedBean;
      if (!isAsyncItself(bean))
        path.add(dependenciesOf(bean).find((next) => isAsync(next) && !path.has(next)) ?? component);
    }
    return [...path];
  }

  for (const bean of plan.beans) {
    for (const resolved of pointsOf(bean).filter(({ point }) => point.provider?.isAsync === false)) {
      for (const target of beansIn(resolved).filter(isAsync)) {
        report(
          asyncBean.provided(resolved.point.location, bean.component, resolved.point, pathToAwait(target)),
          plan.scenarios.having([bean.component, target]),
        );
      }
    }
  }
};
