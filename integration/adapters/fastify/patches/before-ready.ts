import type { FastifyInstance } from 'fastify';

/**
 * Calls `action` once, just before the server loads its plugins, so that a plugin which it registers is the last.
 *
 * Reason: Fastify has no hook for that moment, and `onReady` is too late to add routes.
 * Relies on: `listen` and `inject` call `ready` through the instance.
 */
export function beforeReady(fastify: FastifyInstance, action: () => void): void {
  const ready = fastify.ready.bind(fastify);
  fastify.ready = (...callback: []) => {
    fastify.ready = ready;
    action();
    return ready(...callback);
  };
}
