import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { withSlashes } from '../../compiler/paths.js';
import type { Build } from '../../build/builder.js';
import { configFilesOf, includedFoldersOf } from '../../build/config.js';
import { sourceLibrariesOf } from '../../build/library-sources.js';
import { ts } from '../../build/typescript.js';
import { Watcher } from './watcher.js';

/** Milliseconds for an editor to finish saving, or for a checkout to finish writing. */
const DEBOUNCE = 40;

const SOURCE = /\.([cm]?[jt]sx?|json)$/;
const SETTINGS = /\/(\.env|application(-[^/]+)?\.(ya?ml|json|properties))$/;

/**
 * Whether a change needs a restart although the output is the same: a settings file, or the built JavaScript of a
 * linked package.
 */
export const needsRestart = (path: string): boolean =>
  SETTINGS.test(path) || (/\.[cm]?js$/.test(path) && existsSync(path.replace(/\.([cm]?)js$/, '.d.$1ts')));

/** Before its first build, a project has only its configuration. */
type WatchedProject = Pick<Build, 'config'> & Partial<Build>;

/** Collects the changes on disk that affect the watched projects. */
export class Changes {
  readonly #watcher = new Watcher((path) => this.#notice(path));
  readonly #paths = new Set<string>();
  #folders = new Set<string>();
  #outputFolders: readonly string[] = [];
  #timer: NodeJS.Timeout | undefined;

  /** `onQuiet` is called when a burst of changes has ended. */
  constructor(private readonly onQuiet: () => void) {}

  follow(projects: readonly WatchedProject[]): void {
    // One project reads another's declarations, and writing those must not start a further build.
    const isOutput = (name: string): boolean => projects.some(({ outputs }) => outputs?.has(name));
    const here = withSlashes(process.cwd());
    const inputs = projects.flatMap(filesOf).filter((name) => !isOutput(name));
    this.#folders = new Set([here, `${here}/config`, ...inputs.map((name) => posix.dirname(name))]);
    this.#outputFolders = projects.flatMap(({ config: { options } }) =>
      [options.outDir ?? [], options.declarationDir ?? []].flat(),
    );
    const trees = projects.flatMap(({ config }) => [
      ...includedFoldersOf(config),
      // A new file anywhere in one of these may hold a bean.
      ...sourceLibrariesOf(config).map(({ folder }) => folder),
    ]);
    this.#watcher.watch([...this.#folders], trees, this.#outputFolders);
  }

  /** What has changed since the last call. */
  take(): string[] {
    const paths = [...this.#paths];
    this.#paths.clear();
    return paths;
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#watcher.close();
  }

  #notice(path: string): void {
    // A deleted folder is recognised only by having been watched.
    const matters = SOURCE.test(path) || SETTINGS.test(path) || this.#folders.has(path) || ts.sys.directoryExists(path);
    if (!matters || this.#outputFolders.includes(path)) return;
    this.#paths.add(path);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.onQuiet, DEBOUNCE);
  }
}

function filesOf({ config, program }: WatchedProject): string[] {
  const sources = program?.getSourceFiles().map(({ fileName }) => fileName) ?? [];
  return [...configFilesOf(config), ...sources.filter((name) => !name.includes('/node_modules/'))];
}
