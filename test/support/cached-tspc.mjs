// Runs the very compiler that tspc runs, but keeps it, and its bytecode, from one run to the next. tspc reads, hashes, copies
// and compiles megabytes each time, which is half of a small build.
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { requireCached } from '../../dist/integration/hosts/build/code-cache.js';
import { writeAll } from '../../dist/integration/hosts/build/output/write-all.js';

const require = createRequire(import.meta.url);
const { TSP_COMPILER_TS_PATH: typescript, TSP_CACHE_DIR: cache } = process.env;
const versions = [typescript, 'ts-patch'].map((name) => require(`${name}/package.json`).version);
const folder = join(cache, versions.join('-'));
const compiler = join(folder, 'tsc.js');

if (!existsSync(compiler)) {
  // The compiler looks for these beside itself.
  for (const name of readdirSync(join(typescript, 'lib'))) {
    if (name.startsWith('lib.')) cpSync(join(typescript, 'lib', name), join(folder, name));
  }
  writeAll([[compiler, require('ts-patch').getLiveModule('tsc.js').js]]);
}

// `tsc -b --watch` says that it is watching before it is, and would miss a change that a test makes on its word.
if (process.argv.includes('--watch')) {
  process.stdout.cork();
  setImmediate(() => process.stdout.uncork());
}

requireCached(compiler, folder);
