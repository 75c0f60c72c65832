import { scopeMismatch } from '../diagnostics/catalogue.js';
import type { Component } from '../model/component.js';
import { beansIn, dependenciesOf, plannedBeansOf, pointsOf, type PlannedBean } from '../model/plan.js';
import { extensionType, fits } from '../model/types.js';
import type { Rule } from './rule.js';

const AT_START = [
  'Converter',
  'ArgumentResolver',
  'ResultHandler',
  'MessageConverter',
  'View',
  'ViewResolver',
  'RequestMatcher',
  'HealthIndicator',
  'BeanPostProcessor',
];

/** Nothing that outlives a request holds a request bean or an Exchange, directly or through prototypes. */
export const scopes: Rule = ({ plan, report }) => {
  if (plan.reachRequests.size === 0) return;
  const planned = plannedBeansOf(plan);
  const takesExchange = (bean: PlannedBean): boolean =>
    pointsOf(bean).some(({ point }) => point.containerValue?.kind === 'exchange' && !point.provider);

  /** The dependency path from `start` to something that belongs to a request, if there is one. */
  function pathToRequest(start: Component): Component[] | undefined {
    const paths = new Map([[start, [start]]]);
    for (const [component, path] of paths) {
      const bean = planned.get(component) as PlannedBean;
      if (component.scope === 'request' || (component.scope === 'prototype' && takesExchange(bean))) return path;
      if (component.scope === 'prototype')
        for (const next of dependenciesOf(bean)) if (!paths.has(next)) paths.set(next, [...path, next]);
    }
    return undefined;
  }

  for (const bean of plan.beans.filter(({ component }) => plan.reachRequests.has(component))) {
    const { component, factoryBean } = bean;
    if (component.scope === 'request' || component.scope === 'prototype') {
      const role = roleOf(component);
      if (role && pathToRequest(component))
        report(scopeMismatch.role(component.location, component, role), plan.scenarios.having([component]));
      continue;
    }
    if (factoryBean && pathToRequest(factoryBean))
      report(scopeMismatch.holder(component.location, component, factoryBean), plan.scenarios.having([component]));
    for (const resolved of pointsOf(bean).filter(({ point }) => !point.provider)) {
      const { point } = resolved;
      const paths = point.containerValue?.kind === 'exchange' ? [[]] : beansIn(resolved).map(pathToRequest);
      for (const path of paths.filter((found) => found !== undefined)) {
        const chain = [component, ...path];
        report(
          scopeMismatch.held(point.location, point, chain, chain.at(-1)?.scope !== 'request'),
          plan.scenarios.having(chain),
        );
      }
    }
  }
};

function roleOf({ interceptor, types }: Component): string | undefined {
  const name = AT_START.find((one) => extensionType(one).parts.every((part) => types.some((type) => fits(type, part))));
  return interceptor ? 'an interceptor' : name && `${/^[AEIOU]/.test(name) ? 'an' : 'a'} ${name}`;
}
