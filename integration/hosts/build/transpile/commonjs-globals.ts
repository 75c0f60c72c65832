// A source package is compiled under the application's options, so one that was written as CommonJS may become an ES module.
import type TS from 'typescript';
import { packageJsonOf, formatOf, sourcePackagesOf } from '../../../../transformer/index.js';
import { ts } from '../typescript.js';
import type { Transpiled } from './index.js';

/** Each global of CommonJS that an ES module can define for itself. */
const DEFINITIONS = {
  __filename: "import { fileURLToPath as __fileOf } from 'node:url'; const __filename = __fileOf(import.meta.url);",
  __dirname:
    "import { fileURLToPath as __pathOf } from 'node:url'; import { dirname as __folderOf } from 'node:path'; const __dirname = __folderOf(__pathOf(import.meta.url));",
  require: "import { createRequire as __requireOf } from 'node:module'; const require = __requireOf(import.meta.url);",
};

/** Defines, in a first line, the globals that such a file mentions. Any other file is given back as it is. */
export function withCommonJsGlobals(program: TS.Program, file: TS.SourceFile, transpiled: Transpiled): Transpiled {
  const owner = sourcePackagesOf(ts, program).get(file.fileName);
  if (!owner || formatOf(ts, program.getCompilerOptions(), file) !== 'esm') return transpiled;
  const { code, mappings } = transpiled;
  const used = Object.entries(DEFINITIONS).filter(
    ([name]) => new RegExp(`\\b${name}\\b`).test(code) && !declares(program, file, name),
  );
  if (used.length === 0 || /\.m[jt]s$/.test(file.fileName) || packageJsonOf(ts, owner.folder).type === 'module')
    return transpiled;
  const line = used.map(([, definition]) => definition).join(' ');
  // A hashbang is valid only in the first line.
  return { ...transpiled, code: `${line}\n${code.replace(/^#!/, '//')}`, mappings: `;${mappings}` };
}

function declares(program: TS.Program, file: TS.SourceFile, name: string): boolean {
  const symbol = program.getTypeChecker().resolveName(name, file, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true);
  return !!symbol?.declarations?.some((node) => !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient));
}
