import { parseMediaCondition } from '../../../runtime/mapping/conditions.js';
import { formatMediaType, includes, isConcrete, type MediaType } from '../../../runtime/mapping/media-type.js';
import { formatsOf, type BodyParameter } from '../../model/handler.js';
import { isJson, JSON_TYPE } from '../../model/media-types.js';
import type { PlannedRoute } from '../../model/plan.js';
import { membersOf, type Shape } from '../../model/shape.js';
import { BINARY, withDocumentation, type Schemas } from './schemas.js';
import type { Schema } from '../../../runtime/values/openapi.js';

/** One form that the body of a request or of a response can take. */
export interface Representation {
  readonly mediaType: string;
  readonly schema: Schema;
}

export interface ApiRequestBody {
  readonly description: string | undefined;
  readonly required: boolean;
  readonly representations: readonly Representation[];
}

export const BYTES_TYPE = 'application/octet-stream';
const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

export const bodyParameterOf = ({ handler }: PlannedRoute): BodyParameter | undefined =>
  handler.parameters.find((parameter) => parameter.source === 'body');

export function bodyOf(schemas: Schemas, route: PlannedRoute): ApiRequestBody | undefined {
  const parameter = bodyParameterOf(route);
  if (!parameter) return undefined;
  const { description, ...apiDoc } = parameter.apiDoc;
  const { as, shape, absent } = parameter;
  const schema = as === 'data' || as === 'text' ? withDocumentation(schemas.of(shape, 'input'), apiDoc) : BINARY;
  const usual = as === 'data' ? dataTypesOf(parameter) : [as === 'text' ? 'text/plain' : BYTES_TYPE];
  const represent = as === 'text' ? asText : asData;
  return { description, required: !absent, representations: represent(schema, narrowed(usual, route.consumes)) };
}

/** JSON cannot hold a file, and OpenAPI encodes an object within a form in a way that no browser does. */
function dataTypesOf(parameter: BodyParameter): string[] {
  const { form, multipart } = formatsOf(parameter, []);
  if (multipart) return [MULTIPART];
  const isFlat = membersOf(parameter.shape).every(
    (member) => member.kind === 'object' && member.definition.fields.every(({ shape }) => isText(shape)),
  );
  return [
    JSON_TYPE,
    ...(form && isFlat ? [FORM] : []),
    ...parameter.messageConverters.map(({ mediaType }) => mediaType),
  ];
}

const isText = (shape: Shape): boolean =>
  membersOf(shape)
    .flatMap((member) => (member.kind === 'array' ? membersOf(member.item) : member))
    .every(({ kind }) => kind !== 'object' && kind !== 'array' && kind !== 'tuple');

const mediaOf = (text: string): MediaType => parseMediaCondition(text).media;

/** Those of the `usual` media types that a mapping's `consumes` or `produces` allows. */
export function narrowed(usual: readonly string[], declared: readonly string[]): readonly string[] {
  if (declared.length === 0) return usual;
  const conditions = declared.map(parseMediaCondition);
  const types = conditions.flatMap(({ media, negated }) => {
    const fitting = usual.filter((type) => includes(media, mediaOf(type)) !== negated);
    return negated || (!isConcrete(media) && fitting.length > 0) ? fitting : formatMediaType(media);
  });
  return types.length > 0 ? [...new Set(types)] : ['*/*'];
}

export const asData = (schema: Schema, mediaTypes: readonly string[]): Representation[] =>
  mediaTypes.map((mediaType) => ({ mediaType, schema }));

/** Text with a JSON media type is passed on unchanged, so its schema is not that of a JSON string. */
export const asText = (schema: Schema, mediaTypes: readonly string[]): Representation[] =>
  mediaTypes.map((mediaType) => ({ mediaType, schema: isJson(mediaType) ? {} : schema }));
