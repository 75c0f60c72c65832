import { posix } from 'node:path';
import type TS from 'typescript';
import { subpathTarget } from '../compiler/imports/packages.js';

/**
 * The source file behind a `#name` of package.json's `imports`, which points at the output. A host that writes no files
 * must load the source, since the output folder is empty or stale. `rootDir` is the folder that a plain build mirrors
 * there.
 */
export function sourceOfSubpath(
  program: TS.Program,
  rootDir: string,
  specifier: string,
  importer: string,
  form: 'import' | 'require',
): string | undefined {
  const { outDir } = program.getCompilerOptions();
  const target = specifier.startsWith('#') ? subpathTarget(specifier, posix.dirname(importer), form) : undefined;
  if (outDir === undefined || !target?.startsWith(posix.join(outDir, '/'))) return undefined;
  const path = posix.join(rootDir, posix.relative(outDir, target));
  const names = [path.replace(/js$/, 'ts'), path.replace(/jsx?$/, 'tsx'), path];
  return names.find((name) => program.getSourceFile(name));
}
