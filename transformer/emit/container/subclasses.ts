// A bean with advised methods is an instance of a generated subclass, so calls through `this` are advised too.
import type { Component } from '../../model/component.js';
import { overriddenMethodsOf, type AdvisedMethod, type PlannedBean } from '../../model/plan.js';
import type { EmitScope } from '../code/scope.js';
import { block, key, member, object, quote } from '../code/syntax.js';
import { methodInfoFields } from './method-lists.js';

/** The declarations of the subclasses, each after an empty line. They close over the application's own aspects. */
export function subclassDeclarations(scope: EmitScope): string[] {
  const { beans } = scope.plan;
  const places = new Map(beans.map(({ component }, place) => [component, place]));
  return beans.flatMap((bean, place) => {
    const mayNotExist = (aspect: Component): boolean =>
      !scope.plan.onDemand.has(aspect) && (places.get(aspect) ?? -1) >= place;
    return overriddenMethodsOf(bean).length > 0 ? ['', subclassText(scope, bean, mayNotExist)] : [];
  });
}

function subclassText(scope: EmitScope, bean: PlannedBean, mayNotExist: (aspect: Component) => boolean): string {
  const { module, variables } = scope;
  const { component } = bean;
  const base = module.value(component.class);
  const subclass = variables.subclass(component);
  const methods = overriddenMethodsOf(bean);

  const decorated = ({ method }: AdvisedMethod): string =>
    scope.constant(
      `${component.name} ${method.name}`,
      `new ${module.runtime('aop/decorated-method', 'DecoratedMethod')}(${base}, ${quote(method.name)})`,
    );

  function override(advised: AdvisedMethod): string {
    const { method, advice } = advised;
    const inherited = method.hasForeignDecorator
      ? `${decorated(advised)}.call(this, args)`
      : `${member('super', method.name)}(...args)`;
    const wrappings = advice.toReversed().map(({ aspect, annotation }) => {
      const info = object(methodInfoFields(scope, component, method, annotation));
      const instance = mayNotExist(aspect)
        ? `${module.runtime('aop/invocation', 'aspectOnceCreated')}(() => ${scope.obtain(aspect)}, ${quote(aspect.name)}, ${info})`
        : scope.obtain(aspect);
      return `next = ${module.runtime('aop/invocation', 'around')}(${instance}, ${info}, this, next);`;
    });
    return block(`${key(method.name)}(...args)`, [
      `let next = (args) => ${inherited};`,
      ...wrappings,
      // A caller of an async method expects a rejection, also from an aspect that throws at once.
      `return ${method.signature.returnsPromise === 'always' ? `${module.runtime('aop/invocation', 'rejectingOnError')}(next, args)` : 'next(args)'};`,
    ]);
  }

  const protections = methods
    .filter(({ method }) => method.hasForeignDecorator)
    .map((advised) => `${decorated(advised)}.protect(this, ${member(`${subclass}.prototype`, advised.method.name)});`);
  const members = [
    ...(protections.length > 0 ? [block('constructor(...args)', ['super(...args);', ...protections])] : []),
    ...methods.map(override),
  ];
  return block(`class ${subclass} extends ${base}`, [
    `static name = ${base}.name;`,
    ...members.flatMap((text) => ['', text]),
  ]);
}
