import { posix } from 'node:path';
import type TS from 'typescript';
import { compile, type Compilation, type CompileOptions } from '../../../transformer/compile.js';
import type { Diagnostic } from '../../../transformer/diagnostics/diagnostic.js';
import { DEFAULT_EXCLUDE } from '../../../transformer/model/options.js';
import type { PluginEntry } from '../../../transformer/options.js';
import { ownFiles } from '../../../transformer/read/reader.js';
import { withImports } from '../../../transformer/read/source/imports.js';
import { ts } from '../build/typescript.js';
import { configFileOf } from '../build/config.js';

/** A compilation without the tests whose own applications are at fault. */
export interface Isolated {
  readonly compilation: Compilation;
  /** The errors of each file that is left out, by its name. */
  readonly faults: ReadonlyMap<string, readonly Diagnostic[]>;
}

const errorsOf = ({ diagnostics }: Compilation): Diagnostic[] =>
  diagnostics.filter(({ severity }) => severity === 'error');

/**
 * Compiles a project with its tests, so that neither the components of a test nor its mistakes reach another. `listed` are
 * the files that tsconfig.json names.
 */
export function compileIsolated(program: TS.Program, options: CompileOptions, listed: readonly string[]): Isolated {
  const built = withImports(ts, program, listed);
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
  if (errors.length === 0) return { compilation: whole, faults: new Map() };

  const entries = whole.applications
    .flatMap((plan) => plan.entryPoints)
    .filter(({ testFiles }) => testFiles.length > 0);
  const tests = new Map(entries.map(({ location, testFiles }) => [location.file, testFiles]));
  const production = compileWithout([...tests.keys()]);
  if (errorsOf(production).length > 0)
    return { compilation: { ...whole, diagnostics: production.diagnostics }, faults: new Map() };

  // Only a test that has components or errors of its own is worth a compilation.
  const isSuspect = (name: string): boolean =>
    Boolean(whole.edits.get(name)?.erase.length) || errors.some(({ location }) => location?.file === name);
  const faults = new Map<string, readonly Diagnostic[]>();
  for (const [name, files] of tests) {
    if (!files.some(isSuspect)) continue;
    const own = errorsOf(compileWithout([...tests.keys()].filter((other) => !files.includes(other))));
    if (own.length > 0) faults.set(name, own);
  }
  return { compilation: compileWithout([...faults.keys()]), faults };
}

/** What a build would not see is no production code, whatever its name. */
function excluding(entry: PluginEntry, names: readonly string[], program: TS.Program): PluginEntry {
  const folder = posix.dirname(configFileOf(program));
  const asGlob = (name: string): string =>
    posix
      .relative(folder, name)
      .replace(/^(\.\.\/)+/, '')
      .replace(/[^\w/.-]/g, '\\$&');
  const exclude: unknown = entry['exclude'] ?? DEFAULT_EXCLUDE;
  return Array.isArray(exclude) ? { ...entry, exclude: [...(exclude as unknown[]), ...names.map(asGlob)] } : entry;
}
