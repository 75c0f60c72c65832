import { idleAnnotation, idleExtension, idleInterceptor } from '../diagnostics/catalogue.js';
import { asWarning, type Report } from '../diagnostics/diagnostic.js';
import type { AnnotationType, AnnotationUse } from '../model/annotation.js';
import { pointsOfComponent, type Component } from '../model/component.js';
import type { Plan } from '../model/plan.js';
import { routeMethodOf } from '../model/route-beans.js';
import { reportUnread } from './unread-annotations.js';

/** Each annotation on a bean reaches an aspect, a method list or a request, in some application. And each aspect advises something. */
export function idleAnnotations(plans: readonly Plan[], report: Report): void {
  const components = [...new Set(plans.flatMap((plan) => plan.components))];
  const planned = plans.flatMap(({ beans }) => beans);
  const advice = planned.flatMap(({ advisedMethods }) => advisedMethods).flatMap((method) => method.advice);
  const listed = planned.flatMap(({ methodLists }) => [...methodLists.values()].flat());
  const selectors = (interceptor: Component['interceptor']): AnnotationType[] =>
    interceptor ? [...interceptor.on, ...interceptor.unless] : [];
  const selecting = new Set(components.flatMap(({ interceptor }) => selectors(interceptor)).map(({ key }) => key));
  const isForHandlers = ({ key, isReadAtRunTime }: AnnotationType): boolean => isReadAtRunTime || selecting.has(key);

  const woven = new Set([...advice, ...listed].map(({ annotation }) => annotation.use));
  const overriding = components.flatMap(({ methods }) =>
    methods.flatMap(({ annotations }) => annotations.filter((one) => one.overrides)),
  );
  const effective = new Set([...woven, ...overriding.map(({ use }) => use)]);
  const routes = plans.flatMap((plan) => [...plan.routes, ...plan.fallbacks].map((route) => ({ plan, route })));
  for (const { plan, route } of routes) {
    const own = new Set(plan.interceptors.flatMap(({ bean }) => selectors(bean.interceptor)).map(({ key }) => key));
    for (const { use } of routeMethodOf(route)?.annotations ?? [])
      if (use.type.isReadAtRunTime || own.has(use.type.key)) effective.add(use);
  }

  for (const { plan, route } of routes)
    for (const annotation of routeMethodOf(route)?.annotations ?? [])
      if (!woven.has(annotation.use)) reportUnread(plan, route, annotation, report);

  function userOf({ key }: AnnotationType): Component | undefined {
    const takesList = (bean: Component): boolean =>
      pointsOfComponent(bean).some(
        ({ containerValue: value }) => value?.kind === 'methods' && value.annotation.key === key,
      );
    return components.find((bean) => bean.aspect?.annotation.key === key || takesList(bean));
  }

  function reportIdle({ type, location, isOnClass }: AnnotationUse, bean: Component, method: string): void {
    const where = isOnClass ? bean.label : `${bean.label}.${method}`;
    const user =
      userOf(type) ??
      (bean.controller &&
        components.find(({ interceptor }) => selectors(interceptor).some(({ key }) => key === type.key)));
    const isHandler = bean.controller?.handlers.some((handler) => handler.method === method);
    if (user && (isHandler || !user.interceptor))
      report(idleAnnotation.outOfReach(location, type.name, where, user.label));
    else if (isForHandlers(type)) report(idleAnnotation.noHandler(location, type.name, where));
    else if (type.isUnlisted) report(idleAnnotation.unlisted(location, type.name));
    else report(asWarning(idleAnnotation.unused(location, type.name)));
  }

  for (const bean of components) {
    for (const { name, annotations } of bean.methods) {
      for (const { use } of annotations) {
        // A class's annotation may be overridden on each of its handlers, and so be left only on other methods.
        const isOverridden = use.isOnClass && bean.controller !== undefined && isForHandlers(use.type);
        if (!effective.has(use) && !isOverridden) reportIdle(use, bean, name);
        effective.add(use);
      }
    }
  }

  const advising = new Set(advice.map(({ aspect }) => aspect));
  const bound = new Set(routes.flatMap(({ route }) => route.interceptors.map(({ interceptor }) => interceptor.bean)));
  for (const bean of components) {
    const { aspect, interceptor, label } = bean;
    if (aspect && !advising.has(bean)) {
      const { name } = aspect.annotation;
      report(
        idleExtension.unused(
          aspect.location,
          label,
          'an aspect',
          `no bean has @${name}`,
          `Put @${name} on a bean's method, or remove the aspect.`,
        ),
      );
    }
    if (interceptor && selectors(interceptor).length > 0 && !bound.has(bean))
      report(
        idleInterceptor.noHandler(
          interceptor.location,
          label,
          interceptor.on.map(({ name }) => name),
        ),
      );
  }
}
