import { createApplication } from 'prewire';
import { afterAll } from 'vitest';
import { Passwords } from '../../src/users/passwords.js';
import { createStorage } from '../support/storage.js';

/** Starts the application for one test file, without the slow hashing of passwords. */
export async function startConduit() {
  const storage = await createStorage();
  const passwords = {
    hash: async (password: string) => JSON.stringify(password),
    matches: async (password: string, hash?: string) => hash === JSON.stringify(password),
  };
  const app = await createApplication({
    config: storage.config,
    overrides: [{ bean: Passwords, use: passwords }],
    openapi: true,
    logger: { level: 'warn' },
  });
  afterAll(async () => {
    await app.close();
    await storage.remove();
  });
  const origin = await app.listen({ port: 0, host: '127.0.0.1' });
  return { origin, document: await (await fetch(`${origin}/openapi.json`)).json() };
}
