import { AsyncResource } from 'node:async_hooks';
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { HttpError } from '../api/errors.js';
import type { ResultHandler, SubtypeResolver } from '../api/extensions.js';
import { sendStream } from './binary.js';
import { endOnClose } from './events.js';
import type { RequestExchange } from './exchange.js';
import { addVary } from './header-lists.js';
import { isThenable } from './invoke.js';
import { checkHeaders, OF_THE_CONNECTION } from './response-headers.js';
import { notFound, sendNothing } from './results.js';
import { handOver } from './sources.js';
import { ABANDONED, isBrokenOff, whenOver } from './transport.js';

// Adapters for handlers that use another interface: Node's, Fetch's, or one that a user's bean defines.

/** Node's response, with the headers that CORS and interceptors have set so far. */
export function nodeResponse({ reply }: RequestExchange): ServerResponse {
  checkHeaders(reply);
  for (const [name, value] of Object.entries(reply.getHeaders()))
    if (value !== undefined) reply.raw.setHeader(name, value);
  return reply.raw;
}

/** A Node listener writes the response itself, whenever it is ready. */
export function leaveAnswer({ response }: RequestExchange): void {
  response.hijack();
}

/** Aborted if the client leaves before its response is complete, or if the server abandons the request. */
export function abortSignal(exchange: RequestExchange): AbortSignal {
  const { raw } = exchange.response;
  exchange.hasSignal = true;
  const controller = new AbortController();
  const abort = AsyncResource.bind(() => controller.abort());
  if (exchange.isAbandoned) abort();
  whenOver(raw, () => isBrokenOff(raw) && abort());
  raw.once(ABANDONED, abort);
  return controller.signal;
}

export function fetchRequest(exchange: RequestExchange): Request {
  const { method, protocol, host, url, raw } = exchange.request;
  const headers = Object.entries(raw.headers).flatMap(([name, value = []]) =>
    name.startsWith(':') ? [] : [value].flat().map((text): [string, string] => [name, text]),
  );
  const body = exchange.payload && method !== 'GET' && method !== 'HEAD' ? Readable.toWeb(exchange.payload) : null;
  try {
    // Neither a `Host` with a path nor a target that starts with `//` can change the path that the interceptors saw.
    const { origin } = new URL(`${protocol}://${host}`);
    const target = url.replace(/^[a-z][a-z\d+.-]*:\/\/[^/?#]*/i, '').replaceAll('\\', '%5C');
    return new Request(origin + target, { method, headers, body, duplex: 'half', signal: abortSignal(exchange) });
  } catch (cause) {
    throw new HttpError(400, 'The request has a method or a Host that Fetch does not allow.', { cause });
  }
}

const OF_THE_ENCODING = ['content-encoding', 'content-length'];

/**
 * Whether `fetch` has decompressed the body. It does so if it knows all the encodings, but keeps the headers that
 * describe them.
 */
function wasDecoded({ type, headers }: Response): boolean {
  const codings = headers.get('content-encoding')?.toLowerCase().split(',');
  if (type === 'default' || !codings) return false;
  const [major = 0, minor = 0] = (process.versions.undici ?? '').split('.').map(Number);
  const knowsZstd = major > 7 || (major === 7 && minor >= 11);
  return codings.every(
    (coding) => /^(?:(?:x-)?gzip|deflate|br)$/.test(coding.trim()) || (knowsZstd && coding.trim() === 'zstd'),
  );
}

export function sendFetchResponse(exchange: RequestExchange, result: Response | undefined): void {
  if (result === undefined) throw notFound(exchange);
  const { reply } = exchange;
  reply.code(result.status);
  const isDecoded = wasDecoded(result);
  for (const [name, value] of result.headers) {
    if (OF_THE_CONNECTION.includes(name) || (isDecoded && OF_THE_ENCODING.includes(name))) continue;
    if (name === 'vary') addVary(reply, value);
    else reply.header(name, value);
  }
  if (result.headers.get('content-type')?.startsWith('text/event-stream'))
    endOnClose(exchange, () => reply.raw.destroy());
  if (result.body) sendStream(exchange, Readable.fromWeb(result.body), 'application/octet-stream');
  else reply.send();
}

/** It returns a promise only if the resolver does. */
export function resolveArgument(
  exchange: RequestExchange,
  resolver: SubtypeResolver<unknown, unknown>,
  name: string,
  optional: boolean,
  sources?: readonly string[],
): unknown {
  const resolve = (): unknown => resolver.resolve(exchange, { name, optional, ...(sources && { sources }) });
  const check = (value: unknown): unknown => {
    if (value !== undefined || optional) return value;
    throw new Error(
      `${resolver.constructor.name} returned no value for the required parameter '${name}' of ${exchange.definition.handler}. ` +
        'Throw an HttpError there, or make the parameter optional.',
    );
  };
  const found = exchange.preview ? exchange.preview.showTo(resolver, resolve) : resolve();
  return isThenable(found) ? Promise.resolve(found).then(check) : check(found);
}

export async function sendThrough(
  exchange: RequestExchange,
  result: unknown,
  handler: ResultHandler<unknown>,
): Promise<void> {
  if (result === undefined) throw notFound(exchange);
  // The bean may keep reading a stream after it has responded, so the stream is released here only if the bean sends it
  // or fails.
  handOver(result);
  try {
    await handler.handle(result, exchange);
  } catch (error) {
    exchange.hold(result);
    throw error;
  }
  if (!exchange.hasResponded) sendNothing(exchange);
}
