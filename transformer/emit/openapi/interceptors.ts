// What interceptors add to the document, by the `openapi` option of `@Interceptor` and by `@SecurityScheme`.
import type { Component } from '../../model/component.js';
import type { Plan, PlannedRoute } from '../../model/plan.js';
import { resolvedParametersOf, securitySchemesOf, sourcesOf } from '../../model/route-beans.js';
import { keyOfWanted } from '../../model/types.js';
import type { OpenApiDocument, SecurityRequirement } from '../../../runtime/values/openapi.js';
import { authorizationOf } from './parameters.js';

/** Lets a client send the header to a handler that reads it itself, where no declared scheme describes it. */
const HEADER_SCHEME = 'AuthorizationHeader';

/** The interceptors whose credentials a route looks at. One that only supplies a parameter of it does not require them. */
function checksOf(plan: Plan, route: PlannedRoute): { bean: Component; always: boolean }[] {
  const bound = route.interceptors.map(({ interceptor: { bean }, always }) => ({ bean, always }));
  const supplying = resolvedParametersOf(route)
    .flatMap(({ resolver }) => plan.adapters.get(keyOfWanted(resolver)) ?? [])
    .filter((bean) => bean.interceptor && !bound.some((one) => one.bean === bean));
  return [...bound, ...supplying.map((bean) => ({ bean, always: false }))];
}

function undeclaredAuthorizationOf(plan: Plan, route: PlannedRoute): ReturnType<typeof authorizationOf> {
  const use = authorizationOf(route);
  return use && checksOf(plan, route).every(({ bean }) => securitySchemesOf(plan, bean).length === 0) ? use : undefined;
}

export function documentedSchemesOf(plan: Plan): OpenApiDocument['components']['securitySchemes'] {
  const interceptors = new Set(plan.routes.flatMap((route) => checksOf(plan, route).map(({ bean }) => bean)));
  const schemes = new Map<string, unknown>(
    [...interceptors].flatMap((bean) => securitySchemesOf(plan, bean)).map(([name, scheme]) => [name, scheme]),
  );
  if (plan.routes.some((route) => undeclaredAuthorizationOf(plan, route)))
    schemes.set(HEADER_SCHEME, { type: 'apiKey', in: 'header', name: 'Authorization' });
  return schemes.size > 0 ? Object.fromEntries(schemes) : undefined;
}

/** Whether a bean that `interceptor` asks returns each subtype that the handler requires of that interceptor. */
const canSupply = (plan: Plan, route: PlannedRoute, interceptor: Component, delegate: Component): boolean =>
  resolvedParametersOf(route)
    .filter(({ absent, resolver }) => !absent && plan.adapters.get(keyOfWanted(resolver))?.includes(interceptor))
    .every((parameter) => sourcesOf(plan, parameter)?.includes(delegate) ?? true);

/** The alternatives for an operation. A request must pass each interceptor of its route, by any one of that interceptor's schemes. */
export function securityOf(plan: Plan, routes: readonly PlannedRoute[]): SecurityRequirement[] | undefined {
  const alternatives = routes.flatMap((route) => {
    const header = undeclaredAuthorizationOf(plan, route);
    if (header) return [{ [HEADER_SCHEME]: [] }, ...(header === 'optional' ? [{}] : [])];
    return checksOf(plan, route).reduce<SecurityRequirement[]>(
      (soFar, { bean, always }) => {
        const names = securitySchemesOf(plan, bean, (delegate) => canSupply(plan, route, bean, delegate)).map(
          ([name]) => name,
        );
        const extended = soFar.flatMap((requirement) => names.map((name) => ({ ...requirement, [name]: [] })));
        return names.length > 0 && always ? extended : [...extended, ...soFar];
      },
      [{}],
    );
  });
  const distinct = new Map(alternatives.map((one) => [Object.keys(one).sort().join(), one]));
  return [...distinct.keys()].some(Boolean) ? [...distinct.values()] : undefined;
}
