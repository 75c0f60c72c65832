// What CommonJS dependencies expect to find in an ES module, and what ES modules expect in CommonJS.
import type { Plugin } from 'esbuild';

/** The module to inject. Its exports replace the globals of the same names. */
export const SHIM = 'prewire:shim';

const TEXTS = {
  esm: `
    import { fileURLToPath } from 'node:url';
    export const __filename = fileURLToPath(import.meta.url);
    export const __dirname = fileURLToPath(new URL('.', import.meta.url));`,
  cjs: `
    const url = require('node:url').pathToFileURL(__filename).href;
    const dirname = __dirname;
    const filename = __filename;
    export { url as 'import.meta.url', dirname as 'import.meta.dirname', filename as 'import.meta.filename' };`,
};

/** A banner for an ES module. If `require` were injected like the rest, the bundler would no longer follow its calls. */
export const REQUIRE =
  "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);";

export const shim = (format: keyof typeof TEXTS): Plugin => ({
  name: 'shim',
  setup(hooks) {
    hooks.onResolve({ filter: new RegExp(`^${SHIM}$`) }, () => ({ path: SHIM, namespace: 'shim', sideEffects: false }));
    hooks.onLoad({ filter: /./, namespace: 'shim' }, () => ({ contents: TEXTS[format] }));
  },
});
