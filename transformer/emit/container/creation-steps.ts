import type { Callback } from '../../model/component.js';
import {
  beansIn,
  overriddenMethodsOf,
  type PlannedBean,
  type PlannedInjection,
  type Instantiation,
} from '../../model/plan.js';
import { member, quote } from '../code/syntax.js';
import { argumentText, getterText, presenceTest, type ArgumentContext } from './arguments.js';
import { scenariosText } from './conditions.js';

/** The code that creates one bean. The steps are in Spring's order. */
export interface CreationSteps {
  readonly dependsOn: readonly string[];
  /** An expression. */
  readonly construction: string;
  readonly injection: readonly string[];
  /** Post-processing, the init callbacks, and the registration of the destroy callbacks. */
  readonly initialization: readonly string[];
}

interface CreationOptions {
  /** The variable that holds the constructed instance. Post-processors work on the variable `bean`, which may be the same. */
  readonly instance: string;
  /** The bean tells its scope that it is ready, even if it has no destroy callbacks. */
  readonly reportsReady?: boolean;
}

export function creationSteps(context: ArgumentContext, bean: PlannedBean, options: CreationOptions): CreationSteps {
  const { instance } = options;
  const processed = bean.processors.length > 0 ? 'bean' : instance;
  return {
    dependsOn: dependsOnStatements(context, bean),
    construction: construction(context, bean),
    injection: bean.injections.flatMap((planned) => injectionStatement(context, planned, instance) ?? []),
    initialization: [
      ...(processed === instance ? [] : [`let bean = ${instance};`]),
      ...postProcessing(context, bean, 'before'),
      ...bean.component.init.map((callback) => `${awaited(callback.isAsync, callbackText(processed, callback))};`),
      ...registration(context, options),
      ...postProcessing(context, bean, 'after'),
    ],
  };
}

const awaited = (isAsync: boolean | undefined, text: string): string => (isAsync ? `await ${text}` : text);

const callbackText = (target: string, { method, isSymbol, isOptional }: Callback, args = ''): string =>
  `${isSymbol ? `${target}[Symbol.${method}]` : member(target, method)}${isOptional ? '?.' : ''}(${args})`;

/** Creates the on-demand beans that `@DependsOn` names. Eager ones exist already. */
function dependsOnStatements({ scope }: ArgumentContext, { dependsOn }: PlannedBean): string[] {
  return dependsOn
    .flatMap(beansIn)
    .filter((bean) => scope.plan.onDemand.has(bean))
    .map((bean) => `${scope.obtain(bean)};`);
}

/** The expression that constructs a bean, or calls its `@Bean` method. */
function construction(context: ArgumentContext, bean: PlannedBean): string {
  const { instantiations, factoryBean } = bean;
  const { scope, owner } = context;
  const textOf = ({ candidate: { method }, resolvedPoints }: Instantiation): string => {
    // Every argument is passed, also a last `undefined`: an overloaded constructor may count them.
    const args = resolvedPoints
      .map((one) => argumentText(context, one))
      .filter(Boolean)
      .join(', ');
    const target = factoryBean ? scope.get(factoryBean, true) : scope.module.value(owner.class);
    const constructed = overriddenMethodsOf(bean).length > 0 ? scope.variables.subclass(owner) : target;
    return awaited(
      owner.factory?.isAsync,
      `${method === undefined ? `new ${constructed}` : member(target, method)}(${args})`,
    );
  };
  const last = instantiations.at(-1);
  // No scenario activates this bean with its dependencies satisfied, so the start fails before this is reached.
  if (!last) return 'undefined';
  const text = [
    ...instantiations
      .slice(0, -1)
      .map((instantiation) => `${scenariosText(scope, instantiation.scenarios)} ? ${textOf(instantiation)}`),
    textOf(last),
  ].join(' : ');
  return instantiations.length > 1 ? `(${text})` : text;
}

function injectionStatement(
  context: ArgumentContext,
  { injection, resolvedPoints }: PlannedInjection,
  target: string,
): string | undefined {
  const { how, isOptional, isAsync } = injection;
  const tests = isOptional ? resolvedPoints.flatMap((one) => presenceTest(context, one) ?? []) : [];
  if (tests.includes('false')) return undefined;
  const args = resolvedPoints.map((one) => (how === 'lookup' ? getterText : argumentText)(context, one)).join(', ');
  const slot = member(target, injection.member);
  const statement = how === 'call' ? `${awaited(isAsync, `${slot}(${args})`)};` : `${slot} = ${args || 'undefined'};`;
  return tests.length === 0
    ? statement
    : `if (${tests.map((test) => (tests.length > 1 ? `(${test})` : test)).join(' && ')}) ${statement}`;
}

/** Tells the bean's scope that it is ready, and how to destroy it. */
function registration({ scope, owner }: ArgumentContext, { instance, reportsReady }: CreationOptions): string[] {
  const { name, destroy } = owner;
  if (owner.scope === 'prototype' || (destroy.length === 0 && !reportsReady)) return [];
  const steps = destroy.map((callback) => `() => ${callbackText(instance, callback)}`);
  return [
    `${owner.scope === 'request' ? scope.requests() : 'container'}.started(${[quote(name), ...steps].join(', ')});`,
  ];
}

/** Passes the variable `bean` through each post-processor, which may replace it. */
function postProcessing(
  { scope, owner }: ArgumentContext,
  { processors }: PlannedBean,
  when: 'before' | 'after',
): string[] {
  return processors.flatMap((processor) => {
    const callback = processor.processor?.[when];
    if (!callback) return [];
    const result = callbackText(scope.get(processor, true), callback, `bean, ${quote(owner.name)}`);
    const statement = `bean = ${callback.isAsync ? `(await ${result})` : result} ?? bean;`;
    return scope.plan.scenarios.isConditional(processor)
      ? `if (${scope.variables.flag(processor.id)}) ${statement}`
      : statement;
  });
}
