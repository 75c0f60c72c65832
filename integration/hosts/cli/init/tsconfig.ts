import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { withSlashes } from '../../compiler/paths.js';
import { configFilesOf, readConfig, type Config } from '../../build/config.js';
import { formatDiagnostics } from '../../build/diagnostics.js';
import { enclosingFolder } from '../../build/enclosing-folder.js';
import { ts } from '../../build/typescript.js';
import { UsageError } from '../../build/usage-error.js';
import { withItem, withValue } from './json-text.js';
import { isOlder, needsDeprecations, olderDefaultsOf } from './older-defaults.js';
import type { InitPlan } from './plan.js';
import { TSCONFIG } from './starter.js';
import { chosenVersion } from './versions.js';

const FILE = 'tsconfig.json';
/** By convention, this file excludes the tests and is the one to build with. */
const BUILD_FILE = 'tsconfig.build.json';
/** The build goes by `transform`, and tsserver by `name`. */
const ENTRY = { name: 'prewire/tsserver', transform: 'prewire/transformer', transformProgram: true };
const PLUGINS = ['compilerOptions', 'plugins'];
/** The names of a file that starts an application, the likeliest first. */
const MAINS = ['main', 'server', 'index'].map((name) => new RegExp(`^(src/)?${name}\\.[cm]?ts$`));

/** How a project is built and started. */
export interface ProjectCommands {
  /** The arguments for `prewire build` and `prewire dev`. */
  readonly options: string;
  /** The built file that starts the project, if one has a usual name. */
  readonly main: string | undefined;
}

/** The compiler options that `init` writes into one file. */
type WrittenOptions = ReadonlyMap<string, unknown>;

/** Gives an existing project what a build needs. */
export function planTsconfig(plan: InitPlan, sources: readonly string[]): ProjectCommands {
  if (!plan.has(FILE) && !plan.has(BUILD_FILE)) {
    const files = sources.map((name) => local(plan, name));
    const rootDir = files.some((name) => name.startsWith('src/')) ? 'src' : '.';
    plan.create(FILE, TSCONFIG.replaceAll('"src"', `"${rootDir}"`).replace(/.*verbatimModuleSyntax.*\n/, ''));
    return { options: '', main: mainOf(files, rootDir, 'dist') };
  }

  const configs = [FILE, BUILD_FILE].filter((file) => plan.has(file)).map((file) => read(plan, file));
  // The base configuration goes first, since the other inherits what is written into it.
  configs.sort((a, b) => configFilesOf(a).length - configFilesOf(b).length);
  const written = new Map<string, WrittenOptions>();
  for (const config of configs) {
    const inherited = configFilesOf(config).flatMap((path) => [...(written.get(path) ?? [])]);
    written.set(config.path, planOptions(plan, config, new Map(inherited)));
  }

  const built = configs.find(({ path }) => path.endsWith(`/${BUILD_FILE}`));
  const { files, rootDir, outDir } = foldersOf(plan, built ?? (configs[0] as Config));
  return { options: built ? ` -p ${BUILD_FILE}` : '', main: mainOf(files, rootDir, outDir) };
}

const local = (plan: InitPlan, path: string): string => posix.relative(withSlashes(plan.folder), path) || '.';

function read(plan: InitPlan, file: string): Config {
  const { error } = ts.parseConfigFileTextToJson(file, plan.read(file));
  if (error) throw new UsageError(`Fix ${file} first. Nothing has been changed.\n${formatDiagnostics([error], false)}`);
  const config = readConfig(posix.join(withSlashes(plan.folder), file));
  // Which options are unset cannot be known without the extended file.
  const unread = config.errors.filter(({ code }) => code === 5083 || code === 6053);
  if (unread.length > 0)
    throw new UsageError(
      `Install or fix what ${file} extends first. Nothing has been changed.\n${formatDiagnostics(unread, false)}`,
    );
  return config;
}

function foldersOf(
  plan: InitPlan,
  { options, fileNames }: Config,
): { files: string[]; rootDir: string; outDir: string } {
  const files = fileNames.filter((name) => !/\.d\.[cm]?ts$/.test(name)).map((name) => local(plan, name));
  // TypeScript 5 inferred `rootDir` from the files. Later versions need it written out.
  const common = options.composite ? '.' : enclosingFolder(files, posix.dirname(files[0] ?? '.'));
  return {
    files,
    rootDir: options.rootDir ? local(plan, options.rootDir) : common,
    outDir: options.outDir === undefined ? 'dist' : local(plan, options.outDir),
  };
}

function planOptions(plan: InitPlan, config: Config, inherited: WrittenOptions): WrittenOptions {
  const { options, entry } = config;
  const file = posix.basename(config.path);
  const written = new Map<string, unknown>();
  function ensure(key: string, value: unknown, isNeeded: boolean, reason = ''): void {
    if (inherited.has(key) ? isDeepStrictEqual(inherited.get(key), value) : !isNeeded) return;
    written.set(key, value);
    const detail = `set ${key} to ${typeof value === 'string' ? value : JSON.stringify(value)}${reason}`;
    plan.change(file, detail, (text) => withValue(text, ['compilerOptions', key], value));
  }

  const { rootDir, outDir } = foldersOf(plan, config);
  if (options.outDir === undefined) ensure('outDir', outDir, true);
  if (!options.rootDir) ensure('rootDir', rootDir, rootDir !== '.');

  if (isOlder(config, plan.folder)) {
    // A project that has no compiler gets version 6.
    const { major, minor } = chosenVersion(plan.folder, 'typescript') ?? { major: 6, minor: 0 };
    const defaults = olderDefaultsOf(config, plan.folder);
    for (const [key, { value, hasChanged, sinceMinor }] of defaults) {
      const isKnown = sinceMinor === undefined || major > 5 || (major === 5 && minor >= sinceMinor);
      if (isKnown) ensure(key, value, hasChanged, ', as TypeScript 6 has another default');
      else if (hasChanged)
        plan.leave(file, `if the build needs "${key}": ${String(value)}, that takes TypeScript 5.${sinceMinor}`);
    }
    if (major === 6 && needsDeprecations(config, defaults)) ensure('ignoreDeprecations', '6.0', true);
  }

  if (!entry) {
    // A file's own `plugins` replace the inherited ones, so those are copied.
    const others: unknown[] = Array.isArray(options['plugins']) ? options['plugins'] : [];
    const plugins = [...others, ENTRY];
    const extended = withItem(plan.read(file), PLUGINS, ENTRY);
    if (extended !== undefined || !isDeepStrictEqual(inherited.get('plugins'), plugins))
      plan.change(file, 'added the plugin entry', (text) => extended ?? withValue(text, PLUGINS, plugins));
    written.set('plugins', plugins);
  }
  return written;
}

function mainOf(files: readonly string[], rootDir: string, outDir: string): string | undefined {
  const [main] = MAINS.flatMap((pattern) => files.filter((name) => pattern.test(name)));
  return main && posix.join(outDir, posix.relative(rootDir, main)).replace(/ts$/, 'js');
}
