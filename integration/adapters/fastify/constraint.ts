import type { IncomingMessage } from 'node:http';
import type { FastifyInstance } from 'fastify';

/**
 * Returns route constraints that match when `claims` is true. With them, a `/*` route can coexist with other plugins'
 * wildcards, and unclaimed paths go to those or to the not-found handler.
 */
export function addConstraint(
  scope: FastifyInstance,
  claims: (raw: IncomingMessage) => boolean,
): Record<string, string> {
  let name = 'prewire';
  for (let count = 2; scope.hasConstraintStrategy(name); count++) name = `prewire${count}`;
  scope.addConstraintStrategy({
    name,
    storage: () => {
      const handlers = new Map<unknown, never>();
      return {
        get: (value) => handlers.get(value) ?? null,
        set: (value, handler) => void handlers.set(value, handler as never),
      };
    },
    deriveConstraint: (raw) => (claims(raw) ? 'mapped' : undefined),
  });
  return { [name]: 'mapped' };
}
