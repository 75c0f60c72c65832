import type { FastifyInstance } from 'fastify';

/**
 * Puts every route that is added to a new server under `prefix`. Its not-found handler still gets every path.
 *
 * Reason: Fastify gives a prefix only to a plugin's context, which exists too late to be `app.fastify`.
 * Relies on: routes and plugins take their prefix from the symbol `fastify.routePrefix`, and `setNotFoundHandler` reads it at once.
 */
export function setRootPrefix(fastify: FastifyInstance, prefix: string): void {
  const key = Object.getOwnPropertySymbols(fastify).find(({ description }) => description === 'fastify.routePrefix');
  Reflect.set(fastify, key as symbol, prefix);
  const setHandler = Reflect.get(fastify, 'setNotFoundHandler') as (...values: unknown[]) => never;
  fastify.setNotFoundHandler = function (this: FastifyInstance, ...values: unknown[]) {
    const own = this.prefix;
    if (own === prefix) Reflect.set(this, key as symbol, '');
    try {
      return setHandler.apply(this, values);
    } finally {
      Reflect.set(this, key as symbol, own);
    }
  };
}
