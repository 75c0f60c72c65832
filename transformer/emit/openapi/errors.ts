import type { Component } from '../../model/component.js';
import { allResultTypes, type ErrorClass, type ErrorHandler } from '../../model/handler.js';
import type { Plan, PlannedRoute } from '../../model/plan.js';
import { response, responsesOf, type ApiResponse } from './responses.js';
import { asData, bodyParameterOf } from './bodies.js';
import { textParametersOf } from './parameters.js';
import { BINDING_PROBLEM, PROBLEM } from './problems.js';
import type { Schemas } from './schemas.js';

/** An error that the runtime raises for a route. */
interface RuntimeError {
  readonly status: string;
  readonly className: string;
  readonly description: string;
  /** It is raised before a handler is chosen, so the controller's own exception handlers never see it. */
  readonly isNoMatch?: boolean;
}

/** A route's error responses: Prewire's own errors, and what its exception handlers send. */
export function errorsOf(schemas: Schemas, { controllerAdvice }: Plan, route: PlannedRoute): ApiResponse[] {
  const beans = [...new Set([route.controller, ...controllerAdvice])];
  const handled = (handler: ErrorHandler, description: string | undefined): ApiResponse[] =>
    responsesOf(schemas, handler, { status: handler.status, dynamicStatus: 'default', produces: [], description });
  const problem = (status: string, className: string, description?: string): ApiResponse => {
    const schema = schemas.of(className === 'BindingError' ? BINDING_PROBLEM : PROBLEM, 'result');
    return response(status, asData(schema, ['application/problem+json']), description);
  };

  const raised = runtimeErrorsOf(route).flatMap(({ status, className, description, isNoMatch }) => {
    const handler = handlerFor(isNoMatch ? controllerAdvice : beans, [className, 'HttpError', 'Error']);
    return handler ? handled(handler, description) : problem(status, className, description);
  });
  const thrown = beans.flatMap((bean, place) =>
    bean.errorHandlers.flatMap((handler) => {
      const classes = handler.classes.filter((type) => mayBeThrown(type) && !isTakenBy(beans.slice(0, place), type));
      return classes.flatMap(({ description }) => handled(handler, description));
    }),
  );
  return [...raised, ...thrown, ...(handlerFor(beans, ['Error']) ? [] : [problem('default', 'HttpError')])];
}

function runtimeErrorsOf(route: PlannedRoute): RuntimeError[] {
  const { handler, params, consumes, produces } = route;
  const body = bodyParameterOf(route);
  const error = (status: string, className: string, description: string, isNoMatch = false): RuntimeError => ({
    status,
    className,
    description,
    isNoMatch,
  });
  const negotiates = allResultTypes(handler.resultTypes).some(
    (one) => one.kind === 'data' && one.messageConverters.length > 0,
  );
  const ofInterceptors = route.interceptors.flatMap(({ interceptor }) => [
    ...(interceptor.bean.interceptor?.responses ?? []),
  ]);
  return [
    ...ofInterceptors.map(([status, description]) => error(status, 'HttpError', description)),
    (body !== undefined || textParametersOf(route).length > 0) && error('400', 'BindingError', 'The input is invalid.'),
    params.length > 0 && error('400', 'UnsatisfiedParamsError', 'The query fits no mapping of this path.', true),
    handler.resultTypes.some(({ kind }) => kind === 'missing') &&
      error('404', 'HttpError', 'There is no such resource.'),
    (produces.length > 0 || negotiates) &&
      error('406', 'NotAcceptableError', 'Nothing that Accept asks for is available.', produces.length > 0),
    handler.preconditions !== undefined && error('412', 'HttpError', 'A precondition does not hold.'),
    body !== undefined && error('413', 'HttpError', 'The body is too large.'),
    (consumes.length > 0 || body?.as === 'data' || body?.as === 'text') &&
      error('415', 'UnsupportedMediaTypeError', 'The type of the body is not supported.', consumes.length > 0),
  ].filter((one) => one !== false);
}

/** The name of one of Prewire's or JavaScript's own classes. */
const builtinName = ({ reference: { name, module } }: ErrorClass): string | undefined =>
  !module || (module.isPackage && module.path === 'prewire') ? name : undefined;

/** Prewire's subclasses of `HttpError` count only where Prewire itself raises them. */
const mayBeThrown = ({ reference: { name, module } }: ErrorClass): boolean =>
  module?.path !== 'prewire' || name === 'HttpError';

/** As at run time: the most specific handler of the first bean that handles any class of the `lineage`. */
function handlerFor(beans: readonly Component[], lineage: readonly string[]): ErrorHandler | undefined {
  return beans.flatMap(({ errorHandlers }) =>
    lineage.flatMap((name) => errorHandlers.filter(({ classes }) => classes.some((one) => builtinName(one) === name))),
  )[0];
}

const isTakenBy = (beans: readonly Component[], { lineage }: ErrorClass): boolean =>
  beans.some(({ errorHandlers }) =>
    errorHandlers.some(({ classes }) => classes.some((other) => lineage.includes(other.lineage[0] as string))),
  );
