import { entityTag, modificationDate } from '../api/headers.js';
import { locationOf } from '../api/percent-encoding.js';
import type { ResponseEntity, Validators } from '../api/responses.js';
import type { RequestExchange } from './exchange.js';
import { addVary } from './header-lists.js';
import { isNotModified } from './preconditions.js';
import { checkHeaders } from './response-headers.js';
import { notFound, sendNothing } from './results.js';

export { ResponseEntity } from '../api/responses.js';

/** Sets the entity's status and headers, and sends its body with `write`. */
export function sendEntity(
  exchange: RequestExchange,
  entity: ResponseEntity<unknown> | undefined,
  write?: (exchange: RequestExchange, body: unknown) => unknown,
): unknown {
  if (entity === undefined) throw notFound(exchange);
  const { status, headers, body } = entity;
  const { reply } = exchange;
  const earlier = [...headers.keys()].map((name) => [name, copyOf(reply.getHeader(name))] as const);
  // A cookie or a `Cache-Control` that was meant for a success must not go out with an error.
  exchange.resetHeaders = () => {
    exchange.resetHeaders = undefined;
    for (const [name, value] of earlier) {
      reply.removeHeader(name);
      if (value !== undefined) reply.header(name, value);
    }
  };
  for (const [name, given] of headers) {
    const values = name === 'location' ? given.map(locationOf) : given;
    if (name === 'vary') addVary(reply, values.join());
    else reply.header(name, values.length === 1 ? values[0] : [...values]);
  }
  // Validated now, while an exception handler can still handle a bad header.
  checkHeaders(reply);
  reply.code(status);
  return body === undefined || !write ? sendNothing(exchange) : write(exchange, body);
}

/** Fastify adds a cookie by mutating the list that it holds. */
const copyOf = (header: unknown): unknown => (Array.isArray(header) ? header.slice() : header);

/** For `@Preconditions`. True if a response has been sent, so that the handler need not run. */
export function isSettledBy(exchange: RequestExchange, validators: Validators | null | undefined): boolean {
  const etag = typeof validators?.etag === 'string' ? entityTag(validators.etag) : undefined;
  const lastModified = validators?.lastModified ? modificationDate(validators.lastModified) : undefined;
  const { method } = exchange.request;
  // Other methods change the resource, so these validators would be out of date in the response.
  if (method === 'GET' || method === 'HEAD') {
    if (!validators) return false;
    if (etag) exchange.reply.header('etag', etag);
    if (lastModified) exchange.reply.header('last-modified', lastModified);
  }
  return isNotModified(exchange, { exists: Boolean(validators), etag, lastModified });
}
