// What a host must know of a project's libraries apart from a compilation: which files to add, and which folders to watch.
import type TS from 'typescript';
import { readOptions, type PluginEntry } from './options.js';
import { findLibraries } from './read/libraries/find.js';
import { findPackage } from './read/libraries/packages.js';
import { packageContextOf } from './read/libraries/package-context.js';
import type { SourceLibrary } from './read/libraries/source-library.js';

/** The compilation reports the same errors. */
const ignore = (): void => undefined;

/** The libraries that have no build, whose sources must be in the program. */
export function findSourceLibraries(ts: typeof TS, options: TS.CompilerOptions, entry: PluginEntry): SourceLibrary[] {
  const { libraries } = readOptions(entry, ignore);
  if (libraries.length === 0) return [];
  const empty = ts.createProgram([], { ...options, noLib: true, lib: undefined, types: [] });
  return findLibraries(packageContextOf(ts, empty, ignore), libraries).flatMap(({ source }) => source ?? []);
}

/** The folder of each library's package, even if it is not built yet and so has no manifest. */
export function findLibraryFolders(ts: typeof TS, program: TS.Program, entry: PluginEntry): string[] {
  const { libraries } = readOptions(entry, ignore);
  if (libraries.length === 0) return [];
  const site = packageContextOf(ts, program, ignore);
  const names = [...libraries, ...findLibraries(site, libraries).flatMap(({ manifest }) => manifest.libraries)];
  return names.flatMap((name) => findPackage(site, name)?.folder ?? []);
}
