import { posix } from 'node:path';
import type TS from 'typescript';
import { compile, type Compilation, type CompileOptions } from './compile.js';
import type { Diagnostic } from './diagnostics/diagnostic.js';
import { DEFAULT_EXCLUDE } from './model/options.js';
import type { PluginEntry } from './options.js';
import { ownFiles, rootOf } from './read/reader.js';
import { withImports } from './read/source/imports.js';

/** A compilation without the tests whose own applications have errors. */
export interface IsolatedCompilation {
  readonly compilation: Compilation;
  /** The errors of each file that is left out, by its name. */
  readonly testErrors: ReadonlyMap<string, readonly Diagnostic[]>;
}

const errorsOf = ({ diagnostics }: Compilation): Diagnostic[] =>
  diagnostics.filter(({ severity }) => severity === 'error');

/**
 * Compiles a project with its tests, so that neither the components of a test nor its mistakes reach another. `listed` are
 * the files that tsconfig.json names.
 */
export function compileIsolated(
  program: TS.Program,
  options: CompileOptions,
  listed: readonly string[],
): IsolatedCompilation {
  const built = withImports(options.ts, program, listed);
  const unbuilt = ownFiles(program)
    .map(({ fileName }) => fileName)
    .filter((name) => !built.has(name));
  const entry = excluding(options.entry, unbuilt, program);
  const compileWithout = (hidden: readonly string[]): Compilation => {
    const files = program.getSourceFiles().filter(({ fileName }) => !hidden.includes(fileName));
    return compile({ ...program, getSourceFiles: () => files }, { ...options, entry });
  };

  const whole = compileWithout([]);
  const errors = errorsOf(whole);
  if (errors.length === 0) return { compilation: whole, testErrors: new Map() };

  const entries = whole.applications
    .flatMap((plan) => plan.entryPoints)
    .filter(({ testFiles }) => testFiles.length > 0);
  const tests = new Map(entries.map(({ location, testFiles }) => [location.file, testFiles]));
  const production = compileWithout([...tests.keys()]);
  if (errorsOf(production).length > 0)
    return { compilation: { ...whole, diagnostics: production.diagnostics }, testErrors: new Map() };

  // Only a test that has components or errors of its own needs a compilation of its own.
  const isSuspect = (name: string): boolean =>
    Boolean(whole.edits.get(name)?.erase.length) || errors.some(({ location }) => location?.file === name);
  const testErrors = new Map<string, readonly Diagnostic[]>();
  for (const [name, files] of tests) {
    if (!files.some(isSuspect)) continue;
    const own = errorsOf(compileWithout([...tests.keys()].filter((other) => !files.includes(other))));
    if (own.length > 0) testErrors.set(name, own);
  }
  return { compilation: compileWithout([...testErrors.keys()]), testErrors };
}

/** A file that a build would not include is not production code, whatever its name. */
function excluding(entry: PluginEntry, names: readonly string[], program: TS.Program): PluginEntry {
  const folder = rootOf(program);
  const asGlob = (name: string): string =>
    posix
      .relative(folder, name)
      .replace(/^(\.\.\/)+/, '')
      .replace(/[^\w/.-]/g, '\\$&');
  const exclude: unknown = entry['exclude'] ?? DEFAULT_EXCLUDE;
  return Array.isArray(exclude) ? { ...entry, exclude: [...(exclude as unknown[]), ...names.map(asGlob)] } : entry;
}
