// In CommonJS for the same reason as server.cts.
/* eslint-disable @typescript-eslint/no-require-imports */
export = {
  validator: (): unknown => require('@fastify/ajv-compiler'),
  serializer: (): unknown => require('@fastify/fast-json-stringify-compiler'),
  headerSchema: (): unknown => require('../fastify/patches/header-schema.js'),
};
