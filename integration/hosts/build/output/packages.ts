// What the outputs of source packages need in order to run from the project's output folder.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  rmdirSync,
  symlinkSync,
  unlinkSync,
} from 'node:fs';
import { posix } from 'node:path';
import type TS from 'typescript';
import { isObject } from '../../../../runtime/values/is-object.js';
import {
  packageJsonOf,
  formatOf,
  outputPathOf,
  PACKAGES_FOLDER,
  sourcePackagesOf,
  type SourcePackage,
} from '../../../../transformer/index.js';
import { upFrom, withSlashes } from '../../compiler/paths.js';
import { packageNameOf } from '../../compiler/imports/packages.js';
import { ts } from '../typescript.js';

type Outputs = ReadonlyMap<string, string>;

const packagesIn = (program: TS.Program): Set<SourcePackage> => new Set(sourcePackagesOf(ts, program).values());

const scriptsOf = (outputs: Outputs, isWanted: (path: string) => boolean): string[] =>
  [...outputs].flatMap(([path, text]) => (/\.[cm]?jsx?$/.test(path) && isWanted(path) ? text : []));

const scriptsIn = (outputs: Outputs, folder: string): string[] =>
  scriptsOf(outputs, (path) => path.startsWith(`${folder}/`));

/** Drops the packages that gave only types, and says the module format of the others, which need not be the project's. */
export function completePackages(program: TS.Program, outDir: string, outputs: Map<string, string>): void {
  const unused = packagesIn(program);
  if (unused.size === 0) return;
  const scripts = scriptsOf(outputs, (path) => !path.startsWith(`${outDir}/${PACKAGES_FOLDER}/`));
  for (const script of scripts) {
    for (const found of unused) {
      // Any way into a package from outside leads through its folder's name. A text that only looks like one does no harm.
      if (!script.includes(`/${posix.basename(found.output)}/`)) continue;
      unused.delete(found);
      scripts.push(...scriptsIn(outputs, `${outDir}/${found.output}`));
      for (const [folder, type] of scopesOf(program, found))
        outputs.set(
          `${outDir}/${folder}/package.json`,
          withType(outputs.get(`${outDir}/${folder}/package.json`), type),
        );
    }
  }
  for (const { output } of unused)
    for (const path of outputs.keys()) if (path.startsWith(`${outDir}/${output}/`)) outputs.delete(path);
}

/** A package that imports its own package.json has a copy of that among its outputs. */
function withType(text: string | undefined, type: string): string {
  const fields = ts.parseConfigFileTextToJson('package.json', text ?? '{}').config as object;
  return `${JSON.stringify({ ...fields, type })}\n`;
}

/** The `type` for each output folder that needs one. */
function scopesOf(program: TS.Program, { files, output }: SourcePackage): Map<string, string> {
  const options = program.getCompilerOptions();
  const scopes = new Map<string, string>();
  for (const file of files) {
    const path = outputPathOf(ts, program, file);
    if (/\.jsx?$/.test(path))
      scopes.set(posix.dirname(path), formatOf(ts, options, file) === 'esm' ? 'module' : 'commonjs');
  }
  const [type = 'commonjs', ...others] = new Set(scopes.values());
  return others.length === 0 ? new Map([[output, type]]) : scopes;
}

/**
 * The links that let the packages' outputs find their own dependencies, where the output folder would find none or another
 * version, as under pnpm. Node follows a link to the real files, so each is still loaded once. Prewire is always the project's.
 */
export function dependencyLinksOf(program: TS.Program, outDir: string, outputs: Outputs): Map<string, string> {
  const links = new Map<string, string>();
  for (const found of packagesIn(program)) {
    const scripts = scriptsIn(outputs, `${outDir}/${found.output}`);
    for (const name of dependenciesOf(found)) {
      const isNamed = scripts.some((text) => ['"', "'", '`'].some((quote) => text.includes(quote + name)));
      const theirs = name !== 'prewire' && isNamed ? installed(name, found.folder) : undefined;
      const ours = installed(name, outDir);
      if (theirs !== undefined && (ours === undefined || realpathSync(ours) !== realpathSync(theirs)))
        links.set(`${outDir}/${found.output}/node_modules/${name}`, theirs);
    }
  }
  return links;
}

function dependenciesOf({ folder, files }: SourcePackage): Set<string> {
  const { dependencies, optionalDependencies, peerDependencies } = packageJsonOf(ts, folder);
  const declared = [dependencies, optionalDependencies, peerDependencies].filter(isObject).flatMap(Object.keys);
  const imported = files
    .flatMap((file) => (file as TS.SourceFile & { imports?: readonly TS.StringLiteralLike[] }).imports ?? [])
    .map(({ text }) => packageNameOf(text));
  return new Set([...declared, ...imported].filter((name) => /^(@[\w.-]+\/)?\w[\w.-]*$/.test(name)));
}

const installed = (name: string, folder: string): string | undefined =>
  upFrom(folder)
    .map((above) => posix.join(above, 'node_modules', name))
    .find((path) => existsSync(path));

/** Makes `links` the only ones among the packages' outputs, and says whether anything has changed. */
export function replaceLinks(outDir: string, links: ReadonlyMap<string, string>): boolean {
  // Relative, so that the workspace can be moved as a whole.
  const wayTo = (target: string, path: string): string =>
    posix.relative(withSlashes(realpathSync(posix.dirname(path))), target);
  const missing = new Map(links);
  let hasRemoved = false;
  for (const path of linksWithin(`${outDir}/${PACKAGES_FOLDER}`)) {
    const target = links.get(path);
    if (
      target !== undefined &&
      [wayTo(target, path), target].includes(withSlashes(readlinkSync(path)).replace(/\/$/, ''))
    ) {
      missing.delete(path);
    } else {
      unlinkSync(path);
      removeEmptyAbove(path, outDir);
      hasRemoved = true;
    }
  }
  for (const [path, target] of missing) {
    mkdirSync(posix.dirname(path), { recursive: true });
    // A copy of the output folder may have turned the link into the package itself.
    if (!existsSync(path)) symlinkSync(wayTo(target, path), path, 'junction');
  }
  return hasRemoved || missing.size > 0;
}

function removeEmptyAbove(path: string, outDir: string): void {
  for (
    let folder = posix.dirname(path);
    folder !== outDir && readdirSync(folder).length === 0;
    folder = posix.dirname(folder)
  )
    rmdirSync(folder);
}

function linksWithin(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return linksWithin(path);
    return entry.isSymbolicLink() && /\/node_modules(\/@[^/]+)?$/.test(folder) ? path : [];
  });
}
