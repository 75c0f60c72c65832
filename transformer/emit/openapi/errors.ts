import type { Component } from '../../model/component.js';
import type { ErrorHandler } from '../../model/handler.js';
import type { Plan, PlannedRoute } from '../../model/plan.js';
import { mayHold } from '../../model/routine.js';
import { asData } from './bodies.js';
import { BINDING_PROBLEM, PROBLEM } from './problems.js';
import { response, responsesOf, type ApiResponse } from './responses.js';
import { ANY_ERROR, ANY_HTTP_ERROR, isOfClass, routeErrorsOf, type RouteError } from './route-errors.js';
import type { Schemas } from './schemas.js';

/** One way in which an error is answered: by an exception handler, or else with a problem body. */
interface Outcome {
  /** Unset if it is only known at run time. */
  readonly status: number | undefined;
  readonly handler: ErrorHandler | undefined;
  readonly error: RouteError;
}

/** A route's error responses: those to Prewire's own errors, and to what the route's code may throw. */
export function errorsOf(schemas: Schemas, plan: Plan, route: PlannedRoute): ApiResponse[] {
  const { errors, thrownBy } = routeErrorsOf(plan, route);
  const beans = [...new Set([route.controller, ...plan.controllerAdvice])];

  function outcomesOf(error: RouteError): Outcome[] {
    const found = handlerFor(error.isNoMatch ? plan.controllerAdvice : beans, error);
    if (!found) return asProblem(error);
    const [bean, handler] = found;
    const { returns, rethrows } = handler.answer;
    // What an exception handler throws is not handled again.
    const thrown = [
      ...thrownBy(bean, handler.method).filter((one) => isOfClass(one, 'HttpError') && !one.isPossibility),
      ...(mayHold(rethrows, error.lineage) ? [error] : []),
    ];
    const statuses = returns ? statusesOf(handler, error) : [];
    return [...statuses.map((status) => ({ status, handler, error })), ...thrown.flatMap(asProblem)];
  }

  const certain = [...errors.filter(({ isPossibility }) => !isPossibility), ANY_ERROR].flatMap(outcomesOf);
  // What only unseen code could throw gets no status of its own, but the document must still allow its answer.
  const possible = [...errors.filter(({ isPossibility }) => isPossibility), ANY_HTTP_ERROR]
    .flatMap(outcomesOf)
    .filter(({ status, handler }) => !certain.some((one) => one.handler === handler && one.status === status))
    .map((outcome) => ({ ...outcome, status: undefined }));
  const outcomes = [...certain, ...possible];

  const distinct = new Map<string, () => ApiResponse[]>();
  for (const outcome of outcomes) {
    const { status, handler, error } = outcome;
    const described = status === undefined ? undefined : descriptionOf(outcome, outcomes);
    const body = handler ? handler.location.label + handler.method : isOfClass(error, 'BindingError');
    // Prewire's own errors come first, and the rest in an order that does not depend on the order of the routes.
    const key = [Number(!error.isPrewires), status, described, body].join('\n');
    distinct.set(key, () => responsesTo(schemas, outcome, described));
  }
  return [...distinct].sort(([a], [b]) => (a < b ? -1 : 1)).flatMap(([, responses]) => responses());
}

/** As at run time: the most specific handler of the first bean that handles any class of the error. */
function handlerFor(beans: readonly Component[], { lineage }: RouteError): [Component, ErrorHandler] | undefined {
  for (const bean of beans) {
    for (const declaration of lineage) {
      const handler = bean.errorHandlers.find(({ classes }) => classes.some((one) => one.lineage[0] === declaration));
      if (handler) return [bean, handler];
    }
  }
  return undefined;
}

function asProblem(error: RouteError): Outcome[] {
  const statuses = (isOfClass(error, 'HttpError') && error.statuses['status']) || [undefined];
  return statuses.map((status) => ({ status, handler: undefined, error }));
}

function statusesOf({ answer, status, resultTypes, parameters }: ErrorHandler, error: RouteError): Outcome['status'][] {
  const reached = answer.statuses.filter(({ when }) => mayHold({ all: when }, error.lineage));
  const inCode = reached.flatMap<Outcome['status']>((one) =>
    typeof one.status === 'string' ? (error.statuses[one.status] ?? [undefined]) : [one.status],
  );
  // An error that the build does not see may take another of the handler's branches.
  if (error === ANY_ERROR && reached.length < answer.statuses.length) inCode.push(undefined);
  const isPlain = ({ kind }: { kind: string }): boolean => !['entity', 'fetch', 'custom', 'anything'].includes(kind);
  const setsStatus = parameters.some(({ source }) => ['reply', 'exchange', 'node-response'].includes(source));
  if (inCode.length > 0 && resultTypes.every(({ kind }) => kind === 'entity')) return inCode;
  if (status !== undefined) return [status, ...inCode];
  if (setsStatus && inCode.length > 0) return inCode;
  if (setsStatus || !resultTypes.every(isPlain)) return [...inCode, undefined];
  return resultTypes.map(({ kind }) => (kind === 'nothing' ? 204 : 200));
}

/** An error that has no description takes that of another with its status, so that no bare phrase stands beside it. */
function descriptionOf({ status, handler, error }: Outcome, outcomes: readonly Outcome[]): string | undefined {
  const same = outcomes.filter((one) => one.status === status);
  // The answer to any failure does not list the internal ones that the build happens to see.
  if (same.some((one) => one.error === ANY_ERROR && one.handler === handler)) return handler?.description;
  const others = same.flatMap((one) => one.error.description ?? []);
  return error.description ?? handler?.description ?? others.sort()[0];
}

function responsesTo(schemas: Schemas, { status, handler, error }: Outcome, description?: string): ApiResponse[] {
  const key = status === undefined ? 'default' : String(status);
  if (!handler) {
    const schema = schemas.of(isOfClass(error, 'BindingError') ? BINDING_PROBLEM : PROBLEM, 'result');
    return [response(key, asData(schema, ['application/problem+json']), description)];
  }
  const { mediaTypes } = handler.answer;
  const all = responsesOf(schemas, handler, { status: handler.status, dynamicStatus: 'default', produces: [] });
  const fitting = all.filter((one) => [key, 'default', '3XX'].includes(one.status));
  return (fitting.length > 0 ? fitting : all).map((one) => {
    if (one.status === '3XX') return one;
    const [first] = one.representations;
    return response(
      key,
      first && mediaTypes.length > 0 ? asData(first.schema, mediaTypes) : one.representations,
      description,
    );
  });
}
