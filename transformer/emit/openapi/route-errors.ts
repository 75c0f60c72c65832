// The errors that can occur for a route, before any exception handler sees them.
import type { Component } from '../../model/component.js';
import { allResultTypes, maySendJson, type ErrorClass } from '../../model/handler.js';
import type { Plan, PlannedRoute } from '../../model/plan.js';
import { adaptersOf } from '../../model/route-beans.js';
import { ERROR, UNSEEN_CODE, type ThrownError, type UnseenCode } from '../../model/routine.js';
import { declaredByPrewire, keyOfWanted } from '../../model/types.js';
import { bodyParameterOf } from './bodies.js';
import { CallGraph } from './call-graph.js';
import { textParametersOf } from './parameters.js';

export interface RouteError extends ThrownError {
  /** The runtime raises it. */
  readonly isPrewires?: boolean;
  /** It is raised before a handler is chosen, so the controller's own exception handlers never see it. */
  readonly isNoMatch?: boolean;
  /** It is one of the project's classes, and only code that the build cannot follow may throw it. */
  readonly isPossibility?: boolean;
}

type ThrownBy = (bean: Component, method: string) => RouteError[];

const HTTP_ERROR = [declaredByPrewire('HttpError'), ERROR];

/** Any code may fail. */
export const ANY_ERROR: RouteError = { lineage: [ERROR], statuses: {}, description: undefined };
export const ANY_HTTP_ERROR: RouteError = { ...ANY_ERROR, lineage: HTTP_ERROR };

export const isOfClass = ({ lineage }: RouteError, name: string): boolean => lineage.includes(declaredByPrewire(name));

/** What a converter throws becomes a fault of the input, so that is not followed. */
const ADAPTER_METHODS: Readonly<Record<string, readonly string[]>> = {
  [declaredByPrewire('ArgumentResolver')]: ['resolve'],
  [declaredByPrewire('ResultHandler')]: ['handle'],
};

const graphs = new WeakMap<Plan, ThrownBy>();

/** `thrownBy` tells the same of any other method. */
export function routeErrorsOf(plan: Plan, route: PlannedRoute): { errors: RouteError[]; thrownBy: ThrownBy } {
  const thrownBy = graphs.get(plan) ?? callGraphOf(plan);
  graphs.set(plan, thrownBy);
  const thrown = callsOf(plan, route).flatMap(([bean, method]) => thrownBy(bean, method));
  return { errors: [...runtimeErrorsOf(route), ...new Set(thrown)], thrownBy };
}

/** The methods that Prewire calls for a request, until its response starts. */
function callsOf(plan: Plan, { controller, handler, interceptors }: PlannedRoute): [Component, string][] {
  const calls = (beans: readonly Component[], ...methods: string[]): [Component, string][] =>
    beans.flatMap((bean) => methods.map((method): [Component, string] => [bean, method]));
  const convertersOf = (users: readonly object[]): Component[] =>
    users
      .flatMap((one) => ('messageConverters' in one ? (one.messageConverters as { bean: string }[]) : []))
      .flatMap(({ bean }) => plan.components.find(({ id }) => id === bean) ?? []);
  const resultTypes = allResultTypes(handler.resultTypes);
  const hasView = resultTypes.some(({ kind }) => kind === 'view');
  return [
    ...calls(
      interceptors.map(({ interceptor }) => interceptor.bean),
      'preHandle',
      'postHandle',
    ),
    ...calls([controller], handler.method, ...(handler.preconditions ? [handler.preconditions.method] : [])),
    ...adaptersOf(handler).flatMap(({ type }) =>
      calls(plan.adapters.get(keyOfWanted(type)) ?? [], ...(ADAPTER_METHODS[type.parts[0]?.declaration ?? ''] ?? [])),
    ),
    ...calls(convertersOf(handler.parameters), 'read'),
    ...calls(maySendJson(handler) ? plan.bodyAdvice : [], 'beforeBodyWrite'),
    ...calls(convertersOf(resultTypes), 'write'),
    ...(hasView ? [...calls(plan.views, 'render'), ...calls(plan.viewResolvers, 'resolveView')] : []),
  ];
}

function callGraphOf(plan: Plan): ThrownBy {
  const handled = plan.components.flatMap(({ errorHandlers }) => errorHandlers.flatMap(({ classes }) => classes));
  const known = new Map<string, RouteError>();
  const shared = (error: RouteError): RouteError => {
    const key = JSON.stringify(error);
    return known.get(key) ?? (known.set(key, error), error);
  };
  const ofUnseen = new Map(
    UNSEEN_CODE.map((code, reach) => {
      const errors = handled.flatMap((type): RouteError[] => {
        const owner = ownerOf(type);
        const isReached = owner !== undefined && UNSEEN_CODE.indexOf(owner) <= reach;
        return isReached ? [{ ...type.example, isPossibility: owner === 'project' }] : [];
      });
      return [code, [...new Set(errors.map(shared))]];
    }),
  );
  const graph = new CallGraph(plan, (source) => {
    if (typeof source === 'string') return ofUnseen.get(source) ?? [];
    if (source.className === undefined) return [shared(source)];
    const named = handled.find(({ reference }) => reference.name === source.className)?.example;
    if (!named && source.lineage.length === 0) return [];
    const lineage = named?.lineage ?? [...source.lineage, ERROR];
    const statuses = { ...named?.statuses, ...source.statuses };
    return [shared({ lineage, statuses, description: source.description ?? named?.description })];
  });
  return (bean, method) => [...graph.thrownBy(bean, method)];
}

/** Whose code may throw a class. Prewire's subclasses of `HttpError` count only where Prewire or the code raises them. */
function ownerOf({ reference: { module }, lineage }: ErrorClass): UnseenCode | undefined {
  if (!module) return 'platform';
  if (!module.isPackage) return 'project';
  if (module.path !== 'prewire') return 'package';
  return lineage.includes(declaredByPrewire('HttpError')) ? undefined : 'platform';
}

function runtimeErrorsOf(route: PlannedRoute): RouteError[] {
  const { handler, params, consumes, produces } = route;
  const body = bodyParameterOf(route);
  const error = (status: number, className: string, description: string, isNoMatch = false): RouteError => ({
    lineage: [...new Set([declaredByPrewire(className), ...HTTP_ERROR])],
    statuses: { status: [status] },
    description,
    isPrewires: true,
    isNoMatch,
  });
  const negotiates = allResultTypes(handler.resultTypes).some(
    (one) => one.kind === 'data' && one.messageConverters.length > 0,
  );
  const ofInterceptors = route.interceptors.flatMap(({ interceptor }) => [
    ...(interceptor.bean.interceptor?.responses ?? []),
  ]);
  return [
    ...ofInterceptors.map(([status, description]) => error(Number(status), 'HttpError', description)),
    (body !== undefined || textParametersOf(route).length > 0) && error(400, 'BindingError', 'The input is invalid.'),
    params.length > 0 && error(400, 'UnsatisfiedParamsError', 'The query fits no mapping of this path.', true),
    handler.resultTypes.some(({ kind }) => kind === 'missing') && error(404, 'HttpError', 'There is no such resource.'),
    (produces.length > 0 || negotiates) &&
      error(406, 'NotAcceptableError', 'Nothing that Accept asks for is available.', produces.length > 0),
    handler.preconditions !== undefined && error(412, 'HttpError', 'A precondition does not hold.'),
    body !== undefined && error(413, 'HttpError', 'The body is too large.'),
    (consumes.length > 0 || body?.as === 'data' || body?.as === 'text') &&
      error(415, 'UnsupportedMediaTypeError', 'The type of the body is not supported.', consumes.length > 0),
  ].filter((one) => one !== false);
}
