import { posix } from 'node:path';
import type TS from 'typescript';
import { formatDiagnostics, isError, toPlain } from '../build/diagnostics.js';
import { OutputLayout } from '../build/layout.js';
import { ts } from '../build/typescript.js';
import type { Analysis } from '../build/workspace.js';
import { toCompilerDiagnostic } from '../compiler/diagnostics.js';
import { ImportResolver } from '../compiler/imports/resolver.js';
import type { IsolatedCompilation } from '../../../transformer/index.js';

/** One analysis, with what a module graph needs of it. */
export interface Snapshot extends Analysis {
  readonly layout: OutputLayout | undefined;
  readonly imports: ImportResolver;
  /** The errors that keep a file from loading, by its name. */
  readonly failures: ReadonlyMap<string, readonly TS.Diagnostic[]>;
}

/** What must be loaded afresh after a change. */
export interface Outdated {
  readonly generated: readonly string[];
  /** The source files whose edits or errors differ, or that start an application whose modules do. */
  readonly sources: readonly string[];
}

/** The project's errors stop only the files that start an application, so that plain unit tests still run. */
export function snapshotOf(analysis: Analysis, testErrors: IsolatedCompilation['testErrors']): Snapshot {
  const { program, compilation, diagnostics } = analysis;
  const errors = diagnostics.filter(isError);
  const isStopped = (file: TS.SourceFile): boolean =>
    compilation
      ? Boolean(compilation.edits.get(file.fileName)?.redirects.length)
      : file.text.includes('createApplication') || errors.some((error) => error.file === file);
  const stopped = errors.length > 0 ? program.getSourceFiles().filter(isStopped) : [];
  const failures = new Map(stopped.map(({ fileName }) => [fileName, errors]));
  for (const [name, own] of testErrors) {
    const converted = own.map((fault) => toCompilerDiagnostic(ts, program, fault));
    failures.set(name, converted);
  }
  return {
    ...analysis,
    failures,
    imports: new ImportResolver(ts, program),
    layout: compilation && new OutputLayout(program, compilation),
  };
}

export function outdatedBetween(before: Snapshot, after: Snapshot): Outdated {
  const generated = differing(before.layout?.generated, after.layout?.generated);
  const folders = new Set(generated.map((path) => posix.dirname(path)));
  const starting = [...(after.compilation?.edits ?? [])].flatMap(([name, { redirects }]) => {
    const from = posix.dirname(after.layout?.pathOf(name) ?? '');
    return redirects.some(({ specifier }) => folders.has(posix.join(from, specifier, '..'))) ? name : [];
  });
  const plainFailures = ({ failures }: Snapshot): Map<string, unknown> =>
    new Map([...failures].map(([name, errors]) => [name, errors.map(toPlain)]));
  const sources = new Set([
    ...differing(before.compilation?.edits, after.compilation?.edits),
    ...differing(plainFailures(before), plainFailures(after)),
    ...starting,
  ]);
  return { generated, sources: [...sources] };
}

function differing(old?: ReadonlyMap<string, unknown>, now?: ReadonlyMap<string, unknown>): string[] {
  const keys = new Set([...(old?.keys() ?? []), ...(now?.keys() ?? [])]);
  return [...keys].filter((key) => JSON.stringify(old?.get(key)) !== JSON.stringify(now?.get(key)));
}

/** Combines diagnostics into one error, with a stack frame for each, so that a test runner shows their code frames. */
export function toError(errors: readonly TS.Diagnostic[]): Error {
  const error = new Error(formatDiagnostics(errors, false));
  const frames = errors.flatMap((diagnostic) => {
    const { line, column } = toPlain(diagnostic);
    return diagnostic.file ? `    at ${diagnostic.file.fileName}:${line}:${column}` : [];
  });
  error.stack = [`${error.name}: ${error.message}`, ...frames].join('\n');
  return error;
}
