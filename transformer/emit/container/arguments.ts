import type { Component, InjectionPoint } from '../../model/component.js';
import type { Filled } from '../../model/plan.js';
import type { Scope } from '../code/scope.js';
import { literal, quote } from '../code/syntax.js';

/** What the arguments of one bean are written from. */
export interface Supply {
  readonly scope: Scope;
  readonly owner: Component;
  readonly settings: ReadonlyMap<InjectionPoint, string>;
}

/** The expression for what a point gets. */
export function argumentText(supply: Supply, filled: Filled): string {
  const { provider } = filled.point;
  if (!provider) return valueText(supply, filled);
  const test = provider.isOptional && presenceTest(supply, filled);
  const object = `{ get: ${getterText(supply, filled)} }`;
  if (test === 'false') return filled.point.absent ?? 'undefined';
  return test ? `${test} ? ${object} : undefined` : object;
}

/** The function of a provider, or of a lookup method. */
export const getterText = (supply: Supply, filled: Filled): string =>
  `${filled.point.provider?.isAsync ? 'async ' : ''}() => ${valueText(supply, filled)}`;

/** An expression for whether an optional point gets something; `undefined` if it always does. */
export function presenceTest({ scope, settings }: Supply, { point, argument }: Filled): string | undefined {
  if (argument.kind === 'value') return argument.value == null ? 'false' : undefined;
  if (argument.kind === 'supplied')
    return point.absent && settings.has(point) ? `${settings.get(point)} !== undefined` : undefined;
  const mayLack = point.absent && argument.beans.every((bean) => scope.plan.worlds.isConditional(bean));
  return mayLack ? argument.beans.map(({ id }) => scope.variables.flag(id)).join(' || ') || 'false' : undefined;
}

function valueText(supply: Supply, filled: Filled): string {
  const { scope } = supply;
  const { point, argument } = filled;
  const spread = point.collection === 'rest' ? '...' : '';
  switch (argument.kind) {
    case 'value':
      return spread + literal(argument.value);
    case 'supplied':
      return spread + suppliedText(supply, point);
    case 'bean': {
      const choices = choicesOf(scope, argument.beans);
      return [...choices, ...(point.absent === 'null' && presenceTest(supply, filled) ? ['null'] : [])].join(' ?? ');
    }
    case 'beans': {
      const items = argument.beans.map((bean) => {
        const instance = scope.obtain(bean, true);
        const item = point.collection === 'map' ? `[${quote(bean.name)}, ${instance}]` : instance;
        return scope.plan.worlds.isConditional(bean) ? `...(${scope.variables.flag(bean.id)} ? [${item}] : [])` : item;
      });
      if (point.collection === 'rest') return items.join(', ');
      const all = point.collection === 'map' ? `new Map([${items.join(', ')}])` : `[${items.join(', ')}]`;
      const test = presenceTest(supply, filled);
      return test ? `${test} ? ${all} : ${point.absent}` : all;
    }
  }
}

/** A longer choice among singletons is written once, however many beans take it. */
const MOST_INLINE = 8;

function choicesOf(scope: Scope, beans: readonly Component[]): string[] {
  const choices = beans.map((bean) => scope.obtain(bean));
  if (beans.length <= MOST_INLINE || beans.some((bean) => scope.plan.onDemand.has(bean))) return choices;
  return [`${scope.functions.shared('firstActive', '', [`return ${choices.join(' ?? ')};`])}()`];
}

function suppliedText({ scope, owner, settings }: Supply, point: InjectionPoint): string {
  switch (point.supplied?.kind) {
    case 'application':
      return 'container.application';
    case 'name':
      return quote(owner.name);
    case 'logger':
      return scope.constant('logger', `${scope.module.runtime('fastify/logger', 'createLogger')}(container)`);
    case 'exchange':
      return `${scope.requests()}.exchange`;
    default:
      return settings.get(point) as string;
  }
}
