import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type TS from 'typescript';
import type { PluginEntry } from '../../../transformer/index.js';
import { withSlashes } from '../compiler/paths.js';
import { ts } from './typescript.js';
import { UsageError } from './usage-error.js';

export interface Config extends TS.ParsedCommandLine {
  /** The path of its tsconfig.json. */
  readonly path: string;
  /** Prewire's plugin entry, if tsconfig.json has one. */
  readonly entry: PluginEntry | undefined;
}

/** The tsconfig.json that `project` names, as a file or a folder. Without `project`, the nearest at or above `folder`. */
export function findConfig(project: string | undefined, folder: string): string {
  if (project === undefined) {
    const found = ts.findConfigFile(withSlashes(folder), existsSync);
    if (found) return found;
    throw new UsageError(
      `There is no tsconfig.json in ${folder} or above it. Run 'prewire init' to make one, or name one with -p.`,
    );
  }
  const named = resolve(folder, project);
  const path = statSync(named, { throwIfNoEntry: false })?.isDirectory() ? join(named, 'tsconfig.json') : named;
  if (existsSync(path)) return withSlashes(path);
  throw new UsageError(`There is no ${path}. Name a tsconfig.json, or the folder that holds one.`);
}

export function readConfig(path: string): Config {
  const unreadable: TS.Diagnostic[] = [];
  const host = {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: (diagnostic: TS.Diagnostic) => unreadable.push(diagnostic),
  };
  const parsed = ts.getParsedCommandLineOfConfigFile(path, undefined, host);
  if (!parsed) return { path, options: { configFilePath: path }, fileNames: [], errors: unreadable, entry: undefined };
  const plugins: unknown = parsed.options['plugins'];
  const entries = Array.isArray(plugins) ? (plugins as (PluginEntry | null)[]) : [];
  const entry = entries.find((plugin) => plugin?.['transform'] === 'prewire/transformer') ?? undefined;
  return { ...parsed, path, errors: [...ts.getConfigFileParsingDiagnostics(parsed)], entry };
}

/** The path of a program's tsconfig.json. */
export const configFileOf = (program: TS.Program): string => program.getCompilerOptions()['configFilePath'] as string;

/** A tsconfig.json and the files that it extends, at any depth. */
export function configFilesOf({ path, options }: Config): string[] {
  const file = options['configFile'] as TS.TsConfigSourceFile | undefined;
  return [path, ...(file?.extendedSourceFiles ?? [])];
}

/** The folders in which a new file may join the project. */
export const includedFoldersOf = (config: Config): string[] => Object.keys(config.wildcardDirectories ?? {});

/** The project at `path` and all that it references, in build order. */
export function withReferences(path: string, seen = new Set<string>()): Config[] {
  if (seen.has(path)) return [];
  seen.add(path);
  const config = readConfig(path);
  const { projectReferences = [], fileNames } = config;
  const earlier = projectReferences.flatMap((reference) =>
    withReferences(ts.resolveProjectReferencePath(reference), seen),
  );
  return fileNames.length === 0 && earlier.length > 0 ? earlier : [...earlier, config];
}

/**
 * Adjusts options for a host that always emits, partly with swc. They are changed in place, since a copy would lose the
 * source of tsconfig.json, which locates their diagnostics.
 */
export function prepareForEmit(options: TS.CompilerOptions): void {
  Object.assign(options, { noEmit: false, emitDeclarationOnly: false, noEmitOnError: false, preserveConstEnums: true });
  // The project's own compiler may be older than Prewire's, and accept options that are deprecated since.
  options.ignoreDeprecations = ts.versionMajorMinor;
  if (options.allowImportingTsExtensions) options.rewriteRelativeImportExtensions = true;
}
