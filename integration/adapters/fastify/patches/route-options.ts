import type { FastifyInstance, FastifyRequest } from 'fastify';

type RouteOptions = FastifyRequest['routeOptions'];

/**
 * Replaces `request.routeOptions` within `scope` by what `change` makes of Fastify's own.
 *
 * Reason: tracers and metrics read the route's URL there, and Fastify has no way to set it for one request.
 * Relies on: a decorator may shadow `routeOptions`, and Fastify's getter is further up the request's prototype chain.
 */
export function overrideRouteOptions(
  scope: FastifyInstance,
  change: (request: FastifyRequest, options: RouteOptions) => RouteOptions,
): void {
  scope.decorateRequest('routeOptions', {
    getter(this: FastifyRequest) {
      const inherited = Object.getPrototypeOf(Object.getPrototypeOf(this)) as FastifyRequest;
      return change(this, Reflect.get(inherited, 'routeOptions', this));
    },
  });
}
