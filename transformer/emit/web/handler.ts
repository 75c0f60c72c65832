import type { Component } from '../../model/component.js';
import {
  allResultTypes,
  formatsOf,
  type BodyParameter,
  type HandlerParameter,
  type HandlerMethod,
  type RespondingMethod,
} from '../../model/handler.js';
import type { PlannedRoute } from '../../model/plan.js';
import { keyOfWanted } from '../../model/types.js';
import { bindParameters, messageConvertersText, previewOf } from './binding.js';
import type { EmitScope } from '../code/scope.js';
import { block, list, member, property } from '../code/syntax.js';
import { writerMembers } from './writers.js';

/** The members of a route that read its body, call its handler, write its result and handle its errors. */
export function handlerMembers(scope: EmitScope, route: PlannedRoute): (string | false)[] {
  const { handler, controller, bodyLimit, consumes } = route;
  const reader = bodyReaderOf(scope, route);
  const body = parametersOf(route).find((one): one is BodyParameter => one.source === 'body' && one.as === 'data');
  const preview = body && previewOf(scope, body, consumes, guardsOf(scope, route));
  const recover = errorHandlingOf(scope, controller);
  const resultTypes = allResultTypes(handler.resultTypes).filter(({ kind }) => kind !== 'missing' && kind !== 'entity');
  const data = resultTypes.find((resultType) => resultType.kind === 'data');
  const negotiates = data && data.messageConverters.length > 0 && resultTypes.length === 1;
  const first = negotiates
    ? [
        `${scope.module.runtime('web/converters', 'negotiate')}(exchange, ${messageConvertersText(scope, data.messageConverters)});`,
      ]
    : [];
  return [
    handler.parameters.some(({ source, absent }) => source === 'body' && absent) && 'optionalBody: true',
    reader !== undefined && `body: ${reader}`,
    preview !== undefined && `preview: ${preview}`,
    bodyLimit !== undefined && `bodyLimit: ${bodyLimit}`,
    recover !== undefined && property('recover', recover),
    handleMember(scope, controller, handler, {
      head: 'exchange',
      first,
      consumes,
      preconditions: handler.preconditions,
    }),
    ...writerMembers(scope, handler, scope.plan.bodyAdvice),
  ];
}

/** The method of `@Preconditions` may take the body too. */
const parametersOf = ({ handler }: PlannedRoute): HandlerParameter[] => [
  ...handler.parameters,
  ...(handler.preconditions?.parameters ?? []),
];

const guardsOf = ({ plan }: EmitScope, route: PlannedRoute): Component[] => [
  ...route.interceptors.map(({ interceptor }) => interceptor.bean),
  ...parametersOf(route).flatMap(
    (one) => (one.source === 'resolver' && plan.adapters.get(keyOfWanted(one.resolver))) || [],
  ),
];

export const takesMultipart = (route: PlannedRoute): boolean =>
  parametersOf(route).some(
    (parameter) =>
      parameter.source === 'body' && parameter.as === 'data' && formatsOf(parameter, route.consumes).multipart,
  );

function bodyReaderOf({ module }: EmitScope, route: PlannedRoute): string | undefined {
  const { methods, interceptors } = route;
  const uses = new Set(
    parametersOf(route).map((parameter) => (parameter.source === 'body' ? parameter.as : parameter.source)),
  );
  if (takesMultipart(route)) return module.runtime('fastify/multipart', 'multipartBody');
  if (uses.has('stream') || uses.has('web-stream') || uses.has('fetch-request'))
    return module.runtime('web/stream-body', 'streamBody');
  if (uses.has('data') || uses.has('text')) return module.runtime('web/body', 'dataBody');
  if (uses.has('bytes')) return module.runtime('web/body', 'bytesBody');
  // Code that is handed the request may look at `request.body`, but a Node listener reads the stream itself.
  const seesRequest = interceptors.length > 0 || uses.has('exchange') || uses.has('request') || uses.has('resolver');
  const mayHaveBody = methods.length === 0 || methods.some((method) => method !== 'GET' && method !== 'HEAD');
  return seesRequest && mayHaveBody && !uses.has('node-request') ? module.runtime('web/body', 'dataBody') : undefined;
}

interface HandleOptions {
  /** The parameters of the generated function. */
  readonly head: string;
  readonly first?: readonly string[];
  readonly consumes?: readonly string[];
  readonly preconditions?: HandlerMethod | undefined;
}

function handleMember(
  scope: EmitScope,
  bean: Component,
  respondingMethod: RespondingMethod,
  { head, first = [], consumes = [], preconditions }: HandleOptions,
): string {
  const { module } = scope;
  const binding = bindParameters(
    scope,
    [...respondingMethod.parameters, ...(preconditions?.parameters ?? [])],
    consumes,
  );
  const invoke = ({ method, parameters }: HandlerMethod): string =>
    `${member(scope.get(bean, true), method)}(${binding.argumentsOf(parameters)})`;
  const kinds = respondingMethod.resultTypes.map(({ kind }) => kind);
  const isView = kinds.includes('view') && !kinds.includes('text');
  const result = isView
    ? `${module.runtime('web/views', 'withModel')}(await ${invoke(respondingMethod)})`
    : invoke(respondingMethod);
  const statements = [
    ...first,
    ...binding.statements,
    ...(preconditions
      ? [
          `if (${module.runtime('web/entity', 'isSettledBy')}(exchange, await ${invoke(preconditions)})) return undefined;`,
        ]
      : []),
  ];
  const prefix =
    isView || preconditions || binding.isAsync || scope.plan.onDemand.get(bean) === 'async' ? 'async ' : '';
  if (statements.length === 0)
    return `handle: ${prefix}(${respondingMethod.parameters.length > 0 ? head : ''}) => ${result}`;
  return block(`${prefix}handle(${head})`, [...statements, `return ${result};`]);
}

/** The error handling of a controller's routes or, without a controller, of requests that match no handler. */
export function errorHandlingOf(scope: EmitScope, controller?: Component): string | undefined {
  const beans = [...new Set([controller, ...scope.plan.controllerAdvice])].flatMap((bean) =>
    bean?.errorHandlers.length ? [bean] : [],
  );
  if (beans.length === 0) return undefined;
  const groups = beans.map((bean) =>
    scope.ifActive(
      bean,
      scope.constant(`handlersOf${bean.label}`, () => errorRoutes(scope, bean), bean),
    ),
  );
  return scope.constant('recover', `${scope.module.runtime('web/exceptions', 'recovery')}(${groups.join(', ')})`);
}

/** Subclasses come first, so that the first class that matches is the most specific. */
function errorRoutes(scope: EmitScope, bean: Component): string {
  const routes = bean.errorHandlers
    .flatMap((handler) => handler.classes.map((type) => ({ handler, type })))
    .sort((a, b) => b.type.lineage.length - a.type.lineage.length)
    .map(({ handler, type }) =>
      list(
        '{',
        [
          `type: ${scope.module.value(type.reference)}`,
          handler.status !== undefined && `status: ${handler.status}`,
          handleMember(scope, bean, handler, { head: 'exchange, error' }),
          ...writerMembers(scope, handler, []),
        ],
        '}',
      ),
    );
  return list('[', routes, ']');
}
