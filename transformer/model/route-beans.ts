import { codecsOf, type BeanMethod, type CodecType } from './annotation.js';
import { pointsOfComponent, type Component } from './component.js';
import { allResultTypes, type HandlerParameter, type HandlerMethod, type RespondingMethod } from './handler.js';
import type { Plan, PlannedRoute } from './plan.js';
import { shapesWithin, type Shape } from './shape.js';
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
  return convertersIn(parameter.shape);
}

const convertersIn = (root: Shape): WantedType[] =>
  [...shapesWithin(root)].flatMap((shape) => (shape.kind === 'converted' ? [shape.converter] : []));

/** The converters that a codec needs, each with the location that needs it. */
const convertersOfCodec = ({ shapes, location }: CodecType): { type: WantedType; location: Location }[] =>
  (shapes ? convertersIn(shapes.decoded) : []).map((type) => ({ type, location }));

/** The codecs that are injected into a bean. */
const injectedCodecsOf = (bean: Component): CodecType[] =>
  pointsOfComponent(bean).flatMap(({ containerValue }) =>
    containerValue?.kind === 'codec' ? containerValue.codec : [],
  );

/** The converters that a bean's codecs need: the injected ones, and those that are recorded for its methods. */
export const codecConvertersOf = (bean: Component): { type: WantedType; location: Location }[] =>
  [...injectedCodecsOf(bean), ...bean.methods.flatMap(({ annotations }) => annotations.flatMap(codecsOf))].flatMap(
    convertersOfCodec,
  );

/** The same for the injected ones alone, which a bean may use as soon as it is constructed. */
export const injectedCodecConvertersOf = (bean: Component): WantedType[] =>
  injectedCodecsOf(bean)
    .flatMap(convertersOfCodec)
    .map(({ type }) => type);

/** A route's handler as an annotated method, if it has annotations. */
export const routeMethodOf = ({
  controller,
  handler,
}: Pick<PlannedRoute, 'controller' | 'handler'>): BeanMethod | undefined =>
  controller.methods.find(({ name }) => name === handler.method);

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
