// These two patch the Node server under Fastify.
import type { Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/**
 * The response that an HTTP/1 socket is writing.
 *
 * Reason: the public way is a listener and a list of our own, which would cost every request.
 * Relies on: Node keeps it in `socket._httpMessage` until it is sent.
 */
export const responseOn = (
  socket: Socket & { readonly _httpMessage?: ServerResponse | null },
): ServerResponse | undefined => socket._httpMessage ?? undefined;

/**
 * Makes `closeIdleConnections` do nothing while `isFlushing` holds.
 *
 * Reason: Node counts a connection as idle once its response has ended, and would drop the bytes that are not sent yet.
 * Relies on: Node's and Fastify's `close` call that method through the server.
 */
export function postponeClosingIdle(server: Partial<Server>, isFlushing: () => boolean): void {
  const closeIdle = server.closeIdleConnections?.bind(server);
  if (closeIdle) server.closeIdleConnections = () => isFlushing() || closeIdle();
}
