import type TS from 'typescript';
import { pathFrom } from '../../model/paths.js';
import type { ModuleFormat, ModuleRef } from '../../model/source.js';
import { memoized } from '../reader.js';
import { sourcePackagesOf } from './source-packages.js';

// The module that tsc would emit for a source file. Generated imports rely on this, so a host with its own emitter
// follows it too.

export const moduleOf = memoized(({ ts, original: program }, file: TS.SourceFile): ModuleRef => ({
  path: outputPathOf(ts, program, file),
  isPackage: false,
  isFromPackage: sourcePackagesOf(ts, program).has(file.fileName),
  format: formatOf(ts, program.getCompilerOptions(), file),
}));

/** Within the output folder. */
export function outputPathOf(ts: typeof TS, program: TS.Program, { fileName }: TS.SourceFile): string {
  const root = (program as TS.Program & { getCommonSourceDirectory(): string }).getCommonSourceDirectory();
  const keepsJsx = program.getCompilerOptions().jsx === ts.JsxEmit.Preserve;
  // On Windows, the two may spell the drive or a folder in different cases.
  const rootAsSpelled = fileName.slice(0, root.length);
  const owner = sourcePackagesOf(ts, program).get(fileName);
  const path = owner
    ? owner.output + fileName.slice(owner.folder.length)
    : pathFrom(rootAsSpelled.toLowerCase() === root.toLowerCase() ? rootAsSpelled : root, fileName);
  return path.replace(/\.[jt]sx$/, keepsJsx ? '.jsx' : '.js').replace(/\.([cm]?)ts$/, '.$1js');
}

export function formatOf(ts: typeof TS, options: TS.CompilerOptions, file: TS.SourceFile): ModuleFormat {
  if (/\.m[jt]s$/.test(file.fileName)) return 'esm';
  if (/\.c[jt]s$/.test(file.fileName)) return 'commonjs';
  const { ModuleKind, ScriptTarget } = ts;
  const { target } = options;
  const isOldDefault = target === undefined ? parseInt(ts.version) < 6 : target < ScriptTarget.ES2015;
  const module = options.module ?? (isOldDefault ? ModuleKind.CommonJS : ModuleKind.ESNext);
  const isEsm = followsPackage(ts, module) ? file.impliedNodeFormat === ModuleKind.ESNext : module >= ModuleKind.ES2015;
  return isEsm ? 'esm' : 'commonjs';
}

/** Whether the `type` in package.json decides a file's format. */
export const followsPackage = ({ ModuleKind }: typeof TS, module: TS.ModuleKind): boolean =>
  module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
