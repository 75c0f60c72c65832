import { ServerResponse, type Server, type ServerOptions } from 'node:http';
import type { FastifyHttpOptions } from 'fastify';
import type { ApplicationOptions } from '../../../runtime/api/application.js';

type Options = NonNullable<ApplicationOptions['fastify']>;

/**
 * Node closes an inactive connection unless its `timeout` event is handled. This keeps it open while the client waits
 * for the server.
 */
class TimeoutAwareResponse extends ServerResponse {
  override emit(event: string, ...values: unknown[]): boolean {
    return super.emit(event, ...values) || (event === 'timeout' && !this.#awaitsClient());
  }

  #awaitsClient(): boolean {
    const { socket, req } = this;
    return (socket?.writableLength ?? 0) > 0 || (!req.complete && req.readableLength === 0);
  }
}

/** The user's server options, with default timeouts for slow clients. Fastify sets none by itself. */
export function withTimeouts(options: Options = {}): FastifyHttpOptions<Server> {
  // These servers do not use the options below.
  if (options.http2 || options.serverFactory) return options as FastifyHttpOptions<Server>;
  const protocol = options.https ? 'https' : 'http';
  const node = options[protocol] as ServerOptions | undefined;
  const {
    connectionTimeout = 30_000,
    requestTimeout = node?.requestTimeout ?? 300_000,
    // Longer than a load balancer's usual minute, so that it never reuses a connection that is being closed.
    keepAliveTimeout = node?.keepAliveTimeout ?? 72_000,
  } = options;
  // Node refuses a limit on the headers that is longer than the one on the whole request.
  const headersTimeout = Math.min(node?.headersTimeout ?? (connectionTimeout || 30_000), requestTimeout || Infinity);
  return {
    ...(options as FastifyHttpOptions<Server>),
    connectionTimeout,
    requestTimeout,
    keepAliveTimeout,
    [protocol]: {
      ServerResponse: TimeoutAwareResponse,
      // Node looks for late requests every 30 seconds by default, which would double the limit.
      connectionsCheckingInterval: Math.min(headersTimeout || Infinity, 1000),
      ...node,
      requestTimeout,
      headersTimeout,
    },
  };
}
