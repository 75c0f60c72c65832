import type { FastifyBaseLogger } from 'fastify';
import { pino } from 'pino';
import type { Logger, LogMethod } from '../../../runtime/api/operations.js';
import type { Container } from '../../../runtime/container/container.js';
import { requestScopeOf } from '../../../runtime/container/request-scope.js';
import { isLogging } from './fault-log.js';

/** The `Logger` of an application's beans. It writes through the server's logger, or if that has none, to standard output. */
export function createLogger(container: Container): Logger {
  const { logger, fastify } = container.options;
  const requests = requestScopeOf(container);
  let own: FastifyBaseLogger | undefined;

  function current(): FastifyBaseLogger {
    const request = requests.origin?.request;
    if (request && isLogging(request.log)) return request.log;
    own ??= logger || fastify?.loggerInstance ? container.application.fastify.log : pino({ enabled: logger !== false });
    return request ? own.child({ reqId: request.id }) : own;
  }

  const at =
    (level: keyof Logger): LogMethod =>
    (...values: unknown[]) =>
      current()[level](...(values as [string]));
  return {
    fatal: at('fatal'),
    error: at('error'),
    warn: at('warn'),
    info: at('info'),
    debug: at('debug'),
    trace: at('trace'),
  };
}
