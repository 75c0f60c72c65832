import type { FastifyPluginCallback } from 'fastify';
import type { Application } from '../../../runtime/api/application.js';
import { SERVER, type Server } from '../../../runtime/web/server.js';
import { reportHiddenMappings } from './hidden-mappings.js';
import { mount } from './mount.js';

/** What the {@link prewire} plugin takes, besides Fastify's own `prefix`. */
export interface PrewirePluginOptions {
  /** The application to serve. Closing it is left to its owner. */
  readonly app: Application;
}

/** Serves an application's controllers from your own Fastify server: `fastify.register(prewire, { app, prefix })`. */
export const prewire: FastifyPluginCallback<PrewirePluginOptions> = (scope, { app }, done) => {
  const server = (app as { [SERVER]?: Server } | undefined)?.[SERVER];
  if (!server) {
    return done(
      new Error('The prewire plugin needs an application: register(prewire, { app: await createApplication() }).'),
    );
  }
  mount(scope, server.dispatcher, false);
  reportHiddenMappings(scope, server.dispatcher, () => true);
  done();
};
