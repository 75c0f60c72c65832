import { annotationOn, type AnnotationType } from '../model/annotation.js';
import { hasType, type Component } from '../model/component.js';
import { pointsOf, type AdvisedMethod, type ListedMethod, type PlannedBean } from '../model/plan.js';
import { inOrder } from './bean-index.js';

/** Gives each bean its aspects and its method lists, from `components`, which are all that the application can see. */
export function withAnnotatedMethods(
  beans: readonly PlannedBean[],
  components: readonly Component[],
): readonly PlannedBean[] {
  const annotated = components.filter(({ methods }) => methods.length > 0);
  if (annotated.length === 0) return beans;
  const aspects = inOrder(components.filter(({ aspect }) => aspect));

  function listOf(type: AnnotationType): ListedMethod[] {
    const all = annotated.flatMap((bean) =>
      bean.methods.flatMap((method) => {
        const annotation = annotationOn(method, type);
        return annotation && !(method.isField && annotation.use.isOnClass) ? { bean, method, annotation } : [];
      }),
    );
    const orderOf = ({ bean, method }: ListedMethod): number => method.order ?? bean.order ?? Infinity;
    return all.sort((a, b) => orderOf(a) - orderOf(b) || 0);
  }

  return beans.map((bean) => {
    const listed = pointsOf(bean).flatMap(({ point: { containerValue } }) =>
      containerValue?.kind === 'methods' ? [containerValue.annotation] : [],
    );
    if (listed.length + bean.component.methods.length === 0) return bean;
    return {
      ...bean,
      advisedMethods: advisedMethodsOf(bean.component, aspects),
      methodLists: new Map(listed.map((type) => [type.key, listOf(type)])),
      namedBeans: bean.component.methods
        .flatMap(({ annotations }) => annotations.flatMap(({ use }) => use.requiredBeans))
        .flatMap((required) => (required.class ? components.filter((one) => hasType(one, required.type)) : [])),
    };
  });
}

function advisedMethodsOf({ methods }: Component, aspects: readonly Component[]): AdvisedMethod[] {
  return methods.flatMap((method) => {
    const advice = aspects.flatMap((aspect) => {
      const annotation = aspect.aspect && annotationOn(method, aspect.aspect.annotation);
      return annotation ? { aspect, annotation } : [];
    });
    return advice.length > 0 ? { method, advice } : [];
  });
}
