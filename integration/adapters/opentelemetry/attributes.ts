import type { Attributes } from '@opentelemetry/api';
import type { FastifyRequest } from 'fastify';

// The names and values are those of OpenTelemetry's semantic conventions for HTTP servers.

const KNOWN_METHODS = new Set([
  'CONNECT',
  'DELETE',
  'GET',
  'HEAD',
  'OPTIONS',
  'PATCH',
  'POST',
  'PUT',
  'QUERY',
  'TRACE',
]);

export function spanName({ method }: FastifyRequest, route: string | undefined): string {
  const verb = KNOWN_METHODS.has(method) ? method : 'HTTP';
  return route === undefined ? verb : `${verb} ${route}`;
}

/**
 * Attributes with few possible values. Each value makes a time series, so a client must not be able to invent one, as
 * it could with `X-Forwarded-Proto`.
 */
export const boundedAttributes = ({ method, protocol }: FastifyRequest): Attributes => ({
  'http.request.method': KNOWN_METHODS.has(method) ? method : '_OTHER',
  'url.scheme': protocol === 'https' ? 'https' : 'http',
});

export const routeAttributes = ({ raw }: FastifyRequest, route: string | undefined): Attributes => ({
  'network.protocol.version': raw.httpVersionMajor > 1 ? String(raw.httpVersionMajor) : raw.httpVersion,
  ...(route !== undefined && { 'http.route': route }),
});

/** Attributes for spans only, and not for metrics. The query and `;` parameters are left out, as they often hold secrets. */
export const clientAttributes = (request: FastifyRequest): Attributes => ({
  'url.path': request.url.replace(/^[a-z][^/]*\/\/[^/?#]*|[?#].*|;[^/?#]*/gis, ''),
  'client.address': request.ip,
  'server.address': request.hostname || undefined,
  'server.port': request.port || undefined,
  'user_agent.original': request.headers['user-agent'],
  ...(!KNOWN_METHODS.has(request.method) && { 'http.request.method_original': request.method }),
});
