import type { Plugin } from 'esbuild';
import { FASTIFY_MODULE, SELDOM_USED } from '../../../adapters/fastify/patches/lazy-requires.js';

const NAMESPACE = 'late';

/** Makes a bundle load each of Fastify's seldom used dependencies when Fastify first reads a property of it. */
export const lateModules: Plugin = {
  name: NAMESPACE,
  setup(hooks) {
    hooks.onResolve({ filter: SELDOM_USED, namespace: 'file' }, ({ path, importer, resolveDir }) =>
      FASTIFY_MODULE.test(importer) ? { path, namespace: NAMESPACE, pluginData: resolveDir } : undefined,
    );
    hooks.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path, pluginData }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, name) => require(${JSON.stringify(path)})[name] });`,
      resolveDir: pluginData as string,
    }));
  },
};
