// Packages that have no build of their own. Node cannot be relied on to load them, so they are emitted with the project.
import { posix } from 'node:path';
import type TS from 'typescript';
import { isObject } from '../../model/json.js';

/** A package whose entry points are TypeScript sources. */
export interface SourcePackage {
  readonly name: string;
  readonly folder: string;
  /** Where its files go, within the output folder. */
  readonly output: string;
  /** Those that the program includes, sorted by name. */
  readonly files: readonly TS.SourceFile[];
}

type PackageJson = Readonly<Record<string, unknown>>;

/** Within the output folder. */
export const PACKAGES_FOLDER = 'prewire/packages';

/** The export conditions that Node applies by default. */
const NODE_CONDITIONS = new Set(['node', 'import', 'require', 'module-sync', 'default']);

export const isTypeScript = (name: string): boolean => /(?<!\.d)\.[cm]?tsx?$/.test(name);

/** What the package.json in a folder says. */
export function packageJsonOf(ts: typeof TS, folder: string): PackageJson {
  const path = `${folder}/package.json`;
  const fields: unknown = ts.sys.fileExists(path) && ts.readConfigFile(path, (name) => ts.sys.readFile(name)).config;
  return isObject(fields) ? fields : {};
}

/**
 * Whether Node would resolve the package to TypeScript sources. One with only its `types` in sources has a build, which
 * is used.
 */
export function isSourceOnly(ts: typeof TS, folder: string): boolean {
  const { exports, main } = packageJsonOf(ts, folder);
  const exists = (path: string): boolean => ts.sys.fileExists(path);
  const lacksScript = (source: string): boolean => !exists(source.replace(/tsx?$/, 'js'));
  function isSource(target: string): boolean {
    if (isTypeScript(target)) return true;
    const path = posix.join(folder, target);
    const [start = '', end] = path.split('*');
    if (end !== undefined) {
      if (!/^(\.[cm]?js)?$/.test(end)) return false;
      const names = ts.sys.readDirectory(
        posix.dirname(`${start}.`),
        ['.ts', '.tsx', '.mts', '.cts'],
        ['**/node_modules'],
      );
      return names.some((name) => isTypeScript(name) && lacksScript(name));
    }
    const candidates = [path.replace(/\.([cm]?)js$/, '.$1ts'), `${path}.ts`, posix.join(path, 'index.ts')];
    return candidates.some((name) => isTypeScript(name) && exists(name) && lacksScript(name));
  }
  if (exports !== undefined && exports !== null) return targetsOf(exports).some(isSource);
  if (typeof main === 'string' && main !== '') return isSource(main);
  return !exists(`${folder}/index.js`) && isSource('*');
}

function targetsOf(exports: unknown): string[] {
  if (typeof exports === 'string') return [exports];
  if (Array.isArray(exports)) return exports.flatMap(targetsOf);
  return Object.entries(isObject(exports) ? exports : {})
    .filter(([key]) => key.startsWith('.') || NODE_CONDITIONS.has(key))
    .flatMap(([, value]) => targetsOf(value));
}

const known = new WeakMap<TS.Program, ReadonlyMap<string, SourcePackage>>();

/** The source package of each file that is in one, by the file's name. */
export function sourcePackagesOf(ts: typeof TS, program: TS.Program): ReadonlyMap<string, SourcePackage> {
  let packages = known.get(program);
  if (!packages) known.set(program, (packages = findSourcePackages(ts, program)));
  return packages;
}

function findSourcePackages(ts: typeof TS, program: TS.Program): Map<string, SourcePackage> {
  const roots = new Map<string, string | undefined>();
  /** A package.json without a name only sets the format of a folder. */
  function rootOf(folder: string): string | undefined {
    if (roots.has(folder)) return roots.get(folder);
    const parent = posix.dirname(folder);
    const isRoot = /\/node_modules(\/@[^/]+)?$/.test(parent) || typeof packageJsonOf(ts, folder)['name'] === 'string';
    roots.set(folder, isRoot ? folder : parent === folder ? undefined : rootOf(parent));
    return roots.get(folder);
  }

  const byFolder = new Map<string, TS.SourceFile[]>();
  const external = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && program.isSourceFileFromExternalLibrary(file))
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  for (const file of external) {
    const folder = rootOf(posix.dirname(file.fileName));
    if (folder !== undefined) (byFolder.get(folder) ?? byFolder.set(folder, []).get(folder))?.push(file);
  }

  const packages = new Map<string, SourcePackage>();
  const outputs = new Set<string>();
  for (const [folder, files] of byFolder) {
    if (!files.some(({ fileName }) => isTypeScript(fileName)) || !isSourceOnly(ts, folder)) continue;
    const given = packageJsonOf(ts, folder)['name'];
    // The name becomes a path, which must stay within the output folder.
    const name = typeof given === 'string' && /^(@[\w.-]+\/)?\w[\w.-]*$/.test(given) ? given : posix.basename(folder);
    let output = `${PACKAGES_FOLDER}/${name}`;
    for (let count = 2; outputs.has(output); count++) output = `${PACKAGES_FOLDER}/${name}-${count}`;
    outputs.add(output);
    const found = { name, folder, output, files };
    for (const { fileName } of files) packages.set(fileName, found);
  }
  return packages;
}

/** The files that have an output: the project's own, and those of source packages. */
export function emittedFiles(ts: typeof TS, program: TS.Program): TS.SourceFile[] {
  const packages = sourcePackagesOf(ts, program);
  return program
    .getSourceFiles()
    .filter(
      (file) =>
        !file.isDeclarationFile && (!program.isSourceFileFromExternalLibrary(file) || packages.has(file.fileName)),
    );
}
