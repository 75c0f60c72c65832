import { posix } from 'node:path';
import type TS from 'typescript';
import { withSlashes } from '../../model/paths.js';
import type { PackageContext } from './package-context.js';

/** An installed package. */
export interface Package {
  /** The name by which it is imported. Under an alias that differs from the name in its package.json. */
  readonly name: string;
  /** As the compiler has it, and so with symbolic links resolved. */
  readonly folder: string;
  readonly version: string;
  readonly exports: unknown;
}

/** `folder` and each one above it. */
export function upFrom(folder: string): string[] {
  const parent = posix.dirname(folder);
  return parent === folder || parent === '.' ? [folder] : [folder, ...upFrom(parent)];
}

/** The package that Node would load for a module in the folder `from`. */
export function findPackage({ ts, program, root }: PackageContext, name: string, from = root): Package | undefined {
  const link = upFrom(from)
    .map((folder) => posix.join(folder, 'node_modules', name))
    .find((folder) => ts.sys.fileExists(`${folder}/package.json`));
  if (link === undefined) return undefined;
  const folder = program.getCompilerOptions().preserveSymlinks ? link : withSlashes(ts.sys.realpath?.(link) ?? link);
  const fields = ts.readConfigFile(`${folder}/package.json`, (path) => ts.sys.readFile(path)).config as
    Partial<Package> | undefined;
  return { name, folder, version: fields?.version ?? '0.0.0', exports: fields?.exports };
}

/** Node's resolution rules decide what generated code can import, whichever rules the project is compiled with. */
export const nodeOptions = ({ ts, program }: PackageContext): TS.CompilerOptions => ({
  module: ts.ModuleKind.NodeNext,
  moduleResolution: ts.ModuleResolutionKind.NodeNext,
  preserveSymlinks: program.getCompilerOptions().preserveSymlinks,
});

/** The file that has the types of what generated code gets by importing `specifier`. */
export function typesOf(context: PackageContext, specifier: string): string | undefined {
  const { ts, root, format } = context;
  const mode = format === 'esm' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  return ts.resolveModuleName(specifier, `${root}/index.ts`, nodeOptions(context), ts.sys, undefined, undefined, mode)
    .resolvedModule?.resolvedFileName;
}

/**
 * The specifiers that import a package, its entry first, each with its declaration file. Patterns in `exports`, and the deep
 * paths of a package that has none, are tried for each of `declarations`.
 */
export function entriesOf(
  context: PackageContext,
  found: Package,
  declarations: readonly string[] = [],
): Map<string, string> {
  const paths = declarations
    .map((file) => `./${posix.relative(found.folder, file)}`)
    .flatMap((path) => [path.replace(/\.d\.([cm]?)ts$/, '.$1js'), path]);
  const subpaths = Object.entries(found.exports ?? { './*': './*' })
    .filter(([key]) => key.startsWith('./'))
    .flatMap(([key, targets]) => (key.includes('*') ? expansionsOf(key, targets, paths) : key));
  const entries = new Map<string, string>();
  for (const specifier of new Set(['.', ...subpaths].map((subpath) => found.name + subpath.slice(1)))) {
    const file = typesOf(context, specifier);
    if (file !== undefined && /\.[cm]?tsx?$/.test(file)) entries.set(specifier, file);
  }
  return entries;
}

function expansionsOf(key: string, target: unknown, paths: readonly string[]): string[] {
  if (typeof target !== 'string') return Object.values(target ?? {}).flatMap((one) => expansionsOf(key, one, paths));
  const [before = '', after = ''] = target.split('*');
  return paths
    .filter((path) => path.startsWith(before) && path.endsWith(after))
    .map((path) => key.replace('*', () => path.slice(before.length, path.length - after.length)));
}
