import { annotationValueText } from '../emit/values/annotation-values.js';
import type { AnnotationValue, BeanMethod } from '../model/annotation.js';
import type { BoundInterceptor } from '../model/plan.js';
import { conditionOf } from './conditions.js';
import type { ReportContext } from './context.js';

export const ANYONE = 'anyone';

/** Who may call a handler, by the option `access` of its interceptors and annotations. */
export function accessOf(
  context: ReportContext,
  interceptors: readonly BoundInterceptor[],
  method: BeanMethod | undefined,
): string[] {
  const ofInterceptors = interceptors.flatMap(({ interceptor: { bean }, always }) => {
    const access = bean.interceptor?.access;
    if (access === undefined || access === ANYONE) return access ?? [];
    const condition = conditionOf(context, bean);
    return `${access}${always ? '' : ' (some paths)'}${condition ? ` (only with ${condition})` : ''}`;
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

function plainText(value: AnnotationValue): string {
  if (value.kind === 'list') return value.items.map(plainText).join(' or ');
  return value.kind === 'scalar' ? String(value.value) : annotationValueText(value, ({ name }) => name);
}
