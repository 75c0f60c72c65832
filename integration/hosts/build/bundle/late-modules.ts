import type { Plugin } from 'esbuild';

const NAMESPACE = 'late';
const IN_FASTIFY = /[\\/]fastify[\\/]lib[\\/][\w-]+\.js$/;

/** Fastify requires these at once, but reads from them only for TLS, HTTP/2, `trustProxy` and a plugin's version range. */
const SELDOM_USED = /^(node:https|node:http2|semver|@fastify\/proxy-addr)$/;

/** Has a bundle load each of them when Fastify first reads from it. Most of what that saves is OpenSSL's memory. */
export const lateModules: Plugin = {
  name: NAMESPACE,
  setup(hooks) {
    hooks.onResolve({ filter: SELDOM_USED, namespace: 'file' }, ({ path, importer, resolveDir }) =>
      IN_FASTIFY.test(importer) ? { path, namespace: NAMESPACE, pluginData: resolveDir } : undefined,
    );
    hooks.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path, pluginData }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, name) => require(${JSON.stringify(path)})[name] });`,
      resolveDir: pluginData as string,
    }));
  },
};
