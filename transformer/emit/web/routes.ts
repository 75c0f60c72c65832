import { BUILT_IN_CONDITIONS } from '../../../runtime/mapping/fields.js';
import type { Component } from '../../model/component.js';
import type { BuildOptions } from '../../model/options.js';
import {
  interceptorsWithoutHandler,
  type BoundInterceptor,
  type PlannedCondition,
  type PlannedRoute,
} from '../../model/plan.js';
import { beansUsedByRoute, routeMethodOf } from '../../model/route-beans.js';
import { mayPass } from '../../model/source.js';
import type { EmitScope } from '../code/scope.js';
import { block, compactList, list, literal, object, property, quote } from '../code/syntax.js';
import { withoutAbsent } from '../container/slice.js';
import { handlerMembers, errorHandlingOf, takesMultipart } from './handler.js';
import { annotationValueText } from '../values/annotation-values.js';

/** The text of `routes.js`. Afterwards, `scope` lists the beans that the container must pass to it. */
export function emitRoutes(scope: EmitScope, options: BuildOptions, otherPlugins: readonly string[]): string {
  const { module, plan, variables } = scope;
  const all = [...plan.routes, ...plan.fallbacks];
  const recover = errorHandlingOf(scope);
  const plugins = [
    ...(all.some(takesMultipart) ? [module.runtime('fastify/multipart', 'enableMultipart')] : []),
    ...(mayPass(plan.entryPoints, 'health') ? [healthPlugin(scope)] : []),
    ...otherPlugins,
  ];
  const routes = plan.routes.map((route) => scope.ifActive(route.controller, routeText(scope, route)));
  const fallbacks = plan.fallbacks.map((route) => {
    const text = routeText(scope, route);
    return plan.scenarios.isConditional(route.controller)
      ? `...(${scope.variableOf(route.controller)} && { fallback: ${text} })`
      : `fallback: ${text}`;
  });
  const controllerAdviceNeedsScope = plan.controllerAdvice.some((bean) => plan.reachRequests.has(bean));
  const table = list(
    '{',
    [
      'container',
      Object.keys(options.match).length > 0 && `options: ${literal({ ...options.match })}`,
      options.match.matrixVariables && property('matrixOf', module.runtime('mapping/matrix', 'matrixOf')),
      `routes: ${list('[', routes, ']')}`,
      ...fallbacks,
      (all.length > 0 || otherPlugins.length > 0) && chainMember(scope, interceptorsWithoutHandler(plan), []),
      recover !== undefined &&
        property('recover', controllerAdviceNeedsScope ? `${scope.requests()}.recovering(${recover})` : recover),
      plugins.length > 0 && `plugins: ${compactList('[', plugins, ']')}`,
    ],
    '}',
  );
  const functions = scope.functions.render();
  const { constants } = scope;
  const passed = [
    ...[...scope.beans].map((bean) => variables.instance(bean)),
    ...[...scope.getters].map((bean) => variables.getter(bean)),
    ...(scope.usesRequests ? [scope.requests()] : []),
  ];
  const body = block('function routes(container, beans)', [
    ...(passed.length > 0 ? [`const ${compactList('{', passed, '}')} = beans;`, ''] : []),
    ...(constants.length > 0 ? [...constants, ''] : []),
    `return ${table};`,
    ...functions,
  ]);
  return module.render(body, 'routes');
}

function healthPlugin(scope: EmitScope): string {
  const indicators = scope.plan.healthIndicators.map((bean) =>
    scope.ifActive(bean, `[${quote(bean.name)}, ${scope.bean(bean)}]`),
  );
  return `${scope.module.runtime('fastify/health', 'serveHealth')}(container, ${withoutAbsent(scope, `[${indicators.join(', ')}]`)})`;
}

const routeText = (scope: EmitScope, route: PlannedRoute): string =>
  scope.functions.writingFor(route.handler.location, () => routeLiteral(scope, route));

function routeLiteral(scope: EmitScope, route: PlannedRoute): string {
  const { plan } = scope;
  const lists = (['methods', ...BUILT_IN_CONDITIONS] as const).filter((key) => route[key].length > 0);
  return list(
    '{',
    [
      `name: ${quote(route.name)}`,
      `handler: ${quote(route.label)}`,
      `target: ${literal([scope.variables.instance(route.controller), route.handler.method])}`,
      annotationsMember(scope, route),
      `paths: ${literal(route.paths)}`,
      ...lists.map((key) => `${key}: ${literal(route[key])}`),
      route.conditions.length > 0 &&
        `conditions: [${route.conditions.map((condition) => conditionText(scope, condition)).join(', ')}]`,
      route.contested && 'contested: true',
      route.status !== undefined && `status: ${route.status}`,
      route.cors && `cors: ${literal({ ...route.cors })}`,
      chainMember(scope, route.interceptors, plan.reachRequests.size > 0 ? beansUsedByRoute(plan, route) : []),
      ...handlerMembers(scope, route),
    ],
    '}',
  );
}

function annotationsMember({ module }: EmitScope, route: PlannedRoute): string | false {
  const entries = (routeMethodOf(route)?.annotations ?? []).flatMap(({ use: { type, value } }) =>
    type.isReadAtRunTime && type.reference
      ? `[${module.value(type.reference)}, ${annotationValueText(value, (reference) => module.value(reference))}]`
      : [],
  );
  return entries.length > 0 && `annotations: new Map([${entries.join(', ')}])`;
}

/** Routes with the same interceptors share one chain. It opens a request scope if those or `others` can reach a request bean. */
function chainMember(
  scope: EmitScope,
  bound: readonly BoundInterceptor[],
  others: readonly Component[],
): string | false {
  const { module, plan } = scope;
  const opensScope = [...others, ...bound.map(({ interceptor }) => interceptor.bean)].some((bean) =>
    plan.reachRequests.has(bean),
  );
  if (bound.length === 0 && !opensScope) return false;
  const links = bound.map(({ interceptor: { bean, include, exclude }, always }) => {
    const paths = exclude.length > 0 ? [include, exclude] : [include];
    const when = !always && `when: ${module.runtime('mapping/covering', 'covering')}(${paths.map(literal).join(', ')})`;
    return scope.ifActive(bean, object([`bean: ${scope.bean(bean)}`, when]));
  });
  const early = bound.filter(({ interceptor }) => interceptor.bean.interceptor?.beforeBody).length;
  if (early > 0) links.splice(early, 0, module.runtime('web/before-body', 'awaitBody'));
  const chain = opensScope ? `${scope.requests()}.chain` : module.runtime('web/interceptors', 'chain');
  const text = `${chain}(${compactList('[', links, ']')})`;
  const name = nameOfChain(bound, opensScope);
  if (early === 0) return `chain: ${scope.constant(name, text)}`;
  return `...${scope.constant(name, `${module.runtime('web/before-body', 'startingEarly')}(${text})`)}`;
}

function nameOfChain(bound: readonly BoundInterceptor[], opensScope: boolean): string {
  const beans = bound.map(({ interceptor }) => interceptor.bean.name);
  const words = [
    opensScope ? 'inRequestScope' : 'chain',
    beans.length > 0 && `with ${beans.length > 2 ? 'interceptors' : beans.join(' and ')}`,
    bound.some(({ always }) => !always) && 'by path',
  ];
  return words.filter(Boolean).join(' ');
}

function conditionText(scope: EmitScope, { matcher, declared }: PlannedCondition): string {
  const bean = scope.bean(matcher);
  const [ofClass, ofMethod] = declared.map(({ value }) => literal(value));
  const value =
    ofMethod === undefined ? ofClass : `${bean}.combine ? ${bean}.combine(${ofClass}, ${ofMethod}) : ${ofMethod}`;
  return `{ matcher: ${bean}, value: ${value} }`;
}
