import { STATUS_CODES } from 'node:http';
import type { ResultType, RespondingMethod } from '../../model/handler.js';
import { isJson, JSON_TYPE } from '../../model/media-types.js';
import type { Shape } from '../../model/shape.js';
import { asData, asText, BYTES_TYPE, narrowed, type Representation } from './bodies.js';
import { BINARY, type Schemas } from './schemas.js';

/** One response that a client may get. An operation can have several with one status. */
export interface ApiResponse {
  /** A number, a range such as `2XX`, or `default`. */
  readonly status: string;
  readonly description: string;
  readonly representations: readonly Representation[];
}

export interface ResponseContext {
  /** From `@ResponseStatus`. */
  readonly status: number | undefined;
  /** The key for a status that the method's code chooses at run time. */
  readonly dynamicStatus: '2XX' | 'default';
  readonly produces: readonly string[];
  readonly description?: string | undefined;
  /** The shapes in which a result may be sent as JSON, if it may be wrapped. */
  readonly wrap?: (body: Shape) => readonly Shape[];
}

const PHRASES: Readonly<Record<string, string | undefined>> = {
  ...STATUS_CODES,
  '2XX': 'Success',
  '3XX': 'A redirect',
  default: 'Any other error',
};

const WITHOUT_BODY = ['204', '205', '304'];

export const response = (
  status: string,
  representations: readonly Representation[],
  description?: string,
): ApiResponse => ({
  status,
  description: description ?? PHRASES[status] ?? `Status ${status}`,
  representations: WITHOUT_BODY.includes(status) ? [] : representations,
});

/** The responses of a method that returns normally. The 404 for `undefined` is listed with the errors. */
export function responsesOf(
  schemas: Schemas,
  { resultTypes, parameters }: RespondingMethod,
  context: ResponseContext,
): ApiResponse[] {
  const { status, dynamicStatus, description } = context;
  const takes = (...sources: string[]): boolean => parameters.some(({ source }) => sources.includes(source));
  // A handler mostly takes the exchange only to read it, but an exception handler without a status has to set one
  // there.
  const setsStatus = takes('reply') || (dynamicStatus === 'default' && takes('exchange'));
  const statusOf = ({ kind }: ResultType): string => {
    if (status !== undefined) return String(status);
    if (setsStatus || kind === 'entity' || kind === 'fetch' || kind === 'custom' || kind === 'anything')
      return dynamicStatus;
    return kind === 'nothing' ? '204' : '200';
  };
  return (takes('node-response') ? [{ kind: 'fetch' } as const] : resultTypes).flatMap((resultType) => {
    if (resultType.kind === 'missing') return [];
    if (resultType.kind === 'entity') {
      return resultType.statuses.map(({ status: constant, body }) => {
        // A handler's `@returns` describes its success.
        const isDescribed = dynamicStatus === 'default' || (constant ?? 200) < 300;
        const key = constant === undefined ? statusOf(resultType) : String(constant);
        const representations = body.flatMap((one) => representationsOf(schemas, one, context));
        return response(key, representations, isDescribed ? description : undefined);
      });
    }
    const own = response(statusOf(resultType), representationsOf(schemas, resultType, context), description);
    if (resultType.kind !== 'view') return own;
    return resultType.onlyRedirects ? response('3XX', [], description) : [own, response('3XX', [])];
  });
}

function representationsOf(schemas: Schemas, resultType: ResultType, context: ResponseContext): Representation[] {
  const { produces, wrap = (body) => [body] } = context;
  switch (resultType.kind) {
    case 'nothing':
    case 'missing':
      return [];
    case 'text':
      return asText(schemas.of(resultType.shape, 'result'), narrowed(['text/plain'], produces));
    case 'data': {
      const offered = resultType.messageConverters.map(({ mediaType }) => mediaType);
      // Data is sent as JSON wherever no converter writes the requested type.
      return narrowed([JSON_TYPE, ...offered], produces).flatMap((type) => {
        const isConverted = offered.includes(type.replace(/;.*/s, ''));
        const mediaType = isConverted || isJson(type) ? type : JSON_TYPE;
        const shapes = isConverted ? [resultType.shape] : wrap(resultType.shape);
        return shapes.map((shape) => ({ mediaType, schema: schemas.of(shape, 'result') }));
      });
    }
    case 'events':
      return asData(schemas.of(resultType.shape, 'result'), ['text/event-stream']);
    case 'binary':
      return asData(BINARY, narrowed([BYTES_TYPE], produces));
    case 'view':
      return asText({ type: 'string' }, narrowed(['text/html'], produces));
    case 'entity':
      return resultType.body.flatMap((body) => representationsOf(schemas, body, context));
    case 'fetch':
    case 'custom':
    case 'anything':
      return asData({}, narrowed(['*/*'], produces));
  }
}
