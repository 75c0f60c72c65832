import type { Component } from './component.js';
import { allResultTypes, type HandlerParameter, type HandlerMethod, type RespondingMethod } from './handler.js';
import type { Plan, PlannedRoute } from './plan.js';
import { shapesWithin } from './shape.js';
import type { Location } from './source.js';
import { keyOfWanted, type WantedType } from './types.js';

/** The converters, resolvers and result handlers that a method needs, each with the location that needs it. */
export function adaptersOf(
  respondingMethod: RespondingMethod & { readonly preconditions?: HandlerMethod | undefined },
): { type: WantedType; location: Location }[] {
  const parameters = [...respondingMethod.parameters, ...(respondingMethod.preconditions?.parameters ?? [])];
  const ofParameters = parameters.flatMap((parameter) =>
    adaptersFor(parameter).map((type) => ({ type, location: parameter.location })),
  );
  const ofResult = allResultTypes(respondingMethod.resultTypes).flatMap((resultType) =>
    resultType.kind === 'custom' ? [{ type: resultType.handler, location: respondingMethod.location }] : [],
  );
  return [...ofParameters, ...ofResult];
}

function adaptersFor(parameter: HandlerParameter): WantedType[] {
  if (parameter.source === 'resolver') return [parameter.resolver];
  if (!('shape' in parameter) || parameter.schema) return [];
  return [...shapesWithin(parameter.shape)].flatMap((shape) => (shape.kind === 'converted' ? [shape.converter] : []));
}

/** The beans whose code can run for a route, besides its interceptors. */
export function beansUsedByRoute(plan: Plan, { controller, handler }: PlannedRoute): Component[] {
  const respondingMethods = [
    handler,
    ...[controller, ...plan.controllerAdvice].flatMap(({ errorHandlers }) => errorHandlers),
  ];
  const resultTypes = respondingMethods.flatMap((respondingMethod) => allResultTypes(respondingMethod.resultTypes));
  const messageConverters = [...resultTypes, ...handler.parameters].flatMap((one) =>
    'messageConverters' in one ? one.messageConverters : [],
  );
  return [
    controller,
    ...plan.controllerAdvice,
    ...respondingMethods.flatMap(adaptersOf).flatMap(({ type }) => plan.adapters.get(keyOfWanted(type)) ?? []),
    ...messageConverters.flatMap(({ bean }) => plan.components.find(({ id }) => id === bean) ?? []),
    ...(resultTypes.some(({ kind }) => kind === 'view') ? [...plan.views, ...plan.viewResolvers] : []),
  ];
}
