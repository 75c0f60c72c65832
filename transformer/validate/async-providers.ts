import { asyncBean } from '../diagnostics/catalogue.js';
import type { Component } from '../model/component.js';
import { beansIn, dependenciesOf, isAsyncItself, plannedBeansOf, pointsOf, type PlannedBean } from '../model/plan.js';
import type { Rule } from './rule.js';

/** A synchronous provider or lookup may only return beans that exist already, or can be created synchronously. */
export const asyncProviders: Rule = ({ plan, report }) => {
  const isSlow = (component: Component): boolean => plan.onDemand.get(component) === 'async';
  if (plan.onDemand.size === 0) return;
  const planned = plannedBeansOf(plan);

  function wayToAwait(start: Component): Component[] {
    const way = new Set([start]);
    for (const component of way) {
      const bean = planned.get(component) as PlannedBean;
      if (!isAsyncItself(bean))
        way.add(dependenciesOf(bean).find((next) => isSlow(next) && !way.has(next)) ?? component);
    }
    return [...way];
  }

  for (const bean of plan.beans) {
    for (const filled of pointsOf(bean).filter(({ point }) => point.provider?.isAsync === false)) {
      for (const target of beansIn(filled).filter(isSlow)) {
        report(
          asyncBean.provided(filled.point.location, bean.component, filled.point, wayToAwait(target)),
          plan.scenarios.having([bean.component, target]),
        );
      }
    }
  }
};
