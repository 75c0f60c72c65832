import type { Component } from '../../../../../transformer/model/component.js';
import { groupBy } from '../../../../../transformer/model/group-by.js';
import type { Plan } from '../../../../../transformer/model/plan.js';
import { beansUsedByRoute } from '../../../../../transformer/model/route-beans.js';
import { beansOf, needsOf } from './needs.js';
import { conditionOf } from './presence.js';
import type { Subject } from './subject.js';

export interface BeanEntry {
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
  /** What Prewire itself calls it for. */
  readonly roles: readonly Role[];
  readonly usedBy: readonly string[];
  /** It has no role, and no bean needs it. The build cannot see an `app.get`. */
  readonly unused: boolean;
}

export type Role = 'controller' | 'interceptor' | 'advice' | 'extension' | 'processor' | 'configuration' | 'lifecycle';

export const listBeans = (subject: Subject): BeanEntry[] => beansOf(subject).map(beanDescriber(subject));

/** Works out who uses whom once, for all the beans that are then described. */
export function beanDescriber(subject: Subject): (bean: Component) => BeanEntry {
  const { plan } = subject;
  const family = subject.applications.filter((other) => descendsFrom(other, plan));
  const users = groupBy(
    family.flatMap((member) => needsOf({ ...subject, plan: member })),
    ({ to }) => [to],
  );
  const extensions = new Set(family.flatMap(extensionsOf));
  const holders = new Set(plan.components.map(({ factory }) => factory?.factoryBeanId));
  const inherited = new Set(plan.parent?.components);

  return (bean) => {
    const roles = rolesOf(bean, extensions.has(bean), holders.has(bean.id));
    const usedBy = [...new Set(users.get(bean)?.map(({ from }) => from))].map(({ name }) => name);
    return {
      name: bean.name,
      declaration: bean.label,
      location: bean.location.label,
      scope: bean.scope,
      primary: bean.primary,
      inherited: inherited.has(bean),
      when: conditionOf(subject, bean),
      roles,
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

function rolesOf(bean: Component, isExtension: boolean, isHolder: boolean): Role[] {
  const has: Record<Role, unknown> = {
    controller: bean.controller,
    interceptor: bean.interceptor,
    advice: bean.isControllerAdvice,
    extension: isExtension,
    processor: bean.processor,
    configuration: isHolder,
    // Any other bean is made only if something asks for it, so its callbacks alone do nothing.
    lifecycle: bean.scope === 'singleton' && bean.init.length + bean.destroy.length > 0,
  };
  return (Object.keys(has) as Role[]).filter((role) => has[role]);
}
