import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { load } from '../support/build.js';
import { createProject, tsconfig } from '../support/project.js';

const { Builder } = load('../../dist/integration/hosts/build/builder.js');
const { entryOf } = load('../../dist/integration/hosts/cli/dev/entry.js');

const APP = "import { createApplication } from 'prewire'; export const make = () => createApplication();";

test.each([
  ['..', 'api/src/main.ts', "import '../../main.js';", 'dist/api/src/main.js'],
  ['.', 'api/src/server/main.ts', "import { make } from '../app.js'; await make();", 'dist/src/server/main.js'],
  ['.', 'api/src/tools/main.ts', 'export {};', 'dist/src/app.js'],
])('under the root %s and with %s, dev picks the file that starts it', (rootDir, main, text, expected) => {
  const { folder } = createProject({
    'api/tsconfig.json': tsconfig({ rootDir }),
    'api/src/app.ts': APP,
    'main.ts': 'export {};',
    [main]: text,
  });
  const build = new Builder(join(folder, 'api/tsconfig.json'), { checksTypes: false }).build();
  expect(relative(join(folder, 'api'), entryOf(build, undefined))).toBe(expected);
});
