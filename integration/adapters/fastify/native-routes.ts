import type { FastifyInstance, RouteHandlerMethod, RouteShorthandOptions } from 'fastify';
import { prefixOf } from './mount.js';

/** Adds a GET route under an application's prefix that is none of its mappings, and so meets no interceptor. */
export function addNativeRoute(
  scope: FastifyInstance,
  path: string,
  options: RouteShorthandOptions,
  handler: RouteHandlerMethod,
): void {
  // The scope's own hooks would look its requests up in the registry. Those of the user are all on its parent.
  const parent = Object.getPrototypeOf(scope) as FastifyInstance;
  const ownPrefix = prefixOf(scope).slice(prefixOf(parent).length);
  parent.get(ownPrefix + path, options, handler);
}

/** `option` names where the path comes from. */
export function checkPath(option: string, value: unknown): void {
  if (typeof value === 'string' && /^\/(?!\/)[\w./~@-]*$/.test(value)) return;
  throw new TypeError(`${option} must be a plain path such as '/api/docs', not ${JSON.stringify(value)}.`);
}
