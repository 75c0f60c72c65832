import { codecsOf, type BeanMethod, type CodecType } from './annotation.js';
import { hasType, pointsOfComponent, type Component } from './component.js';
import {
  allResultTypes,
  maySendJson,
  type HandlerParameter,
  type HandlerMethod,
  type ResolvedParameter,
  type RespondingMethod,
} from './handler.js';
import { beansIn, pointsOf, type Plan, type PlannedBean, type PlannedRoute } from './plan.js';
import { shapesWithin, type Shape } from './shape.js';
import type { Constant, Location } from './source.js';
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
    ...(maySendJson(handler) ? plan.bodyAdvice : []),
    ...respondingMethods.flatMap(adaptersOf).flatMap(({ type }) => plan.adapters.get(keyOfWanted(type)) ?? []),
    ...messageConverters.flatMap(({ bean }) => plan.components.find(({ id }) => id === bean) ?? []),
    ...(resultTypes.some(({ kind }) => kind === 'view') ? [...plan.views, ...plan.viewResolvers] : []),
  ];
}

/** The parameters of a route that an `ArgumentResolver` supplies. */
export const resolvedParametersOf = ({ handler }: PlannedRoute): ResolvedParameter[] =>
  [...handler.parameters, ...(handler.preconditions?.parameters ?? [])].filter((one) => one.source === 'resolver');

/** The beans that return the type of a parameter, if that is a subtype of what its resolver supplies. */
export const sourcesOf = ({ components }: Plan, { subtype }: ResolvedParameter): Component[] | undefined =>
  subtype && components.filter((bean) => subtype.returnedBy.some((type) => hasType(bean, type)));

/** An interceptor's security schemes by name, each with the bean that declares it. `counts` chooses among the beans that it asks. */
export function securitySchemesOf(
  plan: Plan,
  interceptor: Component,
  counts: (delegate: Component) => boolean = () => true,
): [string, Constant, Component][] {
  const declaredBy = (bean: Component, schemes = bean.securitySchemes): [string, Constant, Component][] =>
    [...schemes].map(([name, scheme]) => [name, scheme, bean]);
  const own = [...declaredBy(interceptor, interceptor.interceptor?.securitySchemes), ...declaredBy(interceptor)];
  if (own.length === 0) return own;
  let planned: PlannedBean | undefined;
  for (let owner: Plan | undefined = plan; owner && !planned; owner = owner.parent)
    planned = owner.beans.find(({ component }) => component === interceptor);
  const lists = (planned ? pointsOf(planned) : []).filter(({ point }) => point.collection).map(beansIn);
  const delegates = lists.filter((beans) => beans.some(({ securitySchemes }) => securitySchemes.size > 0)).flat();
  const chosen = delegates.some(counts) ? delegates.filter(counts) : delegates;
  return chosen.length > 0 ? chosen.flatMap((bean) => (bean.securitySchemes.size > 0 ? declaredBy(bean) : own)) : own;
}
