import type { Server } from 'node:http';
import type { FastifyInstance } from 'fastify';

/**
 * The servers that Fastify starts besides `fastify.server`, one for each further address of `localhost`.
 *
 * Reason: Fastify shows only their addresses, and does not wait for their connections when it closes.
 * Relies on: they are listed under the symbol `fastify.serverBindings` by the time that `onListen` hooks run.
 */
export function secondaryServersOf(fastify: FastifyInstance): Server[] {
  const key = Object.getOwnPropertySymbols(fastify).find(({ description }) => description === 'fastify.serverBindings');
  return key ? (Reflect.get(fastify, key) as Server[]) : [];
}
