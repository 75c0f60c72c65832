// This is CommonJS, since only `require` loads a module lazily and synchronously in a way that bundlers can follow. It is
// outside fastify/, so that no path in `require.cache` has that name until Fastify is loaded.
// eslint-disable-next-line @typescript-eslint/no-require-imports
export = (): unknown => require('../fastify/server.js');
