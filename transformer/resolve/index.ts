import { parsePattern } from '../../runtime/mapping/pattern.js';
import { workingOn } from '../diagnostics/crash.js';
import type { Report } from '../diagnostics/diagnostic.js';
import type { Component } from '../model/component.js';
import type { BuildOptions } from '../model/options.js';
import type { Plan, PlannedRoute, WebPlan } from '../model/plan.js';
import { Scenarios } from '../model/scenarios.js';
import { beansImplementing, planAdapters } from './adapters.js';
import type { ApplicationGroup } from './applications.js';
import { planBean } from './bean.js';
import { planInterceptors } from './interceptors.js';
import { planLifetimes } from './lifetimes.js';
import { createBeanIndex, inOrder } from './bean-index.js';
import { resolveBeanConditions } from './bean-conditions.js';
import { withProcessors } from './processors.js';
import { rank } from './ranking.js';
import { combineRoutes, type RoutingContext } from './routes.js';
import { startOrder } from './start-order.js';
import { withAnnotatedMethods } from './annotated-methods.js';
import { lifecycleOrder } from './lifecycle.js';
import { routeMethodOf } from '../model/route-beans.js';

/** Makes every decision that Spring would make at the start of one application. */
export function resolve(
  application: ApplicationGroup,
  parent: Plan | undefined,
  options: BuildOptions,
  checkedProfiles: Scenarios['checkedProfiles'],
  report: Report,
): Plan {
  const { components: own, beanConditions } = resolveBeanConditions(
    application.components,
    parent?.components ?? [],
    parent?.scenarios.beanConditions ?? new Map(),
  );
  const scenarios = new Scenarios(beanConditions, checkedProfiles);
  const shadowing = new Set(own.filter((bean) => !scenarios.isConditional(bean)).map(({ name }) => name));
  const inherited = parent?.components.filter(({ name }) => !shadowing.has(name)) ?? [];
  const beanIndex = createBeanIndex(own, new Set(inherited));

  const byId = new Map(own.map((bean) => [bean.id, bean]));
  const factoryBeanOf = ({ factory }: Component): Component | undefined =>
    factory && !factory.isStatic ? byId.get(factory.factoryBeanId) : undefined;
  const planned = own.map((owner) =>
    workingOn(owner.location, () => planBean({ owner, beanIndex, scenarios }, factoryBeanOf(owner))),
  );
  const components = [...own, ...inherited];
  const { unordered, ...order } = startOrder(
    withProcessors(withAnnotatedMethods(planned, components), beanIndex),
    scenarios,
  );
  const waiting = [...application.components, ...inherited].filter(({ onBeans }) => onBeans.length > 0);
  const mapped = application.mapsParentControllers ? components : own;
  const guardedPaths = application.entryPoints.flatMap((entryPoint) => entryPoint.guardedPaths);
  return {
    entryPoints: application.entryPoints,
    parent,
    components,
    scenarios,
    ...order,
    ...planLifetimes(order.beans, unordered, parent),
    lifecycle: lifecycleOrder(order.beans),
    ...planWeb(components, mapped, waiting, guardedPaths, { beanIndex, scenarios, options, report }),
  };
}

function planWeb(
  components: readonly Component[],
  mapped: readonly Component[],
  waiting: readonly Component[],
  guardedPaths: readonly string[],
  context: RoutingContext,
): WebPlan {
  const { beanIndex, options, report } = context;
  const combined = mapped.flatMap((component) =>
    workingOn(component.location, () => combineRoutes(component, context)),
  );
  const controllerAdvice = inOrder(components.filter(({ isControllerAdvice }) => isControllerAdvice));
  const defaults = combined.filter(({ handler }) => handler.isDefault);
  const { ranked, possibleTies, contested } = rank(
    combined.filter(({ handler }) => !handler.isDefault),
    options.match,
  );

  const everything = parsePattern('/**');
  const served =
    defaults.length > 0 ? [everything] : ranked.flatMap(({ variants }) => variants.map(({ pattern }) => pattern));
  const interceptorPlan = planInterceptors(
    components,
    served,
    options,
    report,
    guardedPaths.map((path) => parsePattern(path)),
  );
  const routes = ranked.map(({ route, variants }, place) => ({
    contested: contested.has(place),
    interceptors: interceptorPlan.bind(variants, routeMethodOf(route)),
    ...route,
  }));
  return {
    routes,
    fallbacks: defaults.map((route) => ({
      contested: false,
      interceptors: interceptorPlan.bind([{ pattern: everything, declared: everything }], routeMethodOf(route)),
      ...route,
    })),
    possibleTies: possibleTies.map(([a, b]) => [routes[a] as PlannedRoute, routes[b] as PlannedRoute]),
    interceptors: interceptorPlan.interceptors,
    adapters: planAdapters([...new Set([...mapped, ...controllerAdvice])], components, waiting, context),
    controllerAdvice,
    bodyAdvice: beansImplementing('ResponseBodyAdvice', beanIndex),
    views: beansImplementing('View', beanIndex),
    healthIndicators: beansImplementing('HealthIndicator', beanIndex),
    viewResolvers: beansImplementing('ViewResolver', beanIndex),
  };
}
