import { idleAnnotation } from '../diagnostics/catalogue.js';
import { asWarning, type Report } from '../diagnostics/diagnostic.js';
import { exemptionOf, type AnnotationType, type MethodAnnotation } from '../model/annotation.js';
import type { Component } from '../model/component.js';
import type { InterceptorDeclaration } from '../model/controller.js';
import type { Plan, PlannedRoute } from '../model/plan.js';
import { routeMethodOf } from '../model/route-beans.js';

/** Reports an annotation of a handler whose interceptors do not run for that handler, which would leave it open. */
export function reportUnread(plan: Plan, route: PlannedRoute, annotation: MethodAnnotation, report: Report): void {
  const { type, location } = annotation.use;
  const includes = (types: readonly AnnotationType[] = []): boolean => types.some(({ key }) => key === type.key);
  const interceptors = plan.interceptors.map(({ bean }) => bean);
  if (interceptors.some(({ interceptor }) => includes(interceptor?.unless))) return;

  const reads = ({ types }: Component): boolean => types.some(({ declaration }) => type.readers?.includes(declaration));
  const guards = interceptors.filter((bean) => includes(bean.interceptor?.on) || reads(bean));
  const [guard] = guards;
  if (!guard) {
    if (type.readers?.length) report(asWarning(idleAnnotation.noReader(location, type.name, route.label)));
    return;
  }

  const subject = [location, type.name, route.label, guard.label] as const;
  const bound = route.interceptors.filter(({ interceptor }) => guards.includes(interceptor.bean));
  if (bound[0]) {
    const path = bound[0].leftOut.find((text) => bound.every(({ leftOut }) => leftOut.includes(text)));
    if (path !== undefined) report(asWarning(idleAnnotation.outsidePaths(...subject, path)));
    return;
  }

  const { on, unless } = guard.interceptor as InterceptorDeclaration;
  const method = routeMethodOf(route);
  const exemption = exemptionOf(method, unless);
  const isSelected =
    on.length === 0 || method?.annotations.some(({ use }) => on.some(({ key }) => key === use.type.key));
  if (exemption) {
    // An exemption on a method is meant to override its class's annotation.
    if (exemption.distance >= annotation.distance) report(idleAnnotation.exempted(...subject, exemption.use.type.name));
  } else if (isSelected) report(asWarning(idleAnnotation.outsidePaths(...subject, undefined)));
  else report(asWarning(idleAnnotation.notSelected(...subject)));
}
