import { parsePattern } from '../../runtime/mapping/pattern.js';
import { workingOn } from '../diagnostics/crash.js';
import type { Report } from '../diagnostics/diagnostic.js';
import type { Component } from '../model/component.js';
import type { BuildOptions } from '../model/options.js';
import type { Plan, PlannedRoute, WebPlan } from '../model/plan.js';
import { Worlds } from '../model/worlds.js';
import { beansThatAre, planAdapters } from './adapters.js';
import type { Application } from './applications.js';
import { planBean } from './bean.js';
import { planInterceptors } from './interceptors.js';
import { planLifetimes } from './lifetimes.js';
import { createPool, inOrder } from './pool.js';
import { settlePresence } from './presence.js';
import { withProcessors } from './processors.js';
import { rank } from './ranking.js';
import { combineRoutes, type Context } from './routes.js';
import { startOrder } from './start-order.js';

/** Makes every decision that Spring would make at the start of one application. */
export function resolve(
  application: Application,
  parent: Plan | undefined,
  options: BuildOptions,
  proved: Worlds['proved'],
  report: Report,
): Plan {
  const { components: own, presence } = settlePresence(
    application.components,
    parent?.components ?? [],
    parent?.worlds.presence ?? new Map(),
  );
  const worlds = new Worlds(presence, proved);
  const shadowing = new Set(own.filter((bean) => !worlds.isConditional(bean)).map(({ name }) => name));
  const inherited = parent?.components.filter(({ name }) => !shadowing.has(name)) ?? [];
  const pool = createPool(own, new Set(inherited));

  const byId = new Map(own.map((bean) => [bean.id, bean]));
  const holderOf = ({ factory }: Component): Component | undefined =>
    factory && !factory.isStatic ? byId.get(factory.holder) : undefined;
  const planned = own.map((owner) =>
    workingOn(owner.location, () => planBean({ owner, pool, worlds }, holderOf(owner))),
  );
  const { unordered, ...order } = startOrder(withProcessors(planned, pool), worlds);
  const components = [...own, ...inherited];
  const mapped = application.mapsParentControllers ? components : own;
  return {
    entries: application.entries,
    parent,
    components,
    worlds,
    ...order,
    ...planLifetimes(order.beans, unordered, parent),
    ...planWeb(components, mapped, { pool, worlds, options, report }),
  };
}

function planWeb(components: readonly Component[], mapped: readonly Component[], context: Context): WebPlan {
  const { pool, worlds, options, report } = context;
  const combined = mapped.flatMap((component) =>
    workingOn(component.location, () => combineRoutes(component, context)),
  );
  const advice = inOrder(components.filter(({ isAdvice }) => isAdvice));
  const defaults = combined.filter(({ handler }) => handler.isDefault);
  const { ranked, rivals, contested } = rank(
    combined.filter(({ handler }) => !handler.isDefault),
    options.match,
  );

  const everything = parsePattern('/**');
  const served =
    defaults.length > 0 ? [everything] : ranked.flatMap(({ variants }) => variants.map(({ pattern }) => pattern));
  const interception = planInterceptors(components, served, options, report);
  const routes = ranked.map(({ route, variants }, place) => ({
    contested: contested.has(place),
    interceptors: interception.bind(variants),
    ...route,
  }));
  return {
    routes,
    fallbacks: defaults.map((route) => ({
      contested: false,
      interceptors: interception.bind([{ pattern: everything, declared: everything }]),
      ...route,
    })),
    rivals: rivals.map(([a, b]) => [routes[a] as PlannedRoute, routes[b] as PlannedRoute]),
    interceptors: interception.interceptors,
    adapters: planAdapters([...new Set([...mapped, ...advice])], pool, worlds, report),
    advice,
    views: beansThatAre('View', pool),
    healthIndicators: beansThatAre('HealthIndicator', pool),
    viewResolvers: beansThatAre('ViewResolver', pool),
  };
}
