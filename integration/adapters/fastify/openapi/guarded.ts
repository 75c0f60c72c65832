// Interceptors are given the configured path, never the request's: Fastify's router may take spellings of it, such as
// `/DOCS` or `/docs/`, that their patterns would not match.
import type { RouteHandlerMethod } from 'fastify';
import type { covering } from '../../../../runtime/mapping/covering.js';
import { RequestInfo } from '../../../../runtime/mapping/request-info.js';
import { readPath, type RequestPath } from '../../../../runtime/mapping/request-path.js';
import { RequestExchange, type Route } from '../../../../runtime/web/exchange.js';
import { invoke } from '../../../../runtime/web/invoke.js';
import type { RoutePlugin } from '../../../../runtime/web/route-table.js';
import { send, type Resource } from './site.js';

/** Whether one active guard runs for a path. */
export type GuardTest = ReturnType<typeof covering>;

export function checkGuarded(path: string, guards: readonly GuardTest[]): void {
  const requestPath = readPath(path);
  if (!('status' in requestPath) && guards.some((covers) => covers({ requestPath, match: undefined }))) return;
  throw new TypeError(
    `openapi.guarded is set, but no guard runs for '${path}', so it would be open to anyone. ` +
      "Add an Authenticator, or an interceptor with a preHandle that includes this path and has no 'on'.",
  );
}

/** A handler that runs the same interceptors and exception handlers as an automatic OPTIONS response. */
export function behindInterceptors(
  { table: { chain, recover }, context }: Parameters<RoutePlugin>[0],
  path: string,
  resourceOf: () => Promise<Resource>,
): RouteHandlerMethod {
  const requestPath = readPath(path) as RequestPath;
  const route: Route = {
    name: '',
    handler: 'Prewire',
    paths: [],
    chain,
    recover,
    handle: resourceOf,
    write: ({ response }, resource) => void send(response.header('cache-control', 'no-store'), resource as Resource),
  };
  return (request, reply) => {
    const requestInfo = new RequestInfo(request.method, request.url, request.headers, request);
    invoke(new RequestExchange(request, reply, requestInfo, requestPath, route, undefined, context));
  };
}
