import type TS from 'typescript';
import { invalidManifest } from '../../diagnostics/catalogue.js';
import type { ManifestSource } from '../../model/manifest.js';
import type { ModuleRef } from '../../model/source.js';
import type { Linked } from '../reader.js';
import { pathFrom } from '../../model/paths.js';
import type { Library } from './find.js';
import { nodeOptions, typesOf } from './packages.js';
import type { PackageContext } from './package-context.js';

/**
 * A declaration file has lost its decorators, private types and values. So this creates a second program, from the same
 * parsed files, in which a library's outlines replace its declarations. One reader then reads the project and its
 * libraries alike.
 */
export function link(context: PackageContext, libraries: readonly Library[]): Linked {
  const { ts, program: original } = context;
  const options = { ...original.getCompilerOptions(), plugins: [] };
  const sources = new Map(
    libraries.flatMap(({ name, sources: own }) =>
      [...own].map(([file, source]) => [keyOf(ts, file), { name, source }]),
    ),
  );
  const parsed = new Map<string, TS.SourceFile>();

  const disk = ts.createCompilerHost(options);
  const host: TS.CompilerHost = {
    ...disk,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getSourceFile(file, settings) {
      const key = keyOf(ts, file);
      const outlined = sources.get(key);
      if (!outlined) return shareable(original, file) ?? disk.getSourceFile(file, settings);
      if (!parsed.has(key)) parsed.set(key, parse(context, outlined.name, outlined.source, settings));
      return parsed.get(key);
    },
  };
  const roots = libraries
    .filter(({ isOnDemand }) => !isOnDemand)
    .flatMap(({ sources: own, entries }) => [...own.keys(), ...entries.values()]);
  const rootNames = [...original.getRootFileNames(), ...roots];
  const program = ts.createProgram({ rootNames, options, host, projectReferences: original.getProjectReferences() });

  const outlines = new Map<TS.SourceFile, string>();
  for (const [key, { name, source }] of sources) {
    const file = parsed.get(key);
    if (!file) continue;
    // The program still finds it by the declaration's path, while messages and default names need the source's.
    file.fileName = source.path;
    outlines.set(file, name);
  }
  const entries = libraries.flatMap((library) =>
    [...library.entries].flatMap(([path, name]) => {
      const file = program.getSourceFile(name);
      return file ? { file, module: moduleOf(context, path, name) } : [];
    }),
  );
  const canImport = (specifier: string, file: TS.SourceFile): boolean =>
    program.getSourceFile(typesOf(context, specifier) ?? '') === file;
  return { program, outlines, entries, canImport };
}

const keyOf = (ts: typeof TS, file: string): string => (ts.sys.useCaseSensitiveFileNames ? file : file.toLowerCase());

/** For a second copy of a package, a program holds only a redirect to the first, which another program cannot reuse. */
export function shareable(program: TS.Program, name: string): TS.SourceFile | undefined {
  const file = program.getSourceFile(name);
  return file && 'redirectInfo' in file && file.redirectInfo ? undefined : file;
}

function parse(
  { ts, root, report }: PackageContext,
  library: string,
  { path, outline }: ManifestSource,
  settings: TS.ScriptTarget | TS.CreateSourceFileOptions,
): TS.SourceFile {
  const file = ts.createSourceFile(path, outline, settings) as TS.SourceFile & { parseDiagnostics: unknown[] };
  if (file.parseDiagnostics.length > 0)
    report(invalidManifest.unknownSyntax(undefined, library, pathFrom(root, path), ts.version));
  return file;
}

function moduleOf(context: PackageContext, path: string, file: string): ModuleRef {
  const { ts } = context;
  const isEsm = ts.getImpliedNodeFormatForFile(file, undefined, ts.sys, nodeOptions(context)) === ts.ModuleKind.ESNext;
  return { path, isPackage: true, format: isEsm ? 'esm' : 'commonjs' };
}
