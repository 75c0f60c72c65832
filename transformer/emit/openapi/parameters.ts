import { parseNameCondition } from '../../../runtime/mapping/conditions.js';
import { groupBy } from '../../model/group-by.js';
import { takesFields, type TextParameter } from '../../model/handler.js';
import type { PlannedRoute } from '../../model/plan.js';
import { membersOf, type ApiDoc, type Shape } from '../../model/shape.js';
import { anyOf, withDocumentation, type Schemas } from './schemas.js';
import type { ApiParameter, Schema } from '../../../runtime/values/openapi.js';
import type { PathSlot } from './templates.js';

const TEXT: Schema = { type: 'string' };

const UNNAMED: Partial<Record<PathSlot['kind'], Pick<ApiParameter, 'description' | 'schema'>>> = {
  wildcard: { description: 'Any text without a slash.', schema: TEXT },
  rest: { description: 'Any number of path segments. Send their slashes unescaped.', schema: TEXT },
  character: { description: 'Any one character.', schema: { ...TEXT, minLength: 1, maxLength: 1 } },
};

const CONDITIONAL_HEADERS = ['if-match', 'if-none-match', 'if-modified-since', 'if-unmodified-since'];

/** OpenAPI ignores parameters for these headers, which security schemes and media types describe. */
const RESERVED_HEADERS = ['authorization', 'accept', 'content-type'];

export const textParametersOf = ({ handler }: PlannedRoute): TextParameter[] =>
  [...handler.parameters, ...(handler.preconditions?.parameters ?? [])].filter((parameter) => 'key' in parameter);

/** The parameters of a route at one of its paths, whose `slots` have these `names`. */
export function parametersOf(
  schemas: Schemas,
  route: PlannedRoute,
  slots: readonly PathSlot[],
  names: readonly string[],
): ApiParameter[] {
  const bound = textParametersOf(route);
  const all = [
    ...slots.map((slot, index) => inPath(schemas, slot, names[index] as string, bound)),
    ...bound.flatMap((parameter) => outsidePath(schemas, parameter)),
    ...requiredBy(route.params, 'query'),
    ...requiredBy(route.headers, 'header'),
    ...(route.handler.preconditions ? CONDITIONAL_HEADERS : []).map((name): ApiParameter => ({
      name,
      in: 'header',
      required: false,
      schema: TEXT,
    })),
  ].filter((parameter) => parameter.in !== 'header' || !RESERVED_HEADERS.includes(parameter.name.toLowerCase()));
  // One value can be both bound to a parameter and required by the mapping. The stricter of the two then applies.
  return [...groupBy(all, (parameter) => [keyOf(parameter)]).values()].map((uses) => ({
    ...(uses[0] as ApiParameter),
    required: uses.some(({ required }) => required),
    schema: (uses.findLast(({ schema }) => schema.enum) ?? (uses[0] as ApiParameter)).schema,
  }));
}

/** Whether a route itself takes the `Authorization` header, or has a condition on it. */
export function authorizationOf(route: PlannedRoute): 'required' | 'optional' | undefined {
  const uses = [
    ...textParametersOf(route).flatMap(({ source, key, absent }) =>
      source === 'header' ? { name: key, required: !absent } : [],
    ),
    ...requiredBy(route.headers, 'header'),
  ].filter(({ name }) => name?.toLowerCase() === 'authorization');
  if (uses.length === 0) return undefined;
  return uses.some(({ required }) => required) ? 'required' : 'optional';
}

export const keyOf = (parameter: ApiParameter): string => `${parameter.in} ${parameter.name}`;

function inPath(schemas: Schemas, slot: PathSlot, name: string, bound: readonly TextParameter[]): ApiParameter {
  const isMatrix = slot.kind === 'matrix';
  const parameter = bound.find(({ source, key }) => source === (isMatrix ? 'matrix' : 'path') && key === slot.variable);
  const { schema, ...rest } = UNNAMED[slot.kind] ?? (parameter ? described(schemas, parameter) : { schema: TEXT });
  const style = isMatrix ? 'matrix' : undefined;
  return { name, in: 'path', required: true, ...rest, style, schema: matching(schema, slot.regex) };
}

function matching(schema: Schema, regex: string | undefined): Schema {
  if (regex === undefined || schema.type !== 'string') return schema;
  const pattern = `^(?:${regex})$`;
  try {
    new RegExp(pattern, 'u');
  } catch {
    // A mapping may use escapes that the Unicode regexes of JSON Schema reject.
    return { ...schema, description: `Matches ${pattern}` };
  }
  return schema.pattern === undefined
    ? { ...schema, pattern }
    : { ...schema, allOf: [...(schema.allOf ?? []), { pattern }] };
}

function outsidePath(schemas: Schemas, parameter: TextParameter): ApiParameter[] {
  const { source, key, absent, shape } = parameter;
  if (source === 'path' || source === 'matrix') return [];
  if (key === undefined) return fieldsOf(schemas, parameter);
  // Only the first cookie of a name counts, so a list in it is separated by commas.
  const explode = source === 'cookie' && membersOf(shape).some(({ kind }) => kind === 'array' || kind === 'tuple');
  const { schema, ...rest } = described(schemas, parameter);
  return [{ name: key, in: source, required: !absent, ...rest, ...(explode && { explode: false }), schema }];
}

/** An object that takes the whole query becomes one parameter for each field. */
function fieldsOf(schemas: Schemas, { name, shape, absent }: TextParameter): ApiParameter[] {
  const objects = membersOf(shape).flatMap((member) => (member.kind === 'object' ? [member.definition] : []));
  const fields = objects.flatMap((object) => object.fields).filter((field) => field.shape.kind !== 'never');
  const declared = [...groupBy(fields, (field) => [field.name])].map(([key, uses]): ApiParameter => {
    const variants = uses.map((field) => described(schemas, field));
    const required = !absent && uses.filter(({ optional }) => !optional).length === objects.length;
    return { name: key, in: 'query', required, ...variants[0], schema: anyOf(variants.map(({ schema }) => schema)) };
  });
  const others = objects.flatMap(({ rest }) => (rest ? [schemas.of(rest.shape, 'input')] : []));
  if (others.length === 0) return declared;
  const schema = { type: 'object', additionalProperties: anyOf(others) };
  return [...declared, { name, in: 'query', required: false, style: 'form', explode: true, schema }];
}

function described(
  schemas: Schemas,
  { shape, apiDoc: { description, deprecated, ...values } }: { readonly shape: Shape; readonly apiDoc: ApiDoc },
): Omit<ApiParameter, 'name' | 'in' | 'required'> {
  return {
    description,
    deprecated: deprecated || undefined,
    ...(takesFields(shape) && { style: 'deepObject', explode: true }),
    schema: withDocumentation(schemas.of(shape, 'input'), values),
  };
}

/** OpenAPI cannot say that a parameter must be absent, so negated conditions are left out. */
function requiredBy(conditions: readonly string[], source: 'query' | 'header'): ApiParameter[] {
  return conditions
    .map(parseNameCondition)
    .filter(({ negated }) => !negated)
    .map(({ name, value }) => ({
      name: source === 'header' ? name.toLowerCase() : name,
      in: source,
      required: true,
      schema: value === undefined ? TEXT : { ...TEXT, enum: [value] },
    }));
}
