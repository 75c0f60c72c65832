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
  // Only the route's last hook is given the body as all others leave it, such as decompressed.
  scope.addHook('onRoute', (route) => {
    route.preParsing = [route.preParsing ?? [], prepareUpload].flat();
  });
}

/** Multipart is read at binding, or when a guard looks at it, so that an interceptor can refuse an upload before it is taken in. */
export const multipartBody: BodyReader = (exchange, payload, done) =>
  exchange.request.isMultipart() ? done() : dataBody(exchange, payload, done);

/** Like `fromBody`, and gives a promise for an upload that is still to be read. */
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
