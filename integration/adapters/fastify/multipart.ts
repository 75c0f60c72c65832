import multipart from '@fastify/multipart';
import type { preParsingHookHandler } from 'fastify';
import type { Input } from '../../../runtime/values/input.js';
import { dataBody } from '../../../runtime/web/body.js';
import type { BodyReader, RequestExchange } from '../../../runtime/web/exchange.js';
import { nestParts, type MultipartPart } from '../../../runtime/web/parts.js';
import type { RoutePlugin } from '../../../runtime/web/route-table.js';
import { fromBody, type BodyFormats } from '../../../runtime/web/typed-body.js';
import { MAX_PARTS, Upload } from './upload.js';

const uploads = new WeakMap<RequestExchange, Upload>();

export function enableMultipart({ scope, exchangeOf }: Parameters<RoutePlugin>[0]): void {
  const isUsersPlugin = scope.hasRequestDecorator('parts');
  if (!isUsersPlugin) void scope.register(multipart, { limits: { parts: MAX_PARTS } });

  const prepareUpload: preParsingHookHandler = (request, _reply, payload, done) => {
    const exchange = exchangeOf(request);
    if (exchange?.definition.body === multipartBody)
      uploads.set(exchange, new Upload(exchange, payload, isUsersPlugin ? undefined : MAX_PARTS));
    done(null, payload);
  };
  // Only the route's last `preParsing` hook sees the final payload, for example after decompression.
  scope.addHook('onRoute', (route) => {
    route.preParsing = [route.preParsing ?? [], prepareUpload].flat();
  });
}

/** A multipart body is read at binding, or when a guard accesses it, so that an interceptor can refuse an upload unread. */
export const multipartBody: BodyReader = (exchange, payload, done) =>
  exchange.request.isMultipart() ? done() : dataBody(exchange, payload, done);

/** Like `fromBody`, but returns a promise if the upload is not read yet. */
export function fromMultipart(input: Input, exchange: RequestExchange, formats: BodyFormats): unknown {
  const { request } = exchange;
  if (!request.isMultipart()) return fromBody(input, exchange, formats);
  const previewed = exchange.preview?.dataFor(input);
  if (previewed) return previewed.data;
  // A request that another plugin passes on with `callNotFound` has not been through the route's hooks.
  const upload = uploads.get(exchange) ?? new Upload(exchange, request.raw, undefined);
  const nest = (parts: readonly MultipartPart[]): unknown => nestParts(input, parts, formats.layout);
  return upload.received ? nest(upload.received) : upload.parts().then(nest);
}
