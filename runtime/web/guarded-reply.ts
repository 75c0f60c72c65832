import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { checkHeaders } from './response-headers.js';
import { isNodeStream } from './sources.js';
import { showStatusWhenSet, whenOver } from './transport.js';

/** What a guarded reply needs from its exchange. */
export interface ReplyOwner {
  /** It is `failed` once Fastify's error handling has taken over, which sends again. */
  answer: 'open' | 'sent' | 'failed';
  hold(result: unknown): void;
  logFault(error: unknown, what: string): void;
  /** Responds to an error in sending, or aborts the response if that has begun. */
  failSending(error: unknown): void;
}

/**
 * Makes a reply safe for users' code to hold. Its `send` may be called from a timer or a listener, so it never throws:
 * the first call sends a response, if only a 500, and later calls are logged.
 */
export function guard(reply: FastifyReply, owner: ReplyOwner): void {
  const { raw } = reply;
  const send = reply.send.bind(reply);
  showStatusWhenSet(raw);
  guardTrailers(raw, owner);
  raw.on('error', (error) => owner.logFault(error, 'could not write its answer'));

  reply.send = (payload?: unknown) => {
    try {
      owner.hold(payload);
      // `reply.sent` stays false while a stream or an async `onSend` hook is under way.
      if (reply.sent || (owner.answer === 'sent' && !isTimeout(payload))) {
        if (owner.answer !== 'failed') owner.logFault(new Error('The reply was sent already.'), 'answered twice');
        return reply;
      }
      if (!raw.headersSent) checkHead(reply, payload);
      if (isNodeStream(payload)) watch(payload, reply, owner);
      if (owner.answer === 'open') owner.answer = 'sent';
      send(reply.statusCode === 205 ? undefined : payload);
    } catch (error) {
      owner.failSending(error);
    }
    return reply;
  };
  // Fastify's own `then` never settles if the client leaves first, so a handler that returns the reply would never
  // finish.
  reply.then = (fulfilled) => (reply.sent ? fulfilled() : whenOver(raw, fulfilled));
}

export const isTimeout = (error: unknown): boolean =>
  error instanceof Error && Reflect.get(error, 'code') === 'FST_ERR_HANDLER_TIMEOUT';

function checkHead(reply: FastifyReply, payload: unknown): void {
  checkHeaders(reply);
  // Fastify sets a Content-Length for anything but a stream, and a response with both headers is malformed.
  if (reply.hasHeader('transfer-encoding') && !isNodeStream(payload)) reply.removeHeader('transfer-encoding');
  const { statusCode } = reply;
  // After a 1xx status the client would keep waiting.
  if (!(statusCode >= 200 && statusCode <= 999) && statusCode !== 101)
    throw new RangeError(`An answer cannot have the status ${statusCode}.`);
}

/** Handles a stream that fails after its first byte. Fastify handles one that fails earlier. */
function watch(stream: Readable, reply: FastifyReply, owner: ReplyOwner): void {
  const { raw } = reply;
  stream.once('error', (error) => (raw.headersSent || reply.sent) && !raw.writableEnded && owner.failSending(error));
  if (!stream.readableObjectMode) return;
  // An item that is neither text nor bytes throws inside `pipe`, where nothing catches it.
  const emit = stream.emit.bind(stream) as (...values: unknown[]) => boolean;
  stream.emit = (event: unknown, ...values: unknown[]) => {
    try {
      return emit(event, ...values);
    } catch (error) {
      if (event !== 'data') throw error;
      stream.destroy(error as Error);
      return true;
    }
  };
}

/** Fastify adds trailers from a callback of its own, where a bad one would end the process. */
function guardTrailers(raw: FastifyReply['raw'], owner: ReplyOwner): void {
  const addTrailers = raw.addTrailers.bind(raw);
  raw.addTrailers = (trailers) => {
    try {
      addTrailers(trailers);
    } catch (error) {
      owner.failSending(error);
    }
  };
}
