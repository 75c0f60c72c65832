import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { RequestExchange } from '../../../../runtime/web/exchange.js';
import { whenOver } from '../../../../runtime/web/transport.js';

/**
 * Enforces `handlerTimeout` for requests with a body. Versions of Fastify without that option need nothing.
 *
 * Reason: Fastify clears its timer when the request closes, which on HTTP/1 is as soon as the body is read.
 * Relies on: `initialConfig` has the option, and Fastify's own error has the code and the status that are used here.
 */
export function keepHandlerTimeout(
  scope: FastifyInstance,
  exchangeOf: (request: FastifyRequest) => RequestExchange | null,
): void {
  const { handlerTimeout = 0 } = scope.initialConfig as { handlerTimeout?: number };
  if (handlerTimeout === 0) return;
  scope.addHook('preValidation', function prewire(request, reply, done) {
    const exchange = exchangeOf(request);
    if (exchange?.definition.body) {
      // Only a guarded reply tells that it has been sent while an `onSend` hook is still at work.
      const { raw } = exchange.reply;
      // A little after Fastify's own, in case that is still running.
      const timer = setTimeout(expire, handlerTimeout - reply.elapsedTime + 5, exchange, handlerTimeout);
      whenOver(raw, () => clearTimeout(timer));
    }
    done();
  });
}

function expire(exchange: RequestExchange, limit: number): void {
  if (exchange.hasResponded) return;
  const error = new Error(`The request has timed out after ${limit} ms.`);
  exchange.reply.send(Object.assign(error, { code: 'FST_ERR_HANDLER_TIMEOUT', statusCode: 503 }));
}
