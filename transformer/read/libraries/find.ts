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
import type { Site } from './site.js';

export interface Library extends UsedLibrary {
  /** By the declaration file's absolute name. Each source's path is absolute too. */
  readonly sources: ReadonlyMap<string, ManifestSource>;
  /** The declaration file of each specifier that imports it, the best first. */
  readonly entries: ReadonlyMap<string, string>;
  /** Set, instead of `sources` and `entries`, for a source package. */
  readonly source?: SourceLibrary;
}

/**
 * The libraries of `names` and their own libraries, each before those that it depends on, so that its defaults come
 * first.
 */
export function findLibraries(site: Site, names: readonly string[]): Library[] {
  const libraries: Library[] = [];
  const visited = new Set<string>();

  function visit(name: string, user?: Package): void {
    const found = findPackage(site, name);
    const theirs = user && findPackage(site, name, user.folder);
    // Generated code imports a source library's files by path, so it need not be resolvable from the project.
    const nearest = theirs ?? found;
    if (nearest && isSourceLibrary(site, nearest)) return visitSources(nearest);
    if (!found) return site.report(missingLibrary.notInstalled(undefined, name, user?.name));
    if (theirs && theirs.folder !== found.folder)
      site.report(duplicatePackage.library(undefined, name, user.name, describe(site, theirs), describe(site, found)));
    if (visited.has(found.folder)) return;
    visited.add(found.folder);

    const folder = findDeclarations(site, found);
    if (folder === undefined)
      return site.report(missingLibrary.noManifest(undefined, name, pathFrom(site.root, found.folder)));
    const manifest = readManifest(site, name, folder);
    if (!manifest) return;
    reportOtherRuntime(site, found);
    for (const other of manifest.libraries.toReversed()) visit(other, found);
    const library = libraryOf(site, found, folder, manifest);
    const compiled = library.files.find((file) => site.program.getSourceFile(file)?.isDeclarationFile === false);
    if (compiled) site.report(missingLibrary.fromSource(undefined, name, pathFrom(site.root, compiled)));
    else libraries.unshift(library);
  }

  function visitSources(found: Package): void {
    if (visited.has(found.folder)) return;
    visited.add(found.folder);
    const { manifest, source } = readSourceLibrary(site.ts, found.folder);
    reportOtherRuntime(site, found);
    for (const other of manifest.libraries.toReversed()) visit(other, found);
    libraries.unshift({ name: found.name, manifest, source, files: [], sources: new Map(), entries: new Map() });
  }

  for (const name of names.toReversed()) visit(name);
  return libraries;
}

/**
 * A built library that is imported by deep paths has sources beside its output, and no entry that shows which of them
 * to use.
 */
const isSourceLibrary = (site: Site, found: Package): boolean =>
  isSourceOnly(site.ts, found.folder) &&
  (findDeclarations(site, found) === undefined || [...entriesOf(site, found).values()].some(isTypeScript));

function libraryOf(site: Site, found: Package, folder: string, manifest: Manifest): Library {
  const sources = new Map(
    Object.entries(manifest.sources).map(([declaration, { path, outline }]) => [
      posix.join(folder, declaration),
      { path: posix.join(folder, path), outline },
    ]),
  );
  const files = [...sources.values()].map(({ path }) => path);
  return { name: found.name, manifest, files, sources, entries: entriesOf(site, found, [...sources.keys()]) };
}

/**
 * Copies of the same version recognize each other's classes by their brands, so only a different version is reported.
 */
function reportOtherRuntime(site: Site, library: Package): void {
  const [ours, theirs] = [findPackage(site, 'prewire'), findPackage(site, 'prewire', library.folder)];
  if (ours && theirs && ours.version !== theirs.version)
    site.report(duplicatePackage.runtime(undefined, library.name, describe(site, theirs), describe(site, ours)));
}

const describe = ({ root }: Site, { version, folder }: Package): string => `${version} in ${pathFrom(root, folder)}`;

/** The packages that the project imports and that have a manifest. */
export function importedLibraries(site: Site): string[] {
  const { ts, program } = site;
  const packageOf = (node: TS.Statement): string[] => {
    const specifier = ts.isImportDeclaration(node) || ts.isExportDeclaration(node) ? node.moduleSpecifier : undefined;
    return (specifier && ts.isStringLiteral(specifier) && /^(?:@[^/]+\/)?[^./][^/]*/.exec(specifier.text)) || [];
  };
  const names = new Set(ownFiles(program).flatMap(({ statements }) => statements.flatMap(packageOf)));
  return [...names].sort().filter((name) => {
    const found = findPackage(site, name);
    return found !== undefined && findDeclarations(site, found) !== undefined;
  });
}
