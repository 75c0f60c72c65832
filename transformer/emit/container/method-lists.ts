import type { AnnotationUse, BeanMethod, MethodAnnotation } from '../../model/annotation.js';
import { hasType, type Component } from '../../model/component.js';
import type { ListedMethod } from '../../model/plan.js';
import { mayPass } from '../../model/source.js';
import type { EmitScope } from '../code/scope.js';
import { list, member, object, quote } from '../code/syntax.js';
import { annotationValueText } from '../values/annotation-values.js';
import { codecText } from './codecs.js';
import { mayOverride } from './overrides.js';

/**
 * The fields of the `MethodInfo` of one annotation on one method. Only objects are constants: thousands of constants
 * would slow the start, whereas a literal within a method costs nothing until that is called.
 */
export function methodInfoFields(
  scope: EmitScope,
  bean: Component,
  method: BeanMethod,
  { use, parameters, result }: MethodAnnotation,
): (string | undefined)[] {
  const { module } = scope;
  const parameterText = ({ classes, codec }: NonNullable<typeof parameters>[number]): string =>
    object([
      classes && `classes: [${classes.map((type) => module.value(type)).join(', ')}]`,
      codec && `codec: ${codecText(scope, codec)}`,
    ]);
  const value = annotationValueText(use.value, (reference) => module.value(reference));
  const isObject = use.value.kind === 'object' || use.value.kind === 'list';
  const providers = providerEntries(scope, use);
  const holder = use.isOnClass ? bean.name : `${bean.name} ${method.name}`;
  return [
    `value: ${isObject ? scope.constant(`${holder} ${use.type.name}`, value, use) : value}`,
    `beanName: ${quote(bean.name)}`,
    `methodName: ${quote(method.name)}`,
    parameters &&
      `parameters: ${scope.constant(`${bean.name} ${method.name} parameters`, `[${parameters.map(parameterText).join(', ')}]`)}`,
    result && `result: ${codecText(scope, result)}`,
    providers.length > 0
      ? `beans: ${scope.constant(`${holder} ${use.type.name} beans`, `new Map([${providers.join(', ')}])`)}`
      : undefined,
  ];
}

/** The entries of `beans`. Among several candidates, the build has proved that a primary one or only one is active. */
const providerEntries = (scope: EmitScope, { requiredBeans }: AnnotationUse): string[] =>
  requiredBeans.flatMap(({ type, class: named }) => {
    if (!named) return [];
    const candidates = scope.plan.components
      .filter((one) => hasType(one, type))
      .sort((a, b) => Number(b.primary) - Number(a.primary));
    return `[${scope.module.value(named)}, { get: () => ${candidates.map((one) => scope.obtain(one)).join(' ?? ') || 'undefined'} }]`;
  });

/** The expression for an `AnnotatedMethod[]`. Each bean is obtained only when its method is called. */
export function methodListText(scope: EmitScope, methods: readonly ListedMethod[]): string {
  const { plan, variables } = scope;
  const items = methods.map(({ bean, method, annotation }) => {
    const head = `${plan.onDemand.get(bean) === 'async' ? 'async ' : ''}(...args) =>`;
    const invoke = `${head} ${member(scope.get(bean, true), method.name)}(...args)`;
    const item = object([...methodInfoFields(scope, bean, method, annotation), `invoke: ${invoke}`]);
    const tests = [
      plan.scenarios.isConditional(bean) && variables.flag(bean.id),
      mayOverride(plan) && offersText(scope, bean, method),
    ].filter(Boolean);
    return tests.length > 0 ? `...(${tests.join(' && ')} ? [${item}] : [])` : item;
  });
  return list('[', items, ']');
}

/** An override need not have the method. That of a bean which `only` leaves out stays listed, and fails if it is called. */
function offersText({ module, plan, variables }: EmitScope, bean: Component, { name }: BeanMethod): string {
  const override = member('overrides', variables.instance(bean));
  const has = `!${module.runtime('container/partial-override', 'lacks')}(${override}, ${quote(name)})`;
  return mayPass(plan.entryPoints, 'only')
    ? `(${module.runtime('container/slice', 'isAbsent')}(${override}) || ${has})`
    : has;
}
