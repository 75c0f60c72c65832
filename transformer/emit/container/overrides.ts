import type { Component } from '../../model/component.js';
import type { Plan } from '../../model/plan.js';
import { mayPass } from '../../model/source.js';
import type { EmitScope } from '../code/scope.js';
import { key, list, literal, object } from '../code/syntax.js';

/** The server tests for each, also on an interceptor that does not declare `implements HandlerInterceptor`. */
const INTERCEPTOR_HOOKS = ['preHandle', 'postHandle', 'afterCompletion'];

/** Whether a bean may be replaced at start. `only` leaves a bean out by replacing it. */
export const mayOverride = ({ entryPoints }: Plan): boolean =>
  mayPass(entryPoints, 'overrides') || mayPass(entryPoints, 'only');

export function overridesDeclaration(scope: EmitScope): string {
  const { module, plan, variables } = scope;
  const entryOf = (bean: Component): string | false => {
    const [methods = [], fields = []] = [bean.requiredMembers.methods, bean.requiredMembers.fields].map((names) =>
      names.filter((name) => !bean.interceptor || !INTERCEPTOR_HOOKS.includes(name)),
    );
    const members = [
      methods.length > 0 && `methods: ${literal(methods)}`,
      fields.length > 0 && `fields: ${literal(fields)}`,
    ];
    return members.some(Boolean) && `${key(variables.instance(bean))}: ${object(members)}`;
  };
  const entries = plan.beans.map(({ component }) => entryOf(component));
  const members = scope.functions.shared('requiredMembers', '', [`return ${list('{', entries, '}')};`]);
  return `const overrides = ${module.runtime('container/overrides', 'overridesOf')}(container, ${members});`;
}
