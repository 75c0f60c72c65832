import type { Component } from '../model/component.js';
import { groupBy } from '../model/group-by.js';
import { plannedBeansOf, type Plan } from '../model/plan.js';
import { beansUsedByRoute } from '../model/route-beans.js';
import { beansOf, dependenciesOf } from './dependencies.js';
import { conditionOf } from './conditions.js';
import type { ReportContext } from './context.js';
import { describeMethod, type MethodSummary } from './methods.js';

export interface BeanSummary {
  readonly name: string;
  /** `Class`, or `Class.method`. */
  readonly declaration: string;
  readonly location: string;
  readonly scope: Component['scope'];
  readonly primary: boolean;
  /** It belongs to a parent application. */
  readonly inherited: boolean;
  /** When it exists. Unset if it always does. */
  readonly when: string | undefined;
  /** The roles in which Prewire itself calls it. */
  readonly roles: readonly BeanRole[];
  /** Those that have annotations. */
  readonly methods: readonly MethodSummary[];
  readonly usedBy: readonly string[];
  /** It has no role, and no bean needs it. The build cannot see an `app.get`. */
  readonly unused: boolean;
}

export type BeanRole =
  'controller' | 'interceptor' | 'aspect' | 'advice' | 'extension' | 'processor' | 'configuration' | 'lifecycle';

export const listBeans = (context: ReportContext): BeanSummary[] => beansOf(context).map(beanDescriber(context));

/** Computes the dependents of all beans once, and returns a function that describes one bean. */
export function beanDescriber(context: ReportContext): (bean: Component) => BeanSummary {
  const { plan } = context;
  const descendants = context.applications.filter((other) => descendsFrom(other, plan));
  const users = groupBy(
    descendants.flatMap((member) => dependenciesOf({ ...context, plan: member })),
    ({ to }) => [to],
  );
  const extensions = new Set(descendants.flatMap(extensionsOf));
  const factoryBeans = new Set(plan.components.map(({ factory }) => factory?.factoryBeanId));
  const inherited = new Set(plan.parent?.components);
  const planned = plannedBeansOf(plan);
  const started = new Set(context.applications.flatMap(({ lifecycle }) => lifecycle));

  return (bean) => {
    const roles = rolesOf(bean, {
      extension: extensions.has(bean),
      configuration: factoryBeans.has(bean.id),
      lifecycle: started.has(bean),
    });
    const usedBy = [...new Set(users.get(bean)?.map(({ from }) => from))].map(({ name }) => name);
    return {
      name: bean.name,
      declaration: bean.label,
      location: bean.location.label,
      scope: bean.scope,
      primary: bean.primary,
      inherited: inherited.has(bean),
      when: conditionOf(context, bean),
      roles,
      methods: bean.methods.map((method) => describeMethod(context, planned.get(bean), method)),
      usedBy,
      // An inherited bean may serve the parent's other children, which this report does not cover.
      unused: roles.length + usedBy.length === 0 && !inherited.has(bean),
    };
  };
}

const descendsFrom = (plan: Plan | undefined, ancestor: Plan): boolean =>
  plan !== undefined && (plan === ancestor || descendsFrom(plan.parent, ancestor));

/** The health indicators, and the matchers, converters, resolvers, result handlers and views that some route calls. */
const extensionsOf = (plan: Plan): Component[] => [
  ...plan.healthIndicators,
  ...[...plan.routes, ...plan.fallbacks]
    .flatMap((route) => [...beansUsedByRoute(plan, route), ...route.conditions.map(({ matcher }) => matcher)])
    .filter(({ controller, isControllerAdvice }) => !controller && !isControllerAdvice),
];

function rolesOf(bean: Component, inPlan: Record<'extension' | 'configuration' | 'lifecycle', boolean>): BeanRole[] {
  const has: Record<BeanRole, unknown> = {
    controller: bean.controller,
    interceptor: bean.interceptor,
    aspect: bean.aspect,
    advice: bean.isControllerAdvice,
    extension: inPlan.extension,
    processor: bean.processor,
    configuration: inPlan.configuration,
    // A bean of another scope is created only on demand, so its callbacks alone do not make it used.
    lifecycle: inPlan.lifecycle || (bean.scope === 'singleton' && bean.init.length + bean.destroy.length > 0),
  };
  return (Object.keys(has) as BeanRole[]).filter((role) => has[role]);
}
