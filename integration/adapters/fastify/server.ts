import Fastify, { type FastifyInstance } from 'fastify';
import type { ApplicationOptions } from '../../../runtime/api/application.js';
import { HttpError } from '../../../runtime/api/errors.js';
import { readPath } from '../../../runtime/mapping/request-path.js';
import { Dispatcher, type ContextPath } from '../../../runtime/web/dispatcher.js';
import { byStatusCode, Overloaded, sendProblem } from '../../../runtime/web/problem.js';
import type { Server } from '../../../runtime/web/server.js';
import { Connections } from './connections.js';
import { drain, type Drain } from './drain.js';
import { keepTicksFast } from './fast-ticks.js';
import { faultLogger } from './fault-log.js';
import { reportHiddenMappings } from './hidden-mappings.js';
import { lazyCompilers } from './lazy-compilers.js';
import { mount } from './mount.js';
import { beforeReady } from './patches/before-ready.js';
import { withTimeouts } from './timeouts.js';

export function createServer(options: ApplicationOptions, contextPath?: ContextPath): Server {
  keepTicksFast();
  let dispatcher: Dispatcher | undefined;
  let fastify: FastifyInstance | undefined;
  let connections: Connections | undefined;
  let draining: Drain | undefined;
  const server: Server = {
    get dispatcher() {
      if (dispatcher) return dispatcher;
      throw new Error(
        'The application has no routes until all its beans are created. Do this after createApplication has resolved.',
      );
    },
    get fastify() {
      if (fastify) return fastify;
      fastify = createFastify(server, options, async () => draining?.handlersDone());
      contextPath?.applyTo(fastify);
      connections = new Connections(fastify);
      return fastify;
    },
    serve: (table) => void (dispatcher = new Dispatcher(table, options, contextPath)),
    logFault: (error, message) => faultLogger(options)(fastify ?? {}, error, message),
    async close(grace) {
      draining = drain(dispatcher?.mounts ?? [], connections, grace, (message) => server.logFault(undefined, message));
      try {
        await fastify?.close();
      } finally {
        await draining.finish();
      }
    },
  };
  return server;
}

function createFastify(server: Server, options: ApplicationOptions, onClose: () => Promise<void>): FastifyInstance {
  const errorContext = { logFault: faultLogger(options) };
  const fastify = Fastify({
    schemaController: { compilersFactory: lazyCompilers },
    // A request on an open connection is still served, with `Connection: close`.
    return503OnClosing: false,
    frameworkErrors(error, request, reply) {
      const path = readPath(request.url);
      sendProblem('status' in path ? new HttpError(path.status, path.detail) : error, reply, errorContext);
    },
    ...withTimeouts(options.fastify),
    ...(options.logger !== undefined && { logger: options.logger }),
  });

  // The application's own routes all have this URL, and another route with the same URL shadows no mapping.
  let hasNativeRoutes = false;
  fastify.addHook('onRoute', ({ url }) => void (hasNativeRoutes ||= url !== '/*'));

  const defaultErrorHandler: unknown = Reflect.get(fastify, 'errorHandler');
  // Plugins such as rate limits see only the routes that are added after them, so the application's come last.
  beforeReady(fastify, () => {
    void fastify.register((scope, _options, done) => {
      // Only now have the user's plugins loaded, and any of them may have set an error handler.
      if (Reflect.get(scope, 'errorHandler') === defaultErrorHandler) {
        scope.setErrorHandler((error, _request, reply) =>
          // A plugin may set the status on the reply, and then pass on an error of the user's own class.
          sendProblem(
            error,
            reply,
            errorContext,
            () => byStatusCode(error) ?? (reply.statusCode === 503 ? new Overloaded() : undefined),
          ),
        );
      }
      // `onClose` hooks run in reverse, so this one waits for handlers before plugins close their pools.
      scope.addHook('onClose', onClose);
      mount(scope, server.dispatcher, {
        ownsServer: true,
        addNativeRoute: (path, routeOptions, handler) => void fastify.get(path, routeOptions, handler),
      });
      reportHiddenMappings(scope, server.dispatcher, () => hasNativeRoutes);
      done();
    });
  });
  return fastify;
}
