import { AsyncResource } from 'node:async_hooks';
import { finished, Readable, Transform } from 'node:stream';
import type { ReadableStream as WebStream } from 'node:stream/web';
import { contentDisposition } from '../api/headers.js';
import { formatMediaType } from '../mapping/media-type.js';
import type { RequestExchange } from './exchange.js';
import { producedType } from './negotiation.js';
import { pacer } from './pacing.js';
import { notFound, send } from './results.js';
import { errorOf, isNodeStream } from './sources.js';
import { isOver } from './transport.js';

export type Binary = Uint8Array | ArrayBuffer | Blob | Readable | WebStream;

export const isBinary = (value: unknown): value is Binary =>
  value instanceof Uint8Array ||
  value instanceof ArrayBuffer ||
  value instanceof Blob ||
  value instanceof ReadableStream ||
  isNodeStream(value);

/** Sends bytes or a stream. A `File` is sent as an attachment with its name. */
export function sendBinary(exchange: RequestExchange, result: Binary | undefined): void {
  if (result === undefined) throw notFound(exchange);
  if (!isBinary(result)) {
    const found = result === null ? 'null' : `a value of type ${typeof result}`;
    throw new TypeError(`${exchange.definition.handler} returned ${found}, where its type promises bytes or a stream.`);
  }
  const { reply } = exchange;
  const produced = producedType(exchange);
  const type =
    (result instanceof Blob && result.type) || (produced ? formatMediaType(produced) : 'application/octet-stream');
  if (result instanceof Uint8Array) return send(exchange, result, type);
  if (result instanceof ArrayBuffer) return send(exchange, Buffer.from(result), type);

  if (result instanceof Blob) reply.header('content-length', result.size);
  if (result instanceof File && !reply.hasHeader('content-disposition'))
    reply.header('content-disposition', contentDisposition(result.name));
  const source = result instanceof Blob ? result.stream() : result;
  sendStream(exchange, source instanceof ReadableStream ? Readable.fromWeb(source) : source, type);
}

/** The stream is destroyed when the response is over, whether it was sent, not needed, or abandoned by the client. */
export function sendStream(exchange: RequestExchange, stream: Readable, type: string): void {
  const { reply } = exchange;
  exchange.hold(stream);
  if (isOver(reply.raw)) return;
  send(exchange, isBodiless(exchange) ? nothing() : relay(stream, Number(reply.getHeader('content-length'))), type);
}

/** Whether the response has no body. Fastify would still read a stream to its end, and it may be endless. */
export const isBodiless = ({ request, response }: RequestExchange): boolean =>
  request.method === 'HEAD' || response.statusCode === 204 || response.statusCode === 304;

export const nothing = (): Readable => Readable.from([], { objectMode: false });

/**
 * Forwards the bytes of `source`, yielding to other requests in between. It fails on an item that is neither text nor
 * bytes, and if the total differs from the `declared` length: the client would wait for the rest, or read the excess as
 * the next response.
 */
function relay(source: Readable, declared: number): Readable {
  const pace = pacer();
  let size = 0;
  const mismatch = (): Error => new RangeError(`The stream does not have the ${declared} bytes of its Content-Length.`);
  const bytes = new Transform({
    writableObjectMode: true,
    writableHighWaterMark: 1,
    transform(chunk: unknown, _encoding, next) {
      if (typeof chunk !== 'string' && !(chunk instanceof Uint8Array))
        return next(new TypeError(`A stream must give text or bytes, not a value of type ${typeof chunk}.`));
      if ((size += Buffer.byteLength(chunk)) > declared) return next(mismatch());
      pace(() => next(null, chunk));
    },
    flush: (next) => next(size < declared ? mismatch() : null),
  });
  // The source is read when this drains, and may need its request's beans then.
  bytes.emit = AsyncResource.bind(bytes.emit.bind(bytes));
  const early = errorOf(source);
  if (early) return bytes.destroy(early);
  finished(source, { writable: false }, (error) => error && bytes.destroy(error));
  return source.pipe(bytes);
}
