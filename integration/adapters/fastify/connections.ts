import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Http2Session } from 'node:http2';
import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { http2StreamOf, whenOver } from '../../../runtime/web/transport.js';
import { postponeClosingIdle, responseOn } from './patches/open-responses.js';
import { secondaryServersOf } from './patches/secondary-servers.js';

/** Tracks a Fastify instance's connections. Node itself closes only HTTP/1 connections that have completed a request. */
export class Connections {
  readonly #servers: Partial<Server>[] = [];
  readonly #sockets = new Set<Socket>();
  readonly #sessions = new Set<Http2Session>();
  readonly #http2Responses = new Set<ServerResponse>();

  constructor(fastify: FastifyInstance) {
    this.#watch(fastify.server, fastify.initialConfig.http2 === true);
    fastify.addHook('onListen', (done) => {
      for (const server of secondaryServersOf(fastify)) this.#watch(server, fastify.initialConfig.http2 === true);
      done();
    });
  }

  /** The server still accepts connections until Fastify's `preClose` hooks are done. */
  get isListening(): boolean {
    return this.#servers[0]?.listening === true;
  }

  get count(): number {
    return this.#sockets.size;
  }

  /** The requests whose responses are not completely sent. */
  get requests(): IncomingMessage[] {
    return this.#responses.map(({ req }) => req);
  }

  get #responses(): ServerResponse[] {
    return [...[...this.#sockets].flatMap((socket) => responseOn(socket) ?? []), ...this.#http2Responses];
  }

  /** Closes idle keep-alive connections, and lets each HTTP/2 session close once its streams have ended. */
  closeIdle(): void {
    for (const server of this.#servers) {
      if (server.listening) server.close?.();
      server.closeIdleConnections?.();
    }
    for (const session of this.#sessions) session.close();
  }

  destroyAll(): void {
    // Without an error, an HTTP/2 client would take the partial response for a complete one.
    for (const response of this.#http2Responses) response.destroy(new Error('The server is closing.'));
    // Wait one turn of the event loop, in which those resets are written.
    setImmediate(() => {
      for (const connection of [...this.#sessions, ...this.#sockets]) connection.destroy();
    });
  }

  #watch(server: Server, isHttp2: boolean): void {
    this.#servers.push(server);
    for (const event of ['connection', 'secureConnection']) server.on(event, keepWhileOpen(this.#sockets));
    server.on('session', keepWhileOpen(this.#sessions));
    if (isHttp2) {
      server.prependListener('request', (_request, response) => {
        if (!http2StreamOf(response)) return;
        this.#http2Responses.add(response);
        whenOver(response, () => this.#http2Responses.delete(response));
      });
    }
    postponeClosingIdle(server, () => this.#responses.some((response) => response.writableEnded));
  }
}

function keepWhileOpen<T extends Socket | Http2Session>(open: Set<T>): (connection: T) => void {
  return (connection) => {
    open.add(connection);
    connection.once('close', () => open.delete(connection));
  };
}
