import type { ApplicationOptions } from '../../../runtime/api/application.js';
import type { ContextPath } from '../../../runtime/web/dispatcher.js';
import type { RouteTable } from '../../../runtime/web/route-table.js';
import type { Server } from '../../../runtime/web/server.js';
import loadServer from '../late-loading/server.cjs';
import { faultLogger } from './fault-log.js';
import type * as Adapter from './server.js';

/** The server of an application without controllers. It loads Fastify on first use. */
export function createServer(options: ApplicationOptions, contextPath?: ContextPath): Server {
  let server: Server | undefined;
  let table: RouteTable | undefined;
  function load(): Server {
    if (!server) {
      server = (loadServer() as typeof Adapter).createServer(options, contextPath);
      if (table) server.serve(table);
    }
    return server;
  }
  return {
    get dispatcher() {
      return load().dispatcher;
    },
    get fastify() {
      return load().fastify;
    },
    serve(routes) {
      table = routes;
      server?.serve(routes);
    },
    logFault: (error, message) => (server ? server.logFault(error, message) : faultLogger(options)({}, error, message)),
    close: async (grace) => server?.close(grace),
  };
}
