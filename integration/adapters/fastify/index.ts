import type { FastifyPluginCallback, RegisterOptions } from 'fastify';
import type { Application } from '../../../runtime/api/application.js';
import type { AddNativeRoute } from '../../../runtime/web/route-table.js';
import { SERVER, type Server } from '../../../runtime/web/server.js';
import { reportHiddenMappings } from './hidden-mappings.js';
import { mount } from './mount.js';

/** What the {@link prewire} plugin takes, besides Fastify's own `prefix`. */
export interface PrewirePluginOptions {
  /** The application to serve. Closing it is left to its owner. */
  readonly app: Application;
}

/** Serves an application's controllers from your own Fastify server: `fastify.register(prewire, { app, prefix })`. */
export const prewire: FastifyPluginCallback<PrewirePluginOptions> = (outer, options, done) => {
  const server = (options.app as { [SERVER]?: Server } | undefined)?.[SERVER];
  if (!server) {
    return done(
      new Error('The prewire plugin needs an application: register(prewire, { app: await createApplication() }).'),
    );
  }
  const { dispatcher } = server;
  if (dispatcher.contextPath)
    return done(new Error("'contextPath' is for the application's own server. Remove it, and pass 'prefix' here."));
  // With a prefix, a native route at `/` must not take the bare prefix, which belongs to the mappings.
  const prefixTrailingSlash = (options as RegisterOptions).prefix ? 'slash' : 'both';
  const addNativeRoute: AddNativeRoute = (path, routeOptions, handler) =>
    void outer.get(
      outer.prefix.endsWith('/') ? path.slice(1) : path,
      { prefixTrailingSlash, ...routeOptions },
      handler,
    );
  // The application's hooks go into a context of their own, so that they do not run for its native routes.
  void outer.register((scope, _options, mounted) => {
    mount(scope, dispatcher, { ownsServer: false, addNativeRoute });
    reportHiddenMappings(scope, dispatcher, () => true);
    mounted();
  });
  done();
};
