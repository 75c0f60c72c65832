/** Refuses a path that Fastify's router would read as a pattern. `option` names where the path comes from. */
export function checkPath(option: string, value: unknown): void {
  if (typeof value === 'string' && /^\/(?!\/)[\w./~@-]*$/.test(value)) return;
  throw new TypeError(`${option} must be a plain path such as '/api/docs', not ${JSON.stringify(value)}.`);
}
