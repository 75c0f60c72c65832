// What interceptors add to the document, by the `openapi` option of `@Interceptor`.
import type { Plan, PlannedRoute } from '../../model/plan.js';
import type { OpenApiDocument, SecurityRequirement } from '../../../runtime/values/openapi.js';

export function securitySchemesOf({ routes }: Plan): OpenApiDocument['components']['securitySchemes'] {
  const interceptors = new Set(
    routes.flatMap((route) => route.interceptors.map(({ interceptor }) => interceptor.bean)),
  );
  const schemes = [...interceptors].flatMap(({ interceptor }) => [...(interceptor?.securitySchemes ?? [])]);
  return schemes.length > 0 ? Object.fromEntries(schemes) : undefined;
}

/** The alternatives for an operation. A request must pass each interceptor of its route, by any one of that interceptor's schemes. */
export function securityOf(routes: readonly PlannedRoute[]): SecurityRequirement[] | undefined {
  const alternatives = routes.flatMap(({ interceptors }) =>
    interceptors.reduce<SecurityRequirement[]>(
      (soFar, { interceptor: { bean }, always }) => {
        const names = [...(bean.interceptor?.securitySchemes.keys() ?? [])];
        const extended = soFar.flatMap((requirement) => names.map((name) => ({ ...requirement, [name]: [] })));
        return names.length > 0 && always ? extended : [...extended, ...soFar];
      },
      [{}],
    ),
  );
  const distinct = new Map(alternatives.map((one) => [Object.keys(one).sort().join(), one]));
  return [...distinct.keys()].some(Boolean) ? [...distinct.values()] : undefined;
}
