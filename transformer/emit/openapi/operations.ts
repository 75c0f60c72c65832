import { groupBy } from '../../model/group-by.js';
import type { Plan, PlannedRoute } from '../../model/plan.js';
import { response, responsesOf, type ApiResponse } from './responses.js';
import { bodyOf, type ApiRequestBody, type Representation } from './bodies.js';
import { envelopesOf } from './envelopes.js';
import { errorsOf } from './errors.js';
import { keyOf, parametersOf, textParametersOf } from './parameters.js';
import { anyOf, type Schemas } from './schemas.js';
import type { Content, ApiOperation, ApiParameter, Schema } from '../../../runtime/values/openapi.js';
import { tagsOf } from './tags.js';
import type { PathSlot } from './templates.js';
import { accessTextOf } from '../access.js';
import { securityOf } from './interceptors.js';

/** What one mapping adds to the operation of a path and method. */
export interface Contribution {
  readonly route: PlannedRoute;
  readonly parameters: readonly ApiParameter[];
  readonly body: ApiRequestBody | undefined;
  readonly responses: readonly ApiResponse[];
}

/** A method of a path, whose `slots` have these `names`. */
export interface OperationTarget {
  readonly method: string;
  readonly slots: readonly PathSlot[];
  readonly names: readonly string[];
}

export function contributionOf(
  schemas: Schemas,
  plan: Plan,
  route: PlannedRoute,
  target: OperationTarget,
): Contribution {
  const { handler, status, produces } = route;
  const isCached = handler.preconditions && (target.method === 'get' || target.method === 'head');
  const responses = [
    ...responsesOf(schemas, handler, {
      status,
      dynamicStatus: '2XX',
      produces,
      description: handler.returns,
      wrap: (body) => envelopesOf(plan, route, body),
    }),
    ...(isCached ? [response('304', [])] : []),
    ...errorsOf(schemas, plan, route),
  ];
  return {
    route,
    parameters: parametersOf(schemas, route, target.slots, target.names),
    body: bodyOf(schemas, route),
    responses: target.method === 'head' ? responses.map((one) => ({ ...one, representations: [] })) : responses,
  };
}

/**
 * OpenAPI has one operation for a path and method, so it allows what any of the mappings does. Call this after the
 * schemas are named.
 */
export function operationOf(plan: Plan, operationId: string, contributions: readonly Contribution[]): ApiOperation {
  const routes = contributions.map(({ route }) => route);
  const description = paragraphs(routes.flatMap((route) => [route.handler.apiDoc.description, matrixNoteOf(route)]));
  const summary = paragraphs(routes.map(({ handler }) => handler.apiDoc.description))?.split(
    /(?<=\.)\s(?=\p{Lu})|\n\n/u,
  )[0];
  const parameters = groupBy(
    contributions.flatMap((one) => one.parameters),
    (parameter) => [keyOf(parameter)],
  );
  const bodies = contributions.flatMap(({ body }) => body ?? []);
  const responses = groupBy(
    contributions.flatMap((one) => one.responses),
    ({ status }) => [status],
  );
  const isAlways = (uses: readonly { readonly required: boolean }[]): boolean =>
    uses.filter(({ required }) => required).length === contributions.length;
  return {
    operationId,
    tags: [...new Set(routes.flatMap(tagsOf))],
    summary: summary?.replace(/\s+/g, ' '),
    description,
    deprecated:
      routes.every(
        ({ handler, controller }) => handler.apiDoc.deprecated ?? controller.controller?.apiDoc.deprecated,
      ) || undefined,
    parameters:
      parameters.size === 0
        ? undefined
        : [...parameters.values()].map((uses) => ({
            ...(uses[0] as ApiParameter),
            required: isAlways(uses),
            schema: either(uses),
          })),
    requestBody:
      bodies.length === 0
        ? undefined
        : {
            description: paragraphs(bodies.map((body) => body.description)),
            required: isAlways(bodies),
            content: contentOf(bodies) ?? {},
          },
    security: securityOf(plan, routes),
    'x-access': accessTextOf(plan, routes),
    responses: Object.fromEntries(
      [...responses].map(([status, same]) => [
        status,
        { description: paragraphs(same.map((one) => one.description)) ?? '', content: contentOf(same) },
      ]),
    ),
  };
}

/** A path parameter cannot be optional in OpenAPI, so these are listed in the description. */
function matrixNoteOf(route: PlannedRoute): string | undefined {
  const optional = textParametersOf(route).filter(({ source, absent }) => source === 'matrix' && absent);
  return optional.length > 0 ? `Optional matrix variables: ${optional.map(({ key }) => key).join(', ')}.` : undefined;
}

const paragraphs = (texts: readonly (string | undefined)[]): string | undefined =>
  [...new Set(texts.filter(Boolean))].join('\n\n') || undefined;

function contentOf(holders: readonly { readonly representations: readonly Representation[] }[]): Content | undefined {
  const byType = groupBy(
    holders.flatMap(({ representations }) => representations),
    ({ mediaType }) => [mediaType],
  );
  if (byType.size === 0) return undefined;
  return Object.fromEntries([...byType].map(([mediaType, same]) => [mediaType, { schema: either(same) }]));
}

function either(uses: readonly { readonly schema: Schema }[]): Schema {
  const schemas = uses.map(({ schema }) => schema);
  return anyOf(uses.length === 1 ? schemas : [...new Map(schemas.map((one) => [JSON.stringify(one), one])).values()]);
}
