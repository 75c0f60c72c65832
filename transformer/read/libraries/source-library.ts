import { posix } from 'node:path';
import picomatch from 'picomatch';
import type TS from 'typescript';
import { flatten, isObject, isPackageNames } from '../../model/json.js';
import { MANIFEST_VERSION, type Manifest } from '../../model/manifest.js';
import { DEFAULT_EXCLUDE } from '../../model/options.js';
import { isTypeScript } from '../source/source-packages.js';

/** A library that is only sources, whose beans are read from the program itself. */
export interface SourceLibrary {
  readonly folder: string;
  /** Its files on disk, whether or not anything imports them. */
  readonly fileNames: readonly string[];
  isExcluded(fileName: string): boolean;
}

/** A source library has no manifest, so the same information is taken from its tsconfig.json, if it has one. */
export function readSourceLibrary(ts: typeof TS, folder: string): { manifest: Manifest; source: SourceLibrary } {
  const path = `${folder}/tsconfig.json`;
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => undefined };
  const config = ts.sys.fileExists(path) ? ts.getParsedCommandLineOfConfigFile(path, undefined, host) : undefined;
  const plugins: unknown = config?.options['plugins'];
  const entries = Array.isArray(plugins) ? plugins.filter(isObject) : [];
  const entry = entries.find((plugin) => plugin['transform'] === 'prewire/transformer') ?? {};
  // Invalid options are left for `prewire check` in that package to report.
  const libraries = isPackageNames(entry['libraries']) ? entry['libraries'] : [];
  const properties = isObject(entry['properties']) ? flatten(entry['properties']) : [];
  const exclude = Array.isArray(entry['exclude']) ? entry['exclude'].map(String).filter(Boolean) : DEFAULT_EXCLUDE;

  const matchesExclude = picomatch([...exclude], { dot: true });
  const isExcluded = (name: string): boolean => matchesExclude(posix.relative(folder, name));
  const listed = config?.fileNames.filter((name) => name.startsWith(`${folder}/`)) ?? [];
  const names = listed.length > 0 ? listed : usualSources(ts, folder);
  return {
    manifest: {
      version: MANIFEST_VERSION,
      prewire: '',
      libraries,
      properties: Object.fromEntries(properties),
      sources: {},
    },
    source: { folder, fileNames: names.filter((name) => isTypeScript(name) && !isExcluded(name)), isExcluded },
  };
}

function usualSources({ sys }: typeof TS, folder: string): string[] {
  const root = sys.directoryExists(`${folder}/src`) ? `${folder}/src` : folder;
  return sys.readDirectory(root, ['.ts', '.tsx', '.mts', '.cts'], ['**/node_modules', 'test', 'tests'], ['**/*']);
}
