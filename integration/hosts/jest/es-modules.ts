// Jest has its own `require`, which unlike Node's cannot load an ES module. Prewire and some of its dependencies are such.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type * as Swc from '@swc/core';
import { ts } from '../build/typescript.js';
import { withSlashes } from '../compiler/paths.js';

const { transformSync, version } = createRequire(import.meta.url)('@swc/core') as typeof Swc;

export const CONVERTER_VERSION: string = version;

const typesByFolder = new Map<string, unknown>();

function packageTypeAt(folder: string): unknown {
  if (!typesByFolder.has(folder)) {
    const manifest = ts.findConfigFile(withSlashes(folder), (path) => ts.sys.fileExists(path), 'package.json');
    typesByFolder.set(folder, manifest && (JSON.parse(readFileSync(manifest, 'utf8')) as { type?: unknown }).type);
  }
  return typesByFolder.get(folder);
}

export const isEsModule = (path: string): boolean =>
  path.endsWith('.mjs') || (path.endsWith('.js') && packageTypeAt(dirname(path)) === 'module');

export const toCommonJs = (text: string, path: string): { code: string; map?: string } =>
  transformSync(text, {
    filename: path,
    swcrc: false,
    configFile: false,
    inputSourceMap: false,
    sourceMaps: true,
    module: { type: 'commonjs' },
    jsc: { target: 'es2023', parser: { syntax: 'ecmascript' } },
  });
