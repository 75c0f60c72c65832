// In CommonJS, since `require` is the one way to load a module late, at once, and so that bundlers can follow. It is outside
// fastify/, so that nothing in `require.cache` bears that name for as long as Fastify is not loaded.
// eslint-disable-next-line @typescript-eslint/no-require-imports
export = (): unknown => require('../fastify/server.js');
