import { findLibraryFolders, MANIFEST_PATH, withImports } from '../../../transformer/index.js';
import { configFilesOf, includedFoldersOf } from '../build/config.js';
import { sourceLibrariesOf } from '../build/library-sources.js';
import { ts } from '../build/typescript.js';
import type { Analysis } from '../build/workspace.js';
import { isTest } from '../testing/test-files.js';

export const SOURCE = /\.[cm]?[jt]sx?$/;

/** Whether a file is configuration that an analysis reads, apart from the program's files. */
export function isConfiguration({ config }: Analysis, name: string): boolean {
  return (
    configFilesOf(config).includes(name) ||
    ['package.json', MANIFEST_PATH].some((ending) => name.endsWith(`/${ending}`))
  );
}

/**
 * Whether a change to one of `names` may affect every application. Their old content is unknown, so any file of the
 * build counts, as does any deleted source file. `listed` are the files that tsconfig.json names.
 */
export function affectsApplications(analysis: Analysis, listed: readonly string[], names: readonly string[]): boolean {
  const { program, config } = analysis;
  const libraries = sourceLibrariesOf(config);
  const built = withImports(ts, program, [...listed, ...libraries.flatMap(({ fileNames }) => fileNames)]);
  const folders = [...includedFoldersOf(config), ...libraries.map(({ folder }) => folder)];
  const isDeleted = (name: string): boolean =>
    SOURCE.test(name) && folders.some((folder) => name.startsWith(`${folder}/`)) && !ts.sys.fileExists(name);
  const isProduction = (name: string): boolean =>
    !isTest(name) && (built.has(name) || program.getSourceFile(name)?.isDeclarationFile === true || isDeleted(name));
  return names.some((name) => isProduction(name) || isConfiguration(analysis, name));
}

/** The files and folders that an analysis reads, except those of installed packages. */
export function watchedPathsOf(analysis: Analysis): string[] {
  const { program, config } = analysis;
  const own = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile || !program.isSourceFileFromExternalLibrary(file));
  return [
    config.path,
    ...includedFoldersOf(config),
    ...own.map(({ fileName }) => fileName),
    ...findLibraryFolders(ts, program, config.entry ?? {}),
    ...sourceLibrariesOf(config).map(({ folder }) => folder),
  ].filter((path) => !path.includes('/node_modules/'));
}
