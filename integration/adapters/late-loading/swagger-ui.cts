// This is CommonJS for `__filename`, which more bundlers supply than `import.meta.url`. `prewire build --bundle` replaces
// this module with one that holds the files.
/* eslint-disable @typescript-eslint/no-require-imports */
import fs = require('node:fs');
import modules = require('node:module');
import path = require('node:path');

/** Finds Swagger UI beside Prewire, or else from the working directory, and returns a reader of its files. */
export = (): ((name: string) => Promise<Buffer>) | undefined => {
  const project = path.resolve('package.json');
  for (const from of typeof __filename === 'string' ? [__filename, project] : [project]) {
    try {
      const folder = path.dirname(modules.createRequire(from).resolve('swagger-ui-dist/package.json'));
      return (name) => fs.promises.readFile(path.join(folder, name));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  return undefined;
};
