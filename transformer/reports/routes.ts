import type { CorsSettings } from '../../runtime/mapping/cors-rule.js';
import { builtInConditions, type MappingFields } from '../../runtime/mapping/fields.js';
import { accessOf, isGuard } from '../emit/access.js';
import { literal } from '../emit/code/syntax.js';
import { plannedBeansOf, type BoundInterceptor, type PlannedCondition, type PlannedRoute } from '../model/plan.js';
import { exploreScenarios, conditionOf, mayExist } from './conditions.js';
import { findBeans, type ReportContext } from './context.js';
import { routeMethodOf } from '../model/route-beans.js';
import { describeMethod, type MethodSummary } from './methods.js';

export interface RouteSummary extends MappingFields, Omit<MethodSummary, 'name'> {
  readonly handler: string;
  readonly name: string;
  readonly location: string;
  /** It is the `@DefaultHandler`. */
  readonly fallback: boolean;
  readonly customConditions: readonly string[];
  /** When its controller exists. Unset if it always does. */
  readonly when: string | undefined;
  /** What a caller must be, all of it, as its interceptors and annotations state that. Empty if none does. */
  readonly access: readonly string[];
  /** In the order in which they run. */
  readonly interceptors: readonly InterceptorSummary[];
  readonly cors: CorsSettings | undefined;
}

export interface InterceptorSummary {
  readonly name: string;
  readonly paths: 'all' | 'some';
  readonly when: string | undefined;
}

export interface UnguardedRoute extends RouteSummary {
  /** `conditionally`: on all paths, but only under some profiles or settings. */
  readonly guarded: 'never' | 'some-paths' | 'conditionally';
}

/** The routes that can exist: best first, and then the fallbacks. */
export function routesOf(context: ReportContext): PlannedRoute[] {
  const { routes, fallbacks } = context.plan;
  return [...routes, ...fallbacks].filter(({ controller }) => mayExist(context, controller));
}

export const interceptorsOf = (context: ReportContext, route: PlannedRoute): BoundInterceptor[] =>
  route.interceptors.filter(({ interceptor }) => mayExist(context, route.controller, interceptor.bean));

export const describeCustom = ({ matcher, declared }: PlannedCondition): string =>
  `${matcher.label}(${declared.map(({ value }) => literal(value)).join(', ')})`;

export function summaryOf(context: ReportContext, route: PlannedRoute): RouteSummary {
  const { label, name, location, methods, paths, cors } = route;
  const method = routeMethodOf(route);
  const { annotations = [], aspects = [] } = method
    ? describeMethod(context, plannedBeansOf(context.plan).get(route.controller), method)
    : {};
  return {
    handler: label,
    name,
    location: location.label,
    fallback: route.handler.isDefault,
    methods,
    paths,
    ...builtInConditions((key) => route[key]),
    customConditions: route.conditions.map(describeCustom),
    when: conditionOf(context, route.controller),
    access: accessOf(context.plan, interceptorsOf(context, route), method),
    interceptors: interceptorsOf(context, route).map(({ interceptor: { bean }, always }) => ({
      name: bean.name,
      paths: always ? 'all' : 'some',
      when: conditionOf(context, bean),
    })),
    annotations,
    aspects,
    cors,
  };
}

export const listRoutes = (context: ReportContext): RouteSummary[] =>
  routesOf(context).map((route) => summaryOf(context, route));

/** The routes for which the build cannot prove that a `preHandle` runs. If `names` has any, only those count. */
export function listUnguarded(context: ReportContext, names: readonly string[]): UnguardedRoute[] {
  const all = context.plan.interceptors.map(({ bean }) => bean);
  const named = names.length > 0 ? names.flatMap((name) => findBeans(name, all, 'interceptor')) : all;
  const guards = named.filter(isGuard);
  return routesOf(context).flatMap((route): UnguardedRoute[] => {
    const bound = interceptorsOf(context, route).filter(({ interceptor }) => guards.includes(interceptor.bean));
    const onAllPaths = bound.filter(({ always }) => always).map(({ interceptor }) => interceptor.bean);
    if (exploreScenarios(context, [route.controller], (has) => onAllPaths.some(has)).every(({ outcome }) => outcome))
      return [];
    const guarded = onAllPaths.length > 0 ? 'conditionally' : bound.length > 0 ? 'some-paths' : 'never';
    return [{ ...summaryOf(context, route), guarded }];
  });
}
