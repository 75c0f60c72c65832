import { AsyncResource } from 'node:async_hooks';
import type { Readable } from 'node:stream';
import { incompleteBody, isAborted } from './body.js';
import type { RequestExchange } from './exchange.js';
import { noteFailure } from './failure.js';
import { Overloaded, sendProblem } from './problem.js';
import { breakOff, http2StreamOf } from './transport.js';

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

/** Reads the request body with the route's body reader. */
export function takeBody(exchange: RequestExchange, payload: Readable, done: () => void): void {
  const { body } = exchange.definition;
  const { raw } = exchange.request;
  exchange.isBodyTaken = true;
  // HTTP/2 cannot close the connection on a body that is left half read, and its client would wait to send the rest.
  http2StreamOf(exchange.response.raw)?.once('finish', () => raw.unpipe().resume());
  if (body) body(exchange, payload, done);
  else done();
}

const isUnread = (body: Readable): boolean => !body.readableDidRead && !body.readableEnded;

export function previewBody(exchange: RequestExchange): void {
  if (!exchange.preview) exchange.definition.preview?.(exchange);
}

/** Runs a request's handler and writes its result. A synchronous handler costs no promise. */
export function invoke(exchange: RequestExchange): void {
  const route = exchange.definition;
  // Fastify does not pass on the body of a GET, or a body that another plugin's parser claimed and left unread.
  if (route.body && !exchange.isBodyTaken && exchange.requestInfo.hasBody && isUnread(exchange.request.raw)) {
    // The body's events fire in the socket's async context, which lacks whatever the hooks have set up.
    const resume = AsyncResource.bind(() => invoke(exchange));
    return takeBody(exchange, exchange.request.raw, resume);
  }
  // A hook can delay a request whose client has left until after the beans are destroyed.
  if (exchange.mount.state === 'closed') return failWithProblem(exchange, new Overloaded());
  previewBody(exchange);
  if (route.chain) return route.chain(exchange);
  let work: unknown;
  try {
    const result = handle(exchange);
    if (isThenable(result)) return void finishLater(exchange, result);
    work = write(exchange, result);
  } catch (error) {
    work = fail(exchange, error);
  }
  if (isThenable(work)) void finishLater(exchange, undefined, work);
}

/** Waits for a handler's result and writes it, or for writing that has begun. Closing waits for this. */
async function finishLater(exchange: RequestExchange, result?: PromiseLike<unknown>, work?: unknown): Promise<void> {
  const finish = exchange.mount.running.add(exchange.request);
  try {
    if (result) work = write(exchange, await result);
    if (isThenable(work)) await work;
  } catch (error) {
    await fail(exchange, error);
  }
  finish();
}

export function handle(exchange: RequestExchange): unknown {
  if (exchange.bodyError) throw exchange.bodyError;
  if (exchange.isBodyTaken && isAborted(exchange)) throw incompleteBody();
  const { payload } = exchange;
  // Listeners would otherwise run in the socket's async context, outside the request's scope.
  if (payload) payload.emit = AsyncResource.bind(payload.emit.bind(payload));
  return exchange.definition.handle(exchange);
}

/** Writes the result. Returns a promise if writing is asynchronous. */
export function write(exchange: RequestExchange, result: unknown): unknown {
  exchange.hold(result);
  if (exchange.hasResponded) return undefined;
  const { resultWriter } = exchange;
  if (resultWriter.status !== undefined && !exchange.hasStatus) exchange.response.code(resultWriter.status);
  return resultWriter.write(exchange, result, resultWriter.encode);
}

/** Sends the response for an error, and never throws. Returns a promise if an `@ExceptionHandler` handles the error. */
export function fail(exchange: RequestExchange, error: unknown): Promise<void> | undefined {
  if (!exchange.isCancellation(error)) noteFailure(exchange.request, error);
  const recovering = exchange.hasResponded ? undefined : exchange.definition.recover?.(exchange, error);
  if (!recovering) failWithProblem(exchange, error);
  return recovering;
}

/** Sends an error response for a request that has no handler to run. */
export function refuse(exchange: RequestExchange, error: unknown): void {
  const recovering = fail(exchange, error);
  if (recovering) void finishLater(exchange, undefined, recovering);
}

export function failWithProblem(exchange: RequestExchange, error: unknown): void {
  const { request, response, mount } = exchange;
  if (exchange.isCancellation(error)) return;
  noteFailure(request, error);
  if (!exchange.hasResponded) {
    exchange.resetHeaders?.();
    return sendProblem(error, response, mount);
  }
  exchange.logFault(error, 'failed after its answer had begun');
  // The user's code was writing the response itself, and nothing else would end it.
  if (!response.raw.writableEnded && (response.raw.headersSent || response.sent)) breakOff(response.raw);
}
