// Which files a change may affect: itself, and all that import it, however indirectly.
import type TS from 'typescript';
import { groupBy } from '../../model/group-by.js';
import { isOutline, type Reader } from '../reader.js';
import { moduleOf } from '../source/output.js';

interface FileState {
  /** A parsed file is reused while it is unchanged. An outline is not, so its text stands for it. */
  readonly content: TS.SourceFile | string;
  /** The files that its imports resolve to. */
  readonly imports: readonly string[];
  /** How generated code imports it. */
  readonly module: string;
  /** Files that do not import it may depend on it: it declares globals, augments a module, or is a package's. */
  readonly isGlobal: boolean;
}

/** The files of one program, by name. */
export type Snapshot = ReadonlyMap<string, FileState>;

type ParsedFile = TS.SourceFile & { readonly imports?: readonly TS.Node[] };

export function snapshotOf(reader: Reader): Snapshot {
  const { ts, checker, program } = reader;
  const isAugmentation = (node: TS.Statement): boolean =>
    ts.isNamespaceExportDeclaration(node) ||
    (ts.isModuleDeclaration(node) &&
      (ts.isStringLiteral(node.name) || Boolean(node.flags & ts.NodeFlags.GlobalAugmentation)));

  function stateOf(file: ParsedFile): FileState {
    if (isOutline(reader, file)) return { content: file.text, imports: [], module: '', isGlobal: true };
    const isInstalled = program.isSourceFileDefaultLibrary(file) || program.isSourceFileFromExternalLibrary(file);
    if (file.isDeclarationFile && isInstalled) return { content: file, imports: [], module: '', isGlobal: true };
    const isModule = ts.isExternalModule(file) || file.fileName.endsWith('.json');
    return {
      content: file,
      imports: (file.imports ?? []).map(
        (specifier) => checker.getSymbolAtLocation(specifier)?.declarations?.[0]?.getSourceFile().fileName ?? '',
      ),
      module: file.isDeclarationFile ? '' : JSON.stringify(moduleOf(reader, file)),
      isGlobal: isInstalled || !isModule || file.statements.some(isAugmentation),
    };
  }
  return new Map(program.getSourceFiles().map((file) => [file.fileName, stateOf(file)]));
}

/** The files whose readings are out of date, or `undefined` if all may be. */
export function outdatedFiles(before: Snapshot, now: Snapshot): Set<string> | undefined {
  const isSame = (a: FileState | undefined, b: FileState | undefined): boolean =>
    a?.content === b?.content && a?.module === b?.module && a?.imports.join() === b?.imports.join();
  const names = new Set([...before.keys(), ...now.keys()]);
  const outdated = new Set([...names].filter((name) => !isSame(before.get(name), now.get(name))));
  const importers = groupBy(now, ([, { imports }]) => imports);
  for (const name of outdated) {
    if (before.get(name)?.isGlobal || now.get(name)?.isGlobal) return undefined;
    for (const [importer] of importers.get(name) ?? []) outdated.add(importer);
  }
  return outdated;
}
