import { posix } from 'node:path';
import type TS from 'typescript';
import { duplicatePackage, missingLibrary } from '../../diagnostics/catalogue.js';
import type { Manifest, ManifestSource, UsedLibrary } from '../../model/manifest.js';
import { ownFiles } from '../reader.js';
import { isSourceOnly, isTypeScript } from '../source/source-packages.js';
import { pathFrom } from '../../model/paths.js';
import { findDeclarations, readManifest } from './manifests.js';
import { entriesOf, findPackage, type Package } from './packages.js';
import { readSourceLibrary, type SourceLibrary } from './source-library.js';
import type { PackageContext } from './package-context.js';

export interface Library extends UsedLibrary {
  /** By the declaration file's absolute name. Each source's path is absolute too. */
  readonly sources: ReadonlyMap<string, ManifestSource>;
  /** The declaration file of each specifier that imports it, the best first. */
  readonly entries: ReadonlyMap<string, string>;
  /** Set, instead of `sources` and `entries`, for a source package. */
  readonly source?: SourceLibrary;
  /** Only those of its files count that imports lead to. */
  readonly isOnDemand?: boolean;
}

/**
 * The libraries of `names` and their own libraries, each before those that it depends on, so that its defaults come
 * first.
 */
export function findLibraries(context: PackageContext, names: readonly string[]): Library[] {
  const libraries: Library[] = [];
  const visited = new Set<string>();

  function visit(name: string, user?: Package): void {
    const found = findPackage(context, name);
    const theirs = user && findPackage(context, name, user.folder);
    // Generated code imports a source library's files by path, so it need not be resolvable from the project.
    const nearest = theirs ?? found;
    if (nearest && isSourceLibrary(context, nearest)) return visitSources(nearest);
    if (!found) return context.report(missingLibrary.notInstalled(undefined, name, user?.name));
    if (theirs && theirs.folder !== found.folder)
      context.report(
        duplicatePackage.library(undefined, name, user.name, describe(context, theirs), describe(context, found)),
      );
    if (visited.has(found.folder)) return;
    visited.add(found.folder);

    const folder = findDeclarations(context, found);
    if (folder === undefined)
      return context.report(missingLibrary.noManifest(undefined, name, pathFrom(context.root, found.folder)));
    const manifest = readManifest(context, name, folder);
    if (!manifest) return;
    reportOtherRuntime(context, found);
    for (const other of manifest.libraries.toReversed()) visit(other, found);
    const library = libraryOf(context, found, folder, manifest);
    const compiled = library.files.find((file) => context.program.getSourceFile(file)?.isDeclarationFile === false);
    if (compiled) context.report(missingLibrary.fromSource(undefined, name, pathFrom(context.root, compiled)));
    else libraries.unshift(library);
  }

  function visitSources(found: Package): void {
    if (visited.has(found.folder)) return;
    visited.add(found.folder);
    const { manifest, source } = readSourceLibrary(context.ts, found.folder);
    reportOtherRuntime(context, found);
    for (const other of manifest.libraries.toReversed()) visit(other, found);
    libraries.unshift({ name: found.name, manifest, source, files: [], sources: new Map(), entries: new Map() });
  }

  for (const name of names.toReversed()) if (name !== 'prewire') visit(name);
  return libraries;
}

/**
 * A built library that is imported by deep paths has sources beside its output, and no entry that shows which of them
 * to use.
 */
const isSourceLibrary = (context: PackageContext, found: Package): boolean =>
  isSourceOnly(context.ts, found.folder) &&
  (findDeclarations(context, found) === undefined || [...entriesOf(context, found).values()].some(isTypeScript));

export function libraryOf(context: PackageContext, found: Package, folder: string, manifest: Manifest): Library {
  const sources = new Map(
    Object.entries(manifest.sources).map(([declaration, { path, outline }]) => [
      posix.join(folder, declaration),
      { path: posix.join(folder, path), outline },
    ]),
  );
  const files = [...sources.values()].map(({ path }) => path);
  return { name: found.name, manifest, files, sources, entries: entriesOf(context, found, [...sources.keys()]) };
}

/**
 * Copies of the same version recognize each other's classes by their brands, so only a different version is reported.
 */
function reportOtherRuntime(context: PackageContext, library: Package): void {
  const [ours, theirs] = [findPackage(context, 'prewire'), findPackage(context, 'prewire', library.folder)];
  if (ours && theirs && ours.version !== theirs.version)
    context.report(
      duplicatePackage.runtime(undefined, library.name, describe(context, theirs), describe(context, ours)),
    );
}

const describe = ({ root }: PackageContext, { version, folder }: Package): string =>
  `${version} in ${pathFrom(root, folder)}`;

/** The packages that the project imports and that have a manifest. */
export function importedLibraries(context: PackageContext): string[] {
  const { ts, program } = context;
  const packageOf = (node: TS.Statement): string[] => {
    const specifier = ts.isImportDeclaration(node) || ts.isExportDeclaration(node) ? node.moduleSpecifier : undefined;
    return (specifier && ts.isStringLiteral(specifier) && /^(?:@[^/]+\/)?[^./][^/]*/.exec(specifier.text)) || [];
  };
  const names = new Set(ownFiles(program).flatMap(({ statements }) => statements.flatMap(packageOf)));
  // Its features need no listing.
  names.delete('prewire');
  return [...names].sort().filter((name) => {
    const found = findPackage(context, name);
    return found !== undefined && findDeclarations(context, found) !== undefined;
  });
}
