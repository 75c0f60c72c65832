import type { Component } from '../../model/component.js';
import { beansIn, dependenciesOf, isAsyncItself, type PlannedBean, type PlannedInjection } from '../../model/plan.js';
import type { EmitScope } from '../code/scope.js';
import { block, member, quote } from '../code/syntax.js';
import type { ArgumentContext } from './arguments.js';
import { creationSteps, type CreationSteps } from './creation-steps.js';
import type { SettingsPlan } from './settings.js';

/** What is needed to emit the statements of any bean. */
export interface BeanEmitContext {
  readonly scope: EmitScope;
  readonly settings: SettingsPlan['variables'];
  readonly isOverridable: boolean;
}

const argumentContextFor = (
  { scope, settings }: BeanEmitContext,
  { component, methodLists }: PlannedBean,
): ArgumentContext => ({
  scope,
  settings,
  methodLists,
  owner: component,
});

const overrideOf = ({ scope }: Pick<BeanEmitContext, 'scope'>, component: Component): string =>
  member('overrides', scope.variables.instance(component));

/** Whether creating a bean awaits anything. */
export const awaits = ({ plan }: EmitScope, bean: PlannedBean): boolean =>
  isAsyncItself(bean) || dependenciesOf(bean).some((needed) => plan.onDemand.get(needed) === 'async');

/** Whether an eager singleton can still fail after its construction, or has destroy callbacks. */
export function hasSteps({ plan }: EmitScope, bean: PlannedBean): boolean {
  const { init, destroy } = bean.component;
  const mayFail = ({ injection, resolvedPoints }: PlannedInjection): boolean =>
    injection.runsCode || resolvedPoints.flatMap(beansIn).some((needed) => plan.onDemand.has(needed));
  return bean.processors.length === 0 && (init.length + destroy.length > 0 || bean.injections.some(mayFail));
}

/** The condition under which a bean is created (it is active, and not overridden); `undefined` if it always is. */
export function creationGuard(
  context: Omit<BeanEmitContext, 'settings'>,
  { component }: PlannedBean,
): string | undefined {
  const { scope, isOverridable } = context;
  const tests = [
    scope.plan.scenarios.isConditional(component) && scope.variables.flag(component.id),
    isOverridable && `${overrideOf(context, component)} === undefined`,
  ];
  return tests.filter(Boolean).join(' && ') || undefined;
}

export function ifActive({ plan, variables }: EmitScope, component: Component, value: string): string {
  return plan.scenarios.isConditional(component) ? `${variables.flag(component.id)} ? ${value} : undefined` : value;
}

function guarded(context: BeanEmitContext, bean: PlannedBean, statements: readonly string[]): readonly string[] {
  const test = creationGuard(context, bean);
  if (!test || statements.length === 0) return statements;
  const text = statements.join('\n');
  return [text.includes('\n') ? block(`if (${test})`, statements) : `if (${test}) ${text}`];
}

function declaration(context: BeanEmitContext, { component }: PlannedBean, value: string): string {
  const { scope, isOverridable } = context;
  const chosen = isOverridable ? `${overrideOf(context, component)} ?? ${value}` : value;
  return `const ${scope.variables.instance(component)} = ${ifActive(scope, component, chosen)};`;
}

/** The text of a function that runs all the steps of creating a bean. */
function factoryText(context: BeanEmitContext, bean: PlannedBean, isOverridable: boolean): string {
  const argumentContext = argumentContextFor(context, bean);
  const { component } = bean;
  const name = context.scope.variables.instance(component);
  const isProcessed = bean.processors.length > 0;
  // Post-processors may replace `bean`, but injection and destruction use the raw instance, which so needs its own
  // variable. That cannot have an eager singleton's name, which is in use outside.
  const keepsRaw = component.injections.length + component.destroy.length > 0;
  const raw = context.scope.plan.onDemand.has(component) ? name : 'made';
  const local = isProcessed && !keepsRaw ? 'bean' : raw;
  const { dependsOn, construction, injection, initialization } = creationSteps(argumentContext, bean, {
    instance: local,
  });
  const steps = [...injection, ...initialization];
  const head = `${awaits(context.scope, bean) ? 'async ' : ''}() =>`;
  const override = overrideOf(context, component);
  if (dependsOn.length + steps.length === 0) return `${head} ${isOverridable ? `${override} ?? ` : ''}${construction}`;
  return block(head, [
    ...(isOverridable ? [`if (${override} !== undefined) return ${override};`] : []),
    ...dependsOn,
    `${local === 'bean' ? 'let' : 'const'} ${local} = ${construction};`,
    ...steps,
    `return ${isProcessed ? 'bean' : local};`,
  ]);
}

/** The getter of a bean that is created on demand. */
export function getterDeclaration(context: BeanEmitContext, bean: PlannedBean): string {
  const { scope } = context;
  const { component } = bean;
  const args = `${quote(component.name)}, ${factoryText(context, bean, context.isOverridable)}`;
  return `const ${scope.variables.getter(component)} = ${ifActive(scope, component, scoped(scope, component, args))};`;
}

function scoped(scope: EmitScope, component: Component, args: string): string {
  if (component.scope === 'request') return `${scope.requests()}.scoped(${args})`;
  const runtime = (name: string): string => scope.module.runtime('container/on-demand', name);
  return component.scope === 'prototype'
    ? `${runtime('prototype')}(${args})`
    : `${runtime('lazy')}(container, ${args})`;
}

function withBeanNameInErrors({ scope }: BeanEmitContext, bean: PlannedBean, work: string): string {
  return `${awaits(scope, bean) ? 'await ' : ''}${scope.module.runtime('container/on-demand', 'createBean')}(${quote(bean.component.name)}, ${work})`;
}

/** The statements that create a singleton at start. */
export function startStatements(context: BeanEmitContext, bean: PlannedBean): readonly string[] {
  const { scope } = context;
  const { component } = bean;
  if (component.scope !== 'singleton') return [];
  if (scope.plan.onDemand.has(component))
    return [`const ${scope.variables.instance(component)} = ${scope.obtain(component)};`];
  if (bean.processors.length > 0)
    return [declaration(context, bean, withBeanNameInErrors(context, bean, factoryText(context, bean, false)))];
  const steps = creationSteps(argumentContextFor(context, bean), bean, {
    instance: scope.variables.instance(component),
    reportsReady: hasSteps(scope, bean),
  });
  return [
    ...guarded(context, bean, steps.dependsOn),
    declaration(context, bean, steps.construction),
    ...guarded(context, bean, [...steps.injection, ...steps.initialization]),
  ];
}

/** Constructs all beans of a field cycle, then injects them all, and then initializes them all. */
export function fieldCycleStatements(context: BeanEmitContext, fieldCycle: readonly PlannedBean[]): string[] {
  const { scope } = context;
  const all = fieldCycle.map((bean) => ({
    bean,
    steps: creationSteps(argumentContextFor(context, bean), bean, {
      instance: scope.variables.instance(bean.component),
    }),
  }));
  const phase = (name: Exclude<keyof CreationSteps, 'construction'>): string[] =>
    all.flatMap(({ bean, steps }) => {
      const work = block(`${awaits(scope, bean) ? 'async ' : ''}() =>`, steps[name]);
      return guarded(context, bean, steps[name].length > 0 ? [`${withBeanNameInErrors(context, bean, work)};`] : []);
    });
  return [
    ...phase('dependsOn'),
    ...all.map(({ bean, steps }) => declaration(context, bean, steps.construction)),
    ...phase('injection'),
    ...phase('initialization'),
  ];
}
