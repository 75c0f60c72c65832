import { scopeMismatch } from '../diagnostics/catalogue.js';
import { isOfLibrary, type Component } from '../model/component.js';
import { beansIn, plannedBeansOf, pointsOf } from '../model/plan.js';
import { extensionType, fits } from '../model/types.js';
import type { Rule } from './rule.js';
import { pathToRequest } from '../model/request-bound.js';

const AT_START = [
  'Converter',
  'ArgumentResolver',
  'ResultHandler',
  'ResponseBodyAdvice',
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

  for (const bean of plan.beans.filter(({ component }) => plan.reachRequests.has(component))) {
    const { component, factoryBean } = bean;
    if (component.scope === 'request' || component.scope === 'prototype') {
      const role = roleOf(component);
      if (role && pathToRequest(planned, component))
        report(scopeMismatch.role(component.location, component, role), plan.scenarios.having([component]));
      continue;
    }
    if (factoryBean && pathToRequest(planned, factoryBean))
      report(scopeMismatch.holder(component.location, component, factoryBean), plan.scenarios.having([component]));
    for (const resolved of pointsOf(bean).filter(({ point }) => !point.provider)) {
      const { point } = resolved;
      const paths =
        point.containerValue?.kind === 'exchange' ? [[]] : beansIn(resolved).map((one) => pathToRequest(planned, one));
      for (const path of paths.filter((found) => found !== undefined)) {
        const chain = [component, ...path];
        const [held] = path;
        report(
          held && isOfLibrary(component) && !isOfLibrary(held)
            ? scopeMismatch.heldByLibrary(held.location, held, point.type.text)
            : scopeMismatch.held(point.location, point, chain, chain.at(-1)?.scope !== 'request'),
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

/** A `Lifecycle` bean is started once, so there must be only one of it. */
export const lifecycleScopes: Rule = ({ plan, report }) => {
  for (const bean of plan.lifecycle)
    if (bean.scope === 'prototype' || bean.scope === 'request')
      report(scopeMismatch.lifecycle(bean.location, bean), plan.scenarios.having([bean]));
};
