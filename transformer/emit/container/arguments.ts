import type { Component, InjectionPoint } from '../../model/component.js';
import { beansIn, plannedBeansOf, type PlannedBean, type ResolvedPoint } from '../../model/plan.js';
import type { EmitScope } from '../code/scope.js';
import { literal, quote } from '../code/syntax.js';
import { pathToRequest } from '../../model/request-bound.js';
import { codecText } from './codecs.js';
import { methodListText } from './method-lists.js';

/** What is needed to emit the arguments of one bean. */
export interface ArgumentContext {
  readonly scope: EmitScope;
  readonly owner: Component;
  readonly methodLists: PlannedBean['methodLists'];
  readonly settings: ReadonlyMap<InjectionPoint, string>;
}

/** The expression for the value of an injection point. */
export function argumentText(context: ArgumentContext, resolved: ResolvedPoint): string {
  const { provider } = resolved.point;
  if (!provider) return valueText(context, resolved);
  const test = provider.isOptional && presenceTest(context, resolved);
  const get = getterText(context, resolved);
  const object = `{ get: ${get}${provider.isObjectProvider ? `, getIfAvailable: ${getIfAvailableText(context, resolved)}` : ''} }`;
  if (test === 'false') return resolved.point.absent ?? 'undefined';
  return test ? `${test} ? ${object} : undefined` : object;
}

/** The function of a provider, or of a lookup method. */
export const getterText = (context: ArgumentContext, resolved: ResolvedPoint): string =>
  `${resolved.point.provider?.isAsync ? 'async ' : ''}() => ${valueText(context, resolved)}`;

function getIfAvailableText(context: ArgumentContext, resolved: ResolvedPoint): string {
  const { scope } = context;
  const planned = plannedBeansOf(scope.plan);
  const beans = beansIn(resolved);
  const bound = beans.filter((bean) => pathToRequest(planned, bean));
  const get = getterText(context, resolved);
  if (bound.length === 0 && resolved.point.containerValue?.kind !== 'exchange') return get;
  // Where conditions choose among candidates, only an active one can need the request.
  const isChosen = bound.length < beans.length && bound.every((bean) => scope.plan.scenarios.isConditional(bean));
  const otherwise = isChosen ? ` || !(${bound.map(({ id }) => scope.variables.flag(id)).join(' || ')})` : '';
  const value = resolved.point.provider?.isAsync ? `(${get})()` : valueText(context, resolved);
  return `() => (${scope.requests()}.isActive${otherwise} ? ${value} : undefined)`;
}

/** An expression that tests whether an optional injection point has a value; `undefined` if it always has. */
export function presenceTest(
  { scope, settings }: ArgumentContext,
  { point, argument }: ResolvedPoint,
): string | undefined {
  if (argument.kind === 'value') return argument.value == null ? 'false' : undefined;
  if (argument.kind === 'container-value')
    return point.absent && settings.has(point) ? `${settings.get(point)} !== undefined` : undefined;
  const mayLack = point.absent && argument.beans.every((bean) => scope.plan.scenarios.isConditional(bean));
  return mayLack ? argument.beans.map(({ id }) => scope.variables.flag(id)).join(' || ') || 'false' : undefined;
}

function valueText(context: ArgumentContext, resolved: ResolvedPoint): string {
  const { scope } = context;
  const { point, argument } = resolved;
  const spread = point.collection === 'rest' ? '...' : '';
  switch (argument.kind) {
    case 'value':
      return spread + literal(argument.value);
    case 'container-value':
      return spread + containerValueText(context, point);
    case 'bean': {
      const choices = candidateTexts(scope, argument.beans);
      return [...choices, ...(point.absent === 'null' && presenceTest(context, resolved) ? ['null'] : [])].join(' ?? ');
    }
    case 'beans': {
      const items = argument.beans.map((bean) => {
        const instance = scope.obtain(bean, true);
        const item = point.collection === 'map' ? `[${quote(bean.name)}, ${instance}]` : instance;
        return scope.plan.scenarios.isConditional(bean)
          ? `...(${scope.variables.flag(bean.id)} ? [${item}] : [])`
          : item;
      });
      if (point.collection === 'rest') return items.join(', ');
      const all = point.collection === 'map' ? `new Map([${items.join(', ')}])` : `[${items.join(', ')}]`;
      const test = presenceTest(context, resolved);
      return test ? `${test} ? ${all} : ${point.absent}` : all;
    }
  }
}

/** With more singleton candidates than this, the choice is emitted once, as a function that all dependents share. */
const MOST_INLINE = 8;

function candidateTexts(scope: EmitScope, beans: readonly Component[]): string[] {
  const choices = beans.map((bean) => scope.obtain(bean));
  if (beans.length <= MOST_INLINE || beans.some((bean) => scope.plan.onDemand.has(bean))) return choices;
  return [`${scope.functions.shared('firstActive', '', [`return ${choices.join(' ?? ')};`])}()`];
}

function containerValueText({ scope, owner, settings, methodLists }: ArgumentContext, point: InjectionPoint): string {
  const { containerValue } = point;
  switch (containerValue?.kind) {
    case 'application':
      return 'container.application';
    case 'name':
      return quote(owner.name);
    case 'logger':
      return scope.constant('logger', `${scope.module.runtime('fastify/logger', 'createLogger')}(container)`);
    case 'exchange':
      return `${scope.requests()}.exchange`;
    case 'environment':
      scope.usesEnvironment = true;
      return scope.constant(
        'beanEnvironment',
        `${scope.module.runtime('container/environment', 'injectableEnvironment')}(environment)`,
      );
    case 'shutdown-signal':
      return scope.constant(
        'shutdownSignal',
        `${scope.module.runtime('container/shutdown-signal', 'shutdownSignalOf')}(container)`,
      );
    case 'codec':
      return codecText(scope, containerValue.codec);
    case 'methods':
      return methodListText(scope, methodLists.get(containerValue.annotation.key) ?? []);
    default:
      return settings.get(point) as string;
  }
}
