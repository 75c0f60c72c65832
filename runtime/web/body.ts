import type { Readable } from 'node:stream';
import { HttpError } from '../api/errors.js';
import type { MediaType } from '../mapping/media-type.js';
import { decodeText } from './charset.js';
import type { BodyReader, RequestExchange } from './exchange.js';
import { http2StreamOf } from './transport.js';

export const DATA_LIMIT = 1024 * 1024;
export const UPLOAD_LIMIT = 16 * 1024 * 1024;

/**
 * A client can send one byte per packet, and each chunk would keep a Buffer alive, so this many are joined into one.
 */
const CHUNKS_PER_BLOCK = 256;

export const limitOf = ({ definition, mount }: RequestExchange, otherwise: number): number =>
  definition.bodyLimit ?? mount.bodyLimit ?? otherwise;

export const isDeclaredOver = ({ request }: RequestExchange, limit: number): boolean =>
  Number(request.headers['content-length']) > limit;

/** The rest of such a body stays unread, so the connection cannot serve another request. */
export const tooLarge = (limit: number): HttpError =>
  new HttpError(413, `The body is larger than ${limit} bytes.`, { headers: { connection: 'close' } });

/**
 * Whether the client has left with its body unread. No further event will fire, so a reader that starts now would wait
 * for ever.
 */
export const isAborted = ({ request, response, bytes }: RequestExchange): boolean =>
  request.raw.readableAborted || (!bytes && http2StreamOf(response.raw)?.aborted === true);

export const incompleteBody = (cause?: unknown): HttpError =>
  new HttpError(400, 'The body could not be read to its end.', { cause, headers: { connection: 'close' } });

/** Collects a body into `exchange.bytes`, or records in `exchange.bodyError` why it could not. */
function collect(exchange: RequestExchange, payload: Readable, limit: number, done: () => void): void {
  if (isDeclaredOver(exchange, limit)) return reject(tooLarge(limit));
  if (isAborted(exchange)) return reject(incompleteBody());
  const chunks: Buffer[] = [];
  let blocks = 0;
  let size = 0;
  payload.on('data', onData).on('end', onEnd).on('error', onError);

  function onData(chunk: Buffer): void {
    if ((size += chunk.length) > limit) return reject(tooLarge(limit));
    if (chunks.push(chunk) - blocks === CHUNKS_PER_BLOCK) chunks.push(Buffer.concat(chunks.splice(blocks++)));
  }
  function onEnd(): void {
    // HTTP/2 emits `end` for the body of a request that the client has cancelled, as if it were complete.
    if (isAborted(exchange)) return reject(incompleteBody());
    // The chunks are released, so that a large body is not held twice while it is parsed.
    if (size > 0) exchange.bytes = chunks.length === 1 ? chunks[0] : Buffer.concat(chunks.splice(0));
    done();
  }
  function onError(cause: unknown): void {
    if (!exchange.bodyError && !payload.readableEnded) reject(incompleteBody(cause));
  }
  function reject(error: HttpError): void {
    payload.off('data', onData).off('end', onEnd);
    exchange.bodyError = error;
    done();
  }
}

export const isJson = (type: MediaType | undefined): boolean =>
  type !== undefined && (type.subtype === 'json' || type.subtype.endsWith('+json'));

/** Sets `request.body`, for hooks and interceptors, to parsed JSON, text, or else the raw bytes. */
export const dataBody: BodyReader = (exchange, payload, done) =>
  collect(exchange, payload, limitOf(exchange, DATA_LIMIT), () => {
    if (exchange.bytes) exchange.request.body = interpret(exchange.bytes, exchange);
    done();
  });

/** A body that cannot be parsed is not an error yet: binding reports it, if a parameter takes the body. */
function interpret(bytes: Buffer, exchange: RequestExchange): unknown {
  try {
    const isPlainJson = exchange.request.headers['content-type'] === 'application/json';
    const type = isPlainJson ? undefined : exchange.requestInfo.contentType;
    if (!isPlainJson && !isJson(type) && type?.type !== 'text') return bytes;
    const text = decodeText(bytes, type?.parameters.get('charset'));
    if (text === undefined) return bytes;
    return isPlainJson || isJson(type) ? (exchange.json = JSON.parse(text) as unknown) : text;
  } catch {
    return bytes;
  }
}

export const bytesBody: BodyReader = (exchange, payload, done) =>
  collect(exchange, payload, limitOf(exchange, UPLOAD_LIMIT), () => {
    exchange.request.body = exchange.bytes;
    done();
  });
