import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Plugin } from 'esbuild';
import { SWAGGER_FILES } from '../../../../runtime/values/swagger-files.js';

export const SWAGGER_PACKAGE = 'swagger-ui-dist';

/** Puts Swagger UI's files into the bundle, in place of the module that would look for its package. */
export const swaggerUi = (entry: string): Plugin => ({
  name: 'swagger-ui',
  setup(hooks) {
    hooks.onLoad({ filter: /[\\/]adapters[\\/]late-loading[\\/]swagger-ui\.cjs$/ }, ({ path }) => {
      const paths = [dirname(path), dirname(entry)];
      // As Base64, a file is one plain string, which costs the least to parse at start.
      const files = Object.keys(SWAGGER_FILES).map((name) => [
        name,
        readFileSync(createRequire(path).resolve(`${SWAGGER_PACKAGE}/${name}`, { paths }), 'base64'),
      ]);
      const table = JSON.stringify(Object.fromEntries(files));
      return { contents: `module.exports = () => async (name) => Buffer.from(${table}[name], 'base64');` };
    });
  },
});
