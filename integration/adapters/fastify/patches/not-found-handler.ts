import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';

/**
 * Sets the not-found handler unless the user has set one, and returns whether it did.
 *
 * Reason: Fastify has no way to ask whether one is set, and its error for a second one has no code.
 * Relies on: that error is thrown at once, and its message says "already set".
 */
export function setNotFoundHandlerUnlessSet(
  scope: FastifyInstance,
  handler: (request: FastifyRequest, reply: FastifyReply) => void,
): boolean {
  try {
    scope.setNotFoundHandler(handler);
    return true;
  } catch (error) {
    if (!String(error).includes('already set')) throw error;
    return false;
  }
}
