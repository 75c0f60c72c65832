import { annotationValueText } from '../emit/values/annotation-values.js';
import type { AnnotationValue, BeanMethod } from '../model/annotation.js';
import type { Component } from '../model/component.js';
import type { PlannedBean } from '../model/plan.js';
import { conditionOf, mayExist } from './conditions.js';
import type { ReportContext } from './context.js';

export interface MethodSummary {
  readonly name: string;
  /** As they would be written, such as `@Timed('checkout')`. Those of the class are included. */
  readonly annotations: readonly string[];
  /** The outermost first. */
  readonly aspects: readonly { readonly name: string; readonly when: string | undefined }[];
}

export function describeMethod(
  context: ReportContext,
  bean: PlannedBean | undefined,
  method: BeanMethod,
): MethodSummary {
  return {
    name: method.name,
    annotations: method.annotations.map(
      ({ use: { type, value } }) =>
        `@${type.name}${isImplied(value) ? '' : `(${annotationValueText(value, ({ name }) => name)})`}`,
    ),
    aspects: (bean ? activeAspectsOf(context, bean, method) : []).map((aspect) => ({
      name: aspect.name,
      when: conditionOf(context, aspect),
    })),
  };
}

/** The aspects that can advise a method, the outermost first. */
export function activeAspectsOf(
  context: ReportContext,
  { component, advisedMethods }: PlannedBean,
  method: BeanMethod,
): Component[] {
  const advice = advisedMethods.find((one) => one.method === method)?.advice ?? [];
  return advice.map(({ aspect }) => aspect).filter((aspect) => mayExist(context, component, aspect));
}

/** Whether a bare use has this value. */
const isImplied = (value: AnnotationValue): boolean =>
  value.kind === 'object' ? value.fields.size === 0 : value.kind === 'scalar' && (value.value ?? true) === true;
