import { annotationValueText } from './values/annotation-values.js';
import type { AnnotationValue, BeanMethod } from '../model/annotation.js';
import type { Component } from '../model/component.js';
import { describeCondition } from '../model/condition-text.js';
import { ANYONE } from '../model/controller.js';
import type { BoundInterceptor, Plan, PlannedRoute } from '../model/plan.js';
import { routeMethodOf } from '../model/route-beans.js';

/** Whether a bean is an interceptor that may refuse a request. */
export const isGuard = ({ interceptor }: Component): boolean =>
  interceptor?.hasPreHandle === true && interceptor.access !== ANYONE;

/** Who may call a handler, by the option `access` of its interceptors and annotations. */
export function accessOf(
  plan: Plan,
  interceptors: readonly BoundInterceptor[],
  method: BeanMethod | undefined,
): string[] {
  const ofInterceptors = interceptors.flatMap(({ interceptor: { bean }, always }) => {
    const access = bean.interceptor?.access;
    if (access === undefined || access === ANYONE) return access ?? [];
    const condition = plan.scenarios.beanConditions.get(bean.id);
    return `${access}${always ? '' : ' (some paths)'}${condition ? ` (only with ${describeCondition(plan, condition)})` : ''}`;
  });
  const ofAnnotations = (method?.annotations ?? []).flatMap(
    ({ use: { type, value } }) => type.access?.replaceAll('{value}', () => plainText(value)) ?? [],
  );
  const all = [...new Set([...ofInterceptors, ...ofAnnotations])];
  const limits = all.filter((one) => one !== ANYONE);
  // A guard that says nothing of whom it lets through may still refuse.
  const hasOtherGuard = interceptors.some(
    ({ interceptor: { bean } }) => bean.interceptor?.hasPreHandle && !bean.interceptor.access,
  );
  return limits.length > 0
    ? limits
    : all.map((one) => (hasOtherGuard ? `${one} whom its interceptors let through` : one));
}

/** Who may call an operation, which any of `routes` may take. Unset if none of them says. */
export function accessTextOf(plan: Plan, routes: readonly PlannedRoute[]): string | undefined {
  const texts = routes.map((route) => accessOf(plan, route.interceptors, routeMethodOf(route)).join(', '));
  return texts.some(Boolean) ? [...new Set(texts.map((text) => text || 'not stated'))].join('; or ') : undefined;
}

function plainText(value: AnnotationValue): string {
  if (value.kind === 'list') return value.items.map(plainText).join(' or ');
  return value.kind === 'scalar' ? String(value.value) : annotationValueText(value, ({ name }) => name);
}
