import { idleAnnotation, idleExtension, idleInterceptor, missingBean } from '../diagnostics/catalogue.js';
import { asWarning, type Report } from '../diagnostics/diagnostic.js';
import { hasType, isOfLibrary } from '../model/component.js';
import { ANYONE } from '../model/controller.js';
import type { Project } from '../model/project.js';
import { routeMethodOf } from '../model/route-beans.js';
import type { Rule } from './rule.js';

/** A bean with `@ConditionalOnBean` is not off, or blind to a bean, where the application counts on it. */
export const awaitedBeans: Rule = ({ project, plan, report }) => {
  const waiting = project.components.filter(({ onBeans }) => onBeans.length > 0);
  const own = plan.beans.map(({ component }) => component);

  for (const { onBeans } of plan.parent ? waiting.filter(isOfLibrary) : [])
    for (const { type } of onBeans.filter(({ name }) => name === undefined))
      for (const bean of own.filter((one) => hasType(one, type)))
        report(missingBean.inChild(bean.location, bean.label, type.text));

  for (const { interceptor, onBeans } of waiting.filter((bean) => !plan.components.includes(bean))) {
    const query = onBeans.find(
      ({ type, name }) => name === undefined && !plan.components.some((one) => hasType(one, type)),
    );
    for (const route of query ? plan.routes : [])
      for (const { use } of routeMethodOf(route)?.annotations ?? [])
        if (query && interceptor?.unless.some(({ key }) => key === use.type.key))
          report(asWarning(idleAnnotation.nothingToExempt(use.location, use.type.name, query.type.text)));
  }
};

/** A guard with `@ConditionalOnBean` is not off under some profiles or settings, where its routes would be open. */
export const conditionalGuards: Rule = ({ plan, report }) => {
  for (const { bean } of plan.interceptors) {
    const [query] = bean.onBeans.filter(({ name }) => name === undefined);
    const awaited = query && plan.components.find((one) => hasType(one, query.type));
    if (!query || !awaited || (bean.interceptor?.access ?? ANYONE) === ANYONE) continue;
    const routes = [...plan.routes, ...plan.fallbacks].filter(({ interceptors }) =>
      interceptors.some(({ interceptor }) => interceptor.bean === bean),
    );
    const open = [...new Set(routes.map(({ controller }) => controller))].flatMap((controller) =>
      plan.scenarios
        .explore([controller], (has) => has(bean))
        .flatMap(({ outcome, scenario }) => (outcome ? [] : [scenario])),
    );
    if (open.length > 0) report(idleInterceptor.sometimesOff(awaited.location, query.type.text), open);
  }
};

/** A bean that would switch an interceptor on is in some application. */
export function unscannedBeans(
  { components }: Project,
  applications: readonly Pick<Project, 'components'>[],
  report: Report,
): void {
  const queries = components.flatMap(({ interceptor, onBeans }) => (interceptor ? onBeans : []));
  for (const { type } of queries.filter(({ name }) => name === undefined))
    for (const bean of components.filter(
      (one) => hasType(one, type) && !applications.some((app) => app.components.includes(one)),
    ))
      report(idleExtension.notScanned(bean.location, bean.label, type.text));
}
