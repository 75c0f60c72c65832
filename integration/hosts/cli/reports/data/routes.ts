import type { CorsSettings } from '../../../../../runtime/mapping/cors-rule.js';
import { builtInConditions, type MappingFields } from '../../../../../runtime/mapping/fields.js';
import { literal } from '../../../../../transformer/emit/code/syntax.js';
import type { BoundInterceptor, PlannedCondition, PlannedRoute } from '../../../../../transformer/model/plan.js';
import { casesOf, conditionOf, mayExist } from './presence.js';
import { findBeans, type Subject } from './subject.js';

export interface RouteEntry extends MappingFields {
  readonly handler: string;
  readonly name: string;
  readonly location: string;
  /** It is the `@DefaultHandler`. */
  readonly fallback: boolean;
  readonly customConditions: readonly string[];
  /** When its controller exists. Unset if it always does. */
  readonly when: string | undefined;
  /** In the order in which they run. */
  readonly interceptors: readonly InterceptorEntry[];
  readonly cors: CorsSettings | undefined;
}

export interface InterceptorEntry {
  readonly name: string;
  readonly paths: 'all' | 'some';
  readonly when: string | undefined;
}

export interface UnguardedRoute extends RouteEntry {
  /** `conditionally`: on all paths, but only under some profiles or settings. */
  readonly guarded: 'never' | 'some-paths' | 'conditionally';
}

/** The routes that can exist: best first, and then the fallbacks. */
export function routesOf(subject: Subject): PlannedRoute[] {
  const { routes, fallbacks } = subject.plan;
  return [...routes, ...fallbacks].filter(({ controller }) => mayExist(subject, controller));
}

export const interceptorsOf = (subject: Subject, route: PlannedRoute): BoundInterceptor[] =>
  route.interceptors.filter(({ interceptor }) => mayExist(subject, route.controller, interceptor.bean));

export const describeCustom = ({ matcher, declared }: PlannedCondition): string =>
  `${matcher.label}(${declared.map(({ value }) => literal(value)).join(', ')})`;

/** `GET,POST /a /b`. */
export const describeMapping = ({ methods, paths }: Pick<RouteEntry, 'methods' | 'paths'>): string =>
  paths.length === 0 ? '(any other request)' : `${methods.join() || 'ANY'} ${paths.join(' ')}`;

export function entryOf(subject: Subject, route: PlannedRoute): RouteEntry {
  const { label, name, location, methods, paths, cors } = route;
  return {
    handler: label,
    name,
    location: location.label,
    fallback: route.handler.isDefault,
    methods,
    paths,
    ...builtInConditions((key) => route[key]),
    customConditions: route.conditions.map(describeCustom),
    when: conditionOf(subject, route.controller),
    interceptors: interceptorsOf(subject, route).map(({ interceptor: { bean }, always }) => ({
      name: bean.name,
      paths: always ? 'all' : 'some',
      when: conditionOf(subject, bean),
    })),
    cors,
  };
}

export const listRoutes = (subject: Subject): RouteEntry[] => routesOf(subject).map((route) => entryOf(subject, route));

/** The routes for which the build cannot prove that a `preHandle` runs. If `names` has any, only those count. */
export function listUnguarded(subject: Subject, names: readonly string[]): UnguardedRoute[] {
  const all = subject.plan.interceptors.map(({ bean }) => bean);
  const named = names.length > 0 ? names.flatMap((name) => findBeans(name, all, 'interceptor')) : all;
  const guards = named.filter(({ interceptor }) => interceptor?.hasPreHandle);
  return routesOf(subject).flatMap((route): UnguardedRoute[] => {
    const bound = interceptorsOf(subject, route).filter(({ interceptor }) => guards.includes(interceptor.bean));
    const onAllPaths = bound.filter(({ always }) => always).map(({ interceptor }) => interceptor.bean);
    if (casesOf(subject, [route.controller], (has) => onAllPaths.some(has)).every(({ outcome }) => outcome)) return [];
    const guarded = onAllPaths.length > 0 ? 'conditionally' : bound.length > 0 ? 'some-paths' : 'never';
    return [{ ...entryOf(subject, route), guarded }];
  });
}
