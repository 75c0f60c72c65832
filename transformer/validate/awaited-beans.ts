import { idleAnnotation, missingBean } from '../diagnostics/catalogue.js';
import { asWarning } from '../diagnostics/diagnostic.js';
import { hasType, type Component } from '../model/component.js';
import { routeMethodOf } from '../model/route-beans.js';
import type { Rule } from './rule.js';

/** An interceptor with `@ConditionalOnBean` is not off, or blind to a bean, where the application counts on it. */
export const awaitedBeans: Rule = ({ project, plan, report }) => {
  const waiting = project.components.filter(({ interceptor, onBeans }) => interceptor && onBeans.length > 0);
  const own = plan.beans.map(({ component }) => component);
  const isOfLibrary = ({ class: { module } }: Component): boolean => Boolean(module.isPackage || module.isFromPackage);

  for (const guard of plan.parent ? waiting.filter(isOfLibrary) : [])
    for (const { type } of guard.onBeans.filter(({ name }) => name === undefined))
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
