import type { Callback, Component } from '../../model/component.js';
import { beansIn, type PlannedBean, type PlannedInjection, type Recipe } from '../../model/plan.js';
import { member, quote } from '../code/syntax.js';
import { argumentText, getterText, presenceTest, type Supply } from './arguments.js';
import { worldsText } from './conditions.js';

// The steps by which one bean is made, in the order in which Spring takes them.

const awaited = (isAsync: boolean | undefined, text: string): string => (isAsync ? `await ${text}` : text);

const invoke = (target: string, { method, isSymbol, isOptional }: Callback, given = ''): string =>
  `${isSymbol ? `${target}[Symbol.${method}]` : member(target, method)}${isOptional ? '?.' : ''}(${given})`;

/** Makes what `@DependsOn` names, where that is not made at start anyway. */
export function prerequisites({ scope }: Supply, { dependsOn }: PlannedBean): string[] {
  return dependsOn
    .flatMap(beansIn)
    .filter((bean) => scope.plan.onDemand.has(bean))
    .map((bean) => `${scope.obtain(bean)};`);
}

/** The expression that constructs a bean, or calls its `@Bean` method. */
export function construction(supply: Supply, { recipes, holder }: PlannedBean): string {
  const { scope, owner } = supply;
  const textOf = ({ candidate: { method }, filled }: Recipe): string => {
    // Every argument is passed, also a last `undefined`: an overloaded constructor may count them.
    const given = filled
      .map((one) => argumentText(supply, one))
      .filter(Boolean)
      .join(', ');
    const target = holder ? scope.get(holder, true) : scope.module.value(owner.class);
    return awaited(
      owner.factory?.isAsync,
      `${method === undefined ? `new ${target}` : member(target, method)}(${given})`,
    );
  };
  const last = recipes.at(-1);
  // No world has this bean and wires it, so its start is refused before this is reached.
  if (!last) return 'undefined';
  const text = [
    ...recipes.slice(0, -1).map((recipe) => `${worldsText(scope, recipe.worlds)} ? ${textOf(recipe)}`),
    textOf(last),
  ].join(' : ');
  return recipes.length > 1 ? `(${text})` : text;
}

export function injections(supply: Supply, bean: PlannedBean, target: string): string[] {
  return bean.injections.flatMap((planned) => injectionStatement(supply, planned, target) ?? []);
}

function injectionStatement(
  supply: Supply,
  { injection, filled }: PlannedInjection,
  target: string,
): string | undefined {
  const { how, isOptional, isAsync } = injection;
  const tests = isOptional ? filled.flatMap((one) => presenceTest(supply, one) ?? []) : [];
  if (tests.includes('false')) return undefined;
  const given = filled.map((one) => (how === 'lookup' ? getterText : argumentText)(supply, one)).join(', ');
  const slot = member(target, injection.member);
  const statement = how === 'call' ? `${awaited(isAsync, `${slot}(${given})`)};` : `${slot} = ${given || 'undefined'};`;
  return tests.length === 0
    ? statement
    : `if (${tests.map((test) => (tests.length > 1 ? `(${test})` : test)).join(' && ')}) ${statement}`;
}

export const initialization = ({ init }: Component, target: string): string[] =>
  init.map((callback) => `${awaited(callback.isAsync, invoke(target, callback))};`);

/** Tells the bean's scope that it is ready, and how to destroy it. Only a bean that is made at start must say so in any case. */
export function registration({ scope, owner }: Supply, target: string, isRequired: boolean): string[] {
  const { name, destroy } = owner;
  if (owner.scope === 'prototype' || (destroy.length === 0 && !isRequired)) return [];
  const steps = destroy.map((callback) => `() => ${invoke(target, callback)}`);
  return [
    `${owner.scope === 'request' ? scope.requests() : 'container'}.started(${[quote(name), ...steps].join(', ')});`,
  ];
}

/** Has each post-processor see the bean in the variable `bean`, and replace it. */
export function processing({ scope, owner }: Supply, { processors }: PlannedBean, when: 'before' | 'after'): string[] {
  return processors.flatMap((processor) => {
    const callback = processor.processor?.[when];
    if (!callback) return [];
    const result = invoke(scope.get(processor, true), callback, `bean, ${quote(owner.name)}`);
    const statement = `bean = ${callback.isAsync ? `(await ${result})` : result} ?? bean;`;
    return scope.plan.worlds.isConditional(processor)
      ? `if (${scope.variables.flag(processor.id)}) ${statement}`
      : statement;
  });
}
