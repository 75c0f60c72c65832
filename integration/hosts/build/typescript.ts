import { createRequire } from 'node:module';
import { join } from 'node:path';
import type TS from 'typescript';
import { requireCached } from './code-cache.js';

const require = createRequire(import.meta.url);
const path = require.resolve('typescript');

/** Prewire's own compiler, whatever version the project has. Its cache is in the node_modules that holds it. */
export const ts = (require.cache[path]?.exports ??
  requireCached(path, join(path, '../../../.cache/prewire'))) as typeof TS;
