import type { Component } from '../model/component.js';
import { groupBy } from '../model/group-by.js';
import {
  collaboratorsOf,
  dependenciesOf,
  isAsyncItself,
  pointsOf,
  type BeanPlan,
  type PlannedBean,
} from '../model/plan.js';

type Lifetimes = Pick<BeanPlan, 'onDemand' | 'reachRequests'>;

/** Computes which beans are created on demand and which can reach the request scope, extending the parent's results. */
export function planLifetimes(
  beans: readonly PlannedBean[],
  unordered: ReadonlySet<Component>,
  parent: Lifetimes | undefined,
): Lifetimes {
  const onDemand = new Map(parent?.onDemand);
  const deferred = beans.filter(({ component }) => component.scope !== 'singleton' || unordered.has(component));
  const inherited = [...onDemand].filter(([, how]) => how === 'async').map(([component]) => component);
  const asynchronous = dependents(
    [...inherited, ...deferred.filter(isAsyncItself).map(({ component }) => component)],
    deferred,
    dependenciesOf,
  );
  for (const { component } of deferred) onDemand.set(component, asynchronous.has(component) ? 'async' : 'sync');

  const injectedWith = (kind: string): Component[] =>
    beans
      .filter((bean) => pointsOf(bean).some(({ point }) => point.containerValue?.kind === kind))
      .map(({ component }) => component);
  const scoped = deferred.map(({ component }) => component).filter(({ scope }) => scope === 'request');
  const sources = [...(parent?.reachRequests ?? []), ...scoped, ...injectedWith('exchange'), ...injectedWith('logger')];
  // A bean that is injected with the application can get any other bean from it.
  return {
    onDemand,
    reachRequests: dependents(
      sources.length > 0 ? [...sources, ...injectedWith('application')] : [],
      beans,
      collaboratorsOf,
    ),
  };
}

/** `sources`, and those of `beans` that depend on one, directly or not. */
function dependents(
  sources: readonly Component[],
  beans: readonly PlannedBean[],
  edgesOf: (bean: PlannedBean) => readonly Component[],
): Set<Component> {
  const found = new Set(sources);
  const users = groupBy(sources.length > 0 ? beans : [], (bean) => edgesOf(bean));
  for (const component of found) for (const user of users.get(component) ?? []) found.add(user.component);
  return found;
}
