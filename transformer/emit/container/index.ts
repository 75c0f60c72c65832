import type { Component } from '../../model/component.js';
import type { PlannedBean, DeferredError } from '../../model/plan.js';
import { mayPass, type ModuleRef } from '../../model/source.js';
import type { EmitScope } from '../code/scope.js';
import { block, compactList, list, object, quote } from '../code/syntax.js';
import {
  awaits,
  getterDeclaration,
  hasSteps,
  ifActive,
  creationGuard,
  fieldCycleStatements,
  startStatements,
  type BeanEmitContext,
} from './beans.js';
import { conditionStatements } from './conditions.js';
import { mayOverride, overridesDeclaration } from './overrides.js';
import { readSettings } from './settings.js';
import { sliceStatement, withoutAbsent } from './slice.js';
import { subclassDeclarations } from './subclasses.js';

/** The routes module. Its scope records the beans that the container must pass to it. */
export interface RoutesModule {
  readonly path: string;
  readonly scope: EmitScope;
}

/** The names that the generated container uses for itself. */
export const CONTAINER_NAMES = [
  'createApplication',
  'wire',
  'options',
  'definitions',
  'environment',
  'settings',
  'overrides',
  'bean',
  'made',
  'args',
  'next',
];

export function emitContainer(
  scope: EmitScope,
  deferredErrors: readonly DeferredError[],
  preloads: readonly ModuleRef[],
  routes: RoutesModule,
): string {
  const { module, plan } = scope;
  const start = module.runtime('container/start', 'start');
  const server = module.runtime(
    plan.routes.length + plan.fallbacks.length > 0 ? 'fastify/server' : 'fastify/idle-server',
    'createServer',
  );
  const createServer = mayPass(plan.entryPoints, 'contextPath')
    ? `${module.runtime('fastify/context-path', 'withContextPath')}(${server})`
    : server;
  // A bundle takes less memory to parse with the routes ahead of the classes. The user's modules must keep their order.
  if (routes.scope.module.importsOnlyRuntime) module.sibling(routes.path, 'routes');
  for (const preload of preloads) module.load(preload);

  const isOverridable = mayOverride(plan);
  const isSliced = mayPass(plan.entryPoints, 'only');
  const settings = readSettings(scope, (bean) => creationGuard({ scope, isOverridable }, bean));
  const context = { scope, settings: settings.variables, isOverridable };
  const conditions = conditionStatements(scope, deferredErrors);
  const getters = plan.beans
    .filter(({ component }) => plan.onDemand.has(component))
    .map((bean) => getterDeclaration(context, bean));
  const creation = creationStatements(context);
  const subclasses = subclassDeclarations(scope).slice(1);
  const lifecycle = lifecycleStatements(scope);
  const hasEnvironment = conditions.length + settings.statements.length > 0 || scope.usesEnvironment;
  const passed = passedToRoutes(scope, routes.scope);
  const definitions = definitionsOf(context);
  const overrides = [
    ...(isOverridable ? [overridesDeclaration(scope)] : []),
    ...(isSliced ? [sliceStatement(scope)] : []),
  ];

  const functions = scope.functions.render();
  // Imported last, because it may import the user's modules too, which must keep the order given above.
  const table = `${module.sibling(routes.path, 'routes')}(container, ${compactList('{', passed, '}')})`;
  const paragraphs = [
    [
      ...(hasEnvironment
        ? [`const environment = await ${module.runtime('container/conditions', 'environmentOf')}(container);`]
        : []),
      ...conditions,
    ],
    [
      'container.define(definitions);',
      ...overrides,
      ...(scope.usesRequests
        ? [`const requests = ${module.runtime('container/request-scope', 'requestScopeOf')}(container);`]
        : []),
    ],
    scope.constants,
    settings.statements,
    inheritedStatements(scope),
    subclasses,
    getters,
    creation,
    lifecycle,
    [`return ${isSliced ? `${module.runtime('container/slice', 'closeAbsentRoutes')}(overrides, ${table})` : table};`],
    [block('function definitions()', [`return ${list('[', definitions, ']')};`])],
  ];
  const isAsync =
    hasEnvironment ||
    plan.beans.some((bean) => bean.component.scope === 'singleton' && awaits(scope, bean)) ||
    [...routes.scope.beans, ...plan.lifecycle].some((bean) => plan.onDemand.get(bean) === 'async');
  const statements = paragraphs
    .filter(({ length }) => length > 0)
    .flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
  const wire = block(`${isAsync ? 'async ' : ''}function wire(container)`, [...statements, ...functions]);
  const entry = block('function createApplication(options)', [`return ${start}(wire, ${createServer}, options);`]);
  return module.render(`${entry}\n\n${wire}`, 'createApplication');
}

function creationStatements(context: BeanEmitContext): string[] {
  const { beans, fieldCycles } = context.scope.plan;
  const fieldCycleOf = new Map(
    fieldCycles.flatMap((fieldCycle) => fieldCycle.map((component) => [component, fieldCycle] as const)),
  );
  return beans.flatMap((bean, place) => {
    const fieldCycle = fieldCycleOf.get(bean.component);
    if (!fieldCycle) return startStatements(context, bean);
    return fieldCycle[0] === bean.component
      ? fieldCycleStatements(context, beans.slice(place, place + fieldCycle.length))
      : [];
  });
}

/** A lazy `Lifecycle` bean is created here, because it would otherwise never be started. */
function lifecycleStatements(scope: EmitScope): string[] {
  const beans = scope.plan.lifecycle.map((bean) => `[${quote(bean.name)}, ${scope.obtain(bean)}]`);
  if (beans.length === 0) return [];
  const started = withoutAbsent(scope, compactList('[', beans, ']'));
  return [`${scope.module.runtime('container/lifecycle', 'manageLifecycle')}(container, ${started});`];
}

/** An interceptor or a converter that is lazy or a prototype is created once, here. */
function passedToRoutes(scope: EmitScope, routes: EmitScope): string[] {
  const { plan, variables } = scope;
  return [
    ...[...routes.beans].map((bean) =>
      plan.onDemand.has(bean) ? `${variables.instance(bean)}: ${scope.obtain(bean)}` : scope.bean(bean),
    ),
    ...[...routes.getters].map((bean) => scope.variableOf(bean)),
    ...(routes.usesRequests ? [scope.requests()] : []),
  ];
}

function inheritedStatements(scope: EmitScope): string[] {
  const own = new Set(scope.plan.beans.map(({ component }) => component));
  return [...new Set([...scope.beans, ...scope.getters])]
    .filter((bean) => !own.has(bean))
    .map(
      (bean) =>
        `const ${scope.variableOf(bean)} = ${ifActive(scope, bean, `container.inherit(${quote(scope.variables.instance(bean))})`)};`,
    );
}

function definitionsOf({ scope, isOverridable }: BeanEmitContext): string[] {
  const { module, plan, variables } = scope;
  const inFieldCycle = new Set(plan.fieldCycles.flat());
  // A package's class is imported only if overrides are possible: only they need the class before there is an instance.
  const typeOf = ({ factory, class: own }: Component): string | undefined => {
    const type = factory ? factory.result : own;
    return type && (!factory || isOverridable || !type.module?.isPackage) ? module.value(type) : undefined;
  };
  return plan.beans.map((bean: PlannedBean) => {
    const { component } = bean;
    const [type, variable, onDemand] = [typeOf(component), variables.instance(component), plan.onDemand.get(component)];
    return object([
      `name: ${quote(component.name)}`,
      variable !== component.name && `key: ${quote(variable)}`,
      type && `type: ${type}`,
      component.primary && 'primary: true',
      plan.scenarios.isConditional(component) && `active: ${variables.flag(component.id)}`,
      !onDemand && !inFieldCycle.has(component) && hasSteps(scope, bean) && 'hasSteps: true',
      onDemand && `onDemand: ${quote(onDemand)}`,
      onDemand && component.scope === 'singleton' && `made: () => ${variable}`,
      `get: () => ${onDemand ? `${variables.getter(component)}()` : variable}`,
    ]);
  });
}
