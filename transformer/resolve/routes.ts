import { DEFAULT_MAX_AGE, mergeSettings, type CorsSettings } from '../../runtime/mapping/cors-rule.js';
import { ambiguousBean, invalidMapping, missingBean } from '../diagnostics/catalogue.js';
import type { Report } from '../diagnostics/diagnostic.js';
import type { Component } from '../model/component.js';
import {
  UNCONDITIONAL,
  type Controller,
  type DeclaredCondition,
  type DeclaredMapping,
  type Handler,
} from '../model/controller.js';
import { groupBy } from '../model/group-by.js';
import type { HandlerMethod } from '../model/handler.js';
import type { BuildOptions } from '../model/options.js';
import type { PlannedCondition, PlannedRoute } from '../model/plan.js';
import { keyOfWanted } from '../model/types.js';
import type { Scenarios } from '../model/scenarios.js';
import { combinePatterns } from './combine-patterns.js';
import { normalizeMapping } from './declared-mapping.js';
import type { BeanIndex } from './bean-index.js';

export interface RoutingContext {
  readonly beanIndex: BeanIndex;
  readonly scenarios: Scenarios;
  readonly options: BuildOptions;
  readonly report: Report;
}

/** A route before it is ranked and its interceptors are bound. */
export type CombinedRoute = Omit<PlannedRoute, 'contested' | 'interceptors'>;

/** Combines each handler's mapping with its class's. A handler with an invalid mapping is reported and left out. */
export function combineRoutes(bean: Component, context: RoutingContext): CombinedRoute[] {
  const { options, report } = context;
  const { controller } = bean;
  const outer = controller?.mapping && normalizeMapping(controller.mapping, options, report);
  if (!controller || (controller.mapping && !outer)) return [];

  return controller.handlers.flatMap((handler): CombinedRoute[] => {
    const declared =
      handler.mapping ?? (handler.isDefault ? undefined : { ...UNCONDITIONAL, location: handler.location });
    const inner = declared && normalizeMapping(declared, options, report);
    const paths = inner ? combinePaths(outer, inner, report) : handler.isDefault ? [] : undefined;
    if (!paths) return [];
    const both = inner ? [outer, inner] : [];
    const union = (key: 'methods' | 'params' | 'headers'): string[] => [
      ...new Set(both.flatMap((mapping) => mapping?.[key] ?? [])),
    ];
    const narrowest = (key: 'consumes' | 'produces'): string[] => [
      ...new Set(both.findLast((mapping) => mapping?.[key].length)?.[key]),
    ];
    const explicitName = both.flatMap((mapping) => mapping?.name || []).join('#');
    return [
      {
        controller: bean,
        handler: options.forms || controller.servesPages ? handler : withoutForms(handler),
        label: `${bean.label}.${handler.method}`,
        location: handler.location,
        name: explicitName || `${bean.label.replace(/\P{Lu}/gu, '')}#${handler.method}`,
        paths,
        methods: union('methods'),
        params: union('params'),
        headers: union('headers'),
        consumes: narrowest('consumes'),
        produces: narrowest('produces'),
        conditions: inner ? combineConditions(bean, [...controller.conditions, ...handler.conditions], context) : [],
        cors: combineCors(controller, handler, union('methods')),
        status: handler.status ?? controller.status,
        bodyLimit: handler.bodyLimit ?? controller.bodyLimit,
      },
    ];
  });
}

function withoutForms(handler: Handler): Handler {
  const restricted = <T extends HandlerMethod>(handlerMethod: T): T => ({
    ...handlerMethod,
    parameters: handlerMethod.parameters.map((one) => (one.source === 'body' ? { formsAreOptIn: true, ...one } : one)),
  });
  return { ...restricted(handler), preconditions: handler.preconditions && restricted(handler.preconditions) };
}

function combinePaths(
  outer: DeclaredMapping | undefined,
  inner: DeclaredMapping,
  report: Report,
): string[] | undefined {
  const orNone = (paths: readonly string[] = []): readonly string[] => (paths.length > 0 ? paths : ['']);
  const combined = new Set<string>();
  for (const ofClass of orNone(outer?.paths)) {
    for (const ofMethod of orNone(inner.paths)) {
      const path = combinePatterns(ofClass, ofMethod);
      if (path === undefined) return void report(invalidMapping.uncombinable(inner.location, ofClass, ofMethod));
      combined.add(path);
    }
  }
  return [...combined];
}

function combineConditions(
  bean: Component,
  all: readonly DeclaredCondition[],
  { beanIndex, scenarios, report }: RoutingContext,
): PlannedCondition[] {
  const byMatcher = groupBy(all, ({ matcher }) => [keyOfWanted(matcher)]);
  return [...byMatcher.values()].flatMap((declared) => {
    const { matcher: type, location } = declared[0] as (typeof declared)[number];
    const beans = beanIndex.ofType(type);
    const [matcher, other] = beans.length > 1 ? beans.filter(({ primary }) => primary) : beans;
    if (matcher && !other) {
      const lacking = scenarios.explore([bean], (has) => has(matcher)).filter(({ outcome }) => !outcome);
      if (lacking.length > 0)
        report(
          missingBean.forAdapter(location, type.text, bean.label),
          lacking.map(({ scenario }) => scenario),
        );
      return { matcher, declared };
    }
    report(
      beans.length === 0
        ? missingBean.forMatcher(location, type.text)
        : ambiguousBean.forMatcher(location, type.text, beans),
    );
    return [];
  });
}

/** As in Spring, a handler's methods and its default `maxAge` count as explicit when a global rule is merged in. */
function combineCors(controller: Controller, handler: Handler, methods: readonly string[]): CorsSettings | undefined {
  if (!controller.cors && !handler.cors) return undefined;
  const merged = mergeSettings(controller.cors?.settings ?? {}, handler.cors?.settings ?? {});
  return {
    ...merged,
    methods: merged.methods ?? (methods.length > 0 ? methods : undefined),
    maxAge: merged.maxAge ?? DEFAULT_MAX_AGE,
  };
}
