// Which of Fastify's `require` calls a bundle makes lazy. The bundler applies this at build, and no application loads it.
//
// Reason: Fastify requires these modules at once, but uses them only for TLS, HTTP/2, `trustProxy` and a plugin's version
// range. Most of what loading them later saves is OpenSSL's memory.
// Relies on: the files of `fastify/lib/` only read properties of them, and never call or construct the module itself.

export const FASTIFY_MODULE = /[\\/]fastify[\\/]lib[\\/][\w-]+\.js$/;

export const SELDOM_USED = /^(node:https|node:http2|semver|@fastify\/proxy-addr)$/;
