import { isAscii } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';
import { withSlashes } from '../compiler/paths.js';
import { writeAll } from './output/write-all.js';

/**
 * Loads a large CommonJS file with V8's bytecode from an earlier run, which Node 20 cannot cache by itself. The cache
 * is a file in `folder`. If that is missing or cannot be written, loading is only slower.
 */
export function requireCached(path: string, folder: string): unknown {
  const { size, mtimeMs } = statSync(path);
  const key = createHash('sha256')
    .update([path, size, mtimeMs, process.arch, cachedDataVersionTag()].join())
    .digest('hex');
  const cache = withSlashes(join(folder, `${key.slice(0, 16)}.v8`));
  const cachedData = attempt(() => readFileSync(cache));
  const script = new Script(asFunction(path), { filename: path, ...(cachedData && { cachedData }) });
  // The cache is written at exit, so that it includes the functions that were compiled lazily.
  if (!cachedData || script.cachedDataRejected) {
    process.once('exit', (code) => {
      if (code === 0) attempt(() => writeAll([[cache, script.createCachedData()]]));
    });
  }

  const module = { exports: {} };
  (script.runInThisContext() as (...values: unknown[]) => void)(
    module.exports,
    createRequire(path),
    module,
    path,
    dirname(path),
  );
  return module.exports;
}

function asFunction(path: string): string {
  const [head, tail] = ['(function (exports, require, module, __filename, __dirname) {', '\n})'];
  const bytes = Buffer.concat([Buffer.from(head), readFileSync(path), Buffer.from(tail)]);
  // Megabytes of UTF-8 take several times as long to decode.
  return bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
