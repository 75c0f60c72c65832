import type { Component } from '../../model/component.js';
import {
  allOutcomes,
  formatsOf,
  type BodyParameter,
  type HandlerParameter,
  type Invocation,
  type Responder,
} from '../../model/handler.js';
import type { PlannedRoute } from '../../model/plan.js';
import { keyOfWanted } from '../../model/types.js';
import { bindParameters, offersText, previewOf } from './binding.js';
import type { Scope } from '../code/scope.js';
import { block, list, member, property } from '../code/syntax.js';
import { writerMembers } from './writers.js';

/** The members of a route that take in its body, call its handler, and answer for its result and its errors. */
export function handlerMembers(scope: Scope, route: PlannedRoute): (string | false)[] {
  const { handler, controller, bodyLimit, consumes } = route;
  const reader = bodyReaderOf(scope, route);
  const body = parametersOf(route).find((one): one is BodyParameter => one.source === 'body' && one.as === 'data');
  const preview = body && previewOf(scope, body, consumes, guardsOf(scope, route));
  const recover = recoveryOf(scope, controller);
  const outcomes = allOutcomes(handler.outcomes).filter(({ kind }) => kind !== 'missing' && kind !== 'entity');
  const data = outcomes.find((outcome) => outcome.kind === 'data');
  const negotiates = data && data.offers.length > 0 && outcomes.length === 1;
  const first = negotiates
    ? [`${scope.module.runtime('web/converters', 'negotiate')}(exchange, ${offersText(scope, data.offers)});`]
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
    ...writerMembers(scope, handler),
  ];
}

/** The method of `@Preconditions` may take the body too. */
const parametersOf = ({ handler }: PlannedRoute): HandlerParameter[] => [
  ...handler.parameters,
  ...(handler.preconditions?.parameters ?? []),
];

const guardsOf = ({ plan }: Scope, route: PlannedRoute): Component[] => [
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

function bodyReaderOf({ module }: Scope, route: PlannedRoute): string | undefined {
  const { methods, interceptors } = route;
  const uses = new Set(
    parametersOf(route).map((parameter) => (parameter.source === 'body' ? parameter.as : parameter.source)),
  );
  if (takesMultipart(route)) return module.runtime('fastify/multipart', 'multipartBody');
  if (uses.has('stream') || uses.has('web-stream') || uses.has('fetch-request'))
    return module.runtime('web/body', 'streamBody');
  if (uses.has('data') || uses.has('text')) return module.runtime('web/body', 'dataBody');
  if (uses.has('bytes')) return module.runtime('web/body', 'bytesBody');
  // Code that is handed the request may look at `request.body`, but a Node listener reads the stream itself.
  const seesRequest = interceptors.length > 0 || uses.has('exchange') || uses.has('request') || uses.has('resolver');
  const mayHaveBody = methods.length === 0 || methods.some((method) => method !== 'GET' && method !== 'HEAD');
  return seesRequest && mayHaveBody && !uses.has('node-request') ? module.runtime('web/body', 'dataBody') : undefined;
}

interface Call {
  /** The parameters of the generated function. */
  readonly head: string;
  readonly first?: readonly string[];
  readonly consumes?: readonly string[];
  readonly preconditions?: Invocation | undefined;
}

function handleMember(
  scope: Scope,
  bean: Component,
  responder: Responder,
  { head, first = [], consumes = [], preconditions }: Call,
): string {
  const { module } = scope;
  const binding = bindParameters(scope, [...responder.parameters, ...(preconditions?.parameters ?? [])], consumes);
  const invoke = ({ method, parameters }: Invocation): string =>
    `${member(scope.get(bean, true), method)}(${binding.argumentsOf(parameters)})`;
  const kinds = responder.outcomes.map(({ kind }) => kind);
  const isView = kinds.includes('view') && !kinds.includes('text');
  const result = isView ? `${module.runtime('web/views', 'withModel')}(await ${invoke(responder)})` : invoke(responder);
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
  if (statements.length === 0) return `handle: ${prefix}(${responder.parameters.length > 0 ? head : ''}) => ${result}`;
  return block(`${prefix}handle(${head})`, [...statements, `return ${result};`]);
}

/** What takes the errors of a controller, or without one, of a request that has no handler. */
export function recoveryOf(scope: Scope, controller?: Component): string | undefined {
  const beans = [...new Set([controller, ...scope.plan.advice])].flatMap((bean) =>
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

/** Subclasses come first, so that the first class that fits is the closest. */
function errorRoutes(scope: Scope, bean: Component): string {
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
          ...writerMembers(scope, handler),
        ],
        '}',
      ),
    );
  return list('[', routes, ']');
}
