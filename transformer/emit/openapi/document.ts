import { BUILT_IN_CONDITIONS } from '../../../runtime/mapping/fields.js';
import { workingOn } from '../../diagnostics/crash.js';
import { groupBy } from '../../model/group-by.js';
import type { Plan, PlannedRoute } from '../../model/plan.js';
import { byText } from './components.js';
import { contributionOf, operationOf, type Contribution } from './operations.js';
import { textParametersOf } from './parameters.js';
import { Schemas } from './schemas.js';
import type { ApiInfo, OpenApiDocument, ApiOperation } from '../../../runtime/values/openapi.js';
import { describedTagsOf } from './tags.js';
import { identityOf, namesOf, formatTemplate, templateOf, type PathTemplate } from './templates.js';
import { documentedSchemesOf } from './interceptors.js';

/** The methods that OpenAPI 3.1 can describe. A mapping that names none is listed under the first five. */
const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options', 'trace'];
const USUAL_METHODS = METHODS.slice(0, 5);

/** A route at one of its paths. */
interface RouteAtPath {
  readonly route: PlannedRoute;
  readonly template: PathTemplate;
}

interface Endpoint {
  readonly path: string;
  readonly method: string;
  readonly contributions: readonly Contribution[];
}

export function documentOf(plan: Plan, info: ApiInfo): OpenApiDocument {
  const schemas = new Schemas();
  const byPath = groupBy(plan.routes.flatMap(routeAtEachPath), ({ template }) => [identityOf(template)]);
  const endpoints = [...byPath]
    .sort(([a], [b]) => byText(a, b))
    .flatMap(([, routesAtPath]) => endpointsOf(schemas, plan, routesAtPath));
  const components = { schemas: schemas.finish(), securitySchemes: documentedSchemesOf(plan) };

  const paths: Record<string, Record<string, ApiOperation>> = {};
  const ids = new Set<string>();
  for (const endpoint of endpoints) {
    const preferredName = idOf(endpoint);
    let id = preferredName;
    for (let count = 2; ids.has(id); count++) id = `${preferredName}_${count}`;
    ids.add(id);
    (paths[endpoint.path] ??= {})[endpoint.method] = operationOf(plan, id, endpoint.contributions);
  }
  return { openapi: '3.1.0', info, tags: describedTagsOf(plan.routes), paths, components };
}

function routeAtEachPath(route: PlannedRoute): RouteAtPath[] {
  const matrix = textParametersOf(route).flatMap(({ source, absent, key }) =>
    source === 'matrix' && !absent && key !== undefined ? key : [],
  );
  return route.paths.map((path) => ({ route, template: templateOf(path, [...new Set(matrix)]) }));
}

function endpointsOf(schemas: Schemas, plan: Plan, routesAtPath: readonly RouteAtPath[]): Endpoint[] {
  const templates = routesAtPath.map(({ template }) => template);
  const names = namesOf(templates);
  const path = formatTemplate(templates[0]?.texts ?? [], names);
  return METHODS.flatMap((method) => {
    const explicit = routesAtPath.filter(({ route }) => route.methods.includes(method.toUpperCase()));
    const leavesRequests = USUAL_METHODS.includes(method) && !explicit.some(takesAll);
    const contributions = [
      ...explicit,
      ...routesAtPath.filter(({ route }) => leavesRequests && route.methods.length === 0),
    ].map(({ route, template: { slots } }) =>
      workingOn(route.handler.location, () => contributionOf(schemas, plan, route, { method, slots, names })),
    );
    return contributions.length > 0 ? [{ path, method, contributions }] : [];
  });
}

const takesAll = ({ route, template }: RouteAtPath): boolean =>
  BUILT_IN_CONDITIONS.every((key) => route[key].length === 0) &&
  route.conditions.length === 0 &&
  template.slots.every(({ regex }) => regex === undefined);

/** It depends on no other handler, so that a generated client keeps its names as the API grows. */
function idOf({ method, contributions }: Endpoint): string {
  const { handler, controller, methods } = (contributions[0] as Contribution).route;
  const name = handler.mapping?.name ?? `${controller.label}_${handler.method}`;
  return methods.length === 1 ? name : `${name}_${method}`;
}
