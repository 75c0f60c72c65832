import { HttpError } from '../api/errors.js';
import { jsonOf, scalar } from '../values/scalar.js';
import { isJson } from './body.js';
import type { Encoder, RequestExchange } from './exchange.js';
import { contentTypeOf, producedType } from './negotiation.js';
import { sendIfNotModified } from './preconditions.js';
import { stackless } from './stackless.js';

export function sendNothing(exchange: RequestExchange): void {
  if (exchange.resultWriter.status === undefined && !exchange.hasStatus) exchange.response.code(204);
  if (!sendIfNotModified(exchange)) exchange.response.send();
}

/** `sendJson`, or what takes its place in an application with `ResponseBodyAdvice`. */
export type JsonSender = (exchange: RequestExchange, result: unknown, encode?: Encoder) => unknown;

export function sendJson(exchange: RequestExchange, result: unknown, encode?: Encoder): void {
  const text = JSON.stringify(encode && result !== undefined ? encode(result as never) : result) as string | undefined;
  if (text === undefined) throw notFound(exchange);
  const produced = producedType(exchange);
  send(exchange, text, produced && isJson(produced) ? contentTypeOf(produced) : 'application/json; charset=utf-8');
}

export function sendText(exchange: RequestExchange, result: string | undefined): void {
  if (result === undefined) throw notFound(exchange);
  const produced = producedType(exchange);
  const body = typeof result === 'string' ? result : textFor(result);
  send(exchange, body, produced ? contentTypeOf(produced) : 'text/plain; charset=utf-8');
}

/**
 * For a result that is declared as a string but is not one. Under a JSON content type, Fastify would serialize all of
 * an object.
 */
function textFor(result: unknown): unknown {
  const isBytes = ArrayBuffer.isView(result) || Symbol.asyncIterator in Object(result);
  if (isBytes || typeof result !== 'object' || result === null) return result;
  return String(jsonOf(scalar(result)));
}

export const notFound = ({ path }: RequestExchange): HttpError =>
  stackless(() => new HttpError(404, `There is nothing at ${path}.`));

/**
 * Sends a body, unless a conditional request makes that unnecessary. A `Content-Type` that the user has set is kept.
 */
export function send(exchange: RequestExchange, body: unknown, contentType: string): void {
  const { response } = exchange;
  if (typeof body !== 'string') exchange.hold(body);
  // A view or a converter is asynchronous, so another response may have been sent meanwhile.
  if (exchange.hasResponded || sendIfNotModified(exchange)) return;
  if (!exchange.isReplyShared || !response.hasHeader('content-type')) response.type(contentType);
  // Anything but text may be of a type that cannot be sent. The guarded reply handles that error.
  (typeof body === 'string' ? response : exchange.reply).send(body);
}
