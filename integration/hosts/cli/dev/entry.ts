import { posix, resolve } from 'node:path';
import { withImports, type Compilation } from '../../../../transformer/index.js';
import { withSlashes } from '../../compiler/paths.js';
import type { Build } from '../../build/builder.js';
import { OutputLayout } from '../../build/layout.js';
import { ts } from '../../build/typescript.js';
import { UsageError } from '../../build/usage-error.js';

const MAIN = /^(src\/)?main\.[cm]?[jt]sx?$/;
const ANY_MAIN = /(^|\/)main\.[cm]?js$/;

/** The emitted file to run. The build must have succeeded. */
export function entryOf(build: Build, named: string | undefined): string {
  const compilation = build.compilation as Compilation;
  const layout = new OutputLayout(build.program, compilation);
  const path = named === undefined ? defaultEntry(build, layout) : layout.pathOf(withSlashes(resolve(named)));
  if (path !== undefined) return posix.join(build.config.options.outDir ?? '', path);
  const fault =
    named === undefined
      ? 'The project has no main.ts, and nothing calls createApplication.'
      : `${named} is not one of the project's files.`;
  throw new UsageError(`${fault} Name the source file to run, as in 'prewire dev src/main.ts'.`);
}

/**
 * A main.ts directly in `rootDir`, in the project's folder, or in the `src` of either. Otherwise, a file that starts
 * the application.
 */
function defaultEntry({ config, program, compilation }: Build, layout: OutputLayout): string | undefined {
  const pathsOf = (names: readonly string[]): string[] => names.flatMap((name) => layout.pathOf(name) ?? []);
  const names = layout.sources.map(({ fileName }) => fileName);
  const folder = posix.dirname(config.path);
  const ofProject = pathsOf(names.filter((name) => MAIN.test(posix.relative(folder, name))));
  const ofRoot = pathsOf(names).filter((path) => MAIN.test(path));
  // If `rootDir` is above the project, a main.ts directly in it belongs to another project.
  const isRootAbove = folder.startsWith(`${config.options.rootDir?.replace(/\/$/, '')}/`);
  const [main] = isRootAbove ? [...ofProject, ...ofRoot] : [...ofRoot, ...ofProject];
  if (main !== undefined) return main;

  const entries = (compilation as Compilation).model.entryPoints;
  const starts = (name: string): boolean => {
    const imported = withImports(ts, program, [name]);
    return entries.some(({ location }) => imported.has(location.file));
  };
  const elsewhere = names.filter((name) => ANY_MAIN.test(layout.pathOf(name) ?? '') && starts(name));
  return pathsOf(elsewhere)[0] ?? entries[0]?.module.path;
}
