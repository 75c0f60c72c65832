import { posix } from 'node:path';
import type TS from 'typescript';
import { notePlace } from '../diagnostics/crash.js';
import type { Report } from '../diagnostics/diagnostic.js';
import { pathFrom, withSlashes } from '../model/paths.js';
import type { Location, ModuleRef } from '../model/source.js';

/** The compiler, and the caches of one run of the read phase. */
export interface Reader {
  /** The instance that created the program. Another version's enums and node kinds differ. */
  readonly ts: typeof TS;
  /** The program that is read: the linked one, if the project has libraries. */
  readonly program: TS.Program;
  /** The program that is emitted. */
  readonly original: TS.Program;
  readonly linked: Linked | undefined;
  /** Whether the host emits source packages with the project. */
  readonly compilesPackages: boolean;
  readonly checker: TS.TypeChecker;
  readonly report: Report;
  /** The folder of tsconfig.json. */
  readonly root: string;
  readonly caches: Map<unknown, unknown>;
  /** Counts the calls of `markVolatile`. */
  readonly volatility: { marks: number };
  /** Set if the host keeps readings between builds. */
  readonly keptResults: KeptResults | undefined;
}

/** Results of earlier builds that are still valid. */
export interface KeptResults {
  /** Those for the nodes of one file, by the function that gives them. Unset if the file's are not kept. */
  in(file: TS.SourceFile): Map<unknown, Map<TS.Node, unknown>> | undefined;
}

/** A program that holds the project's files and its libraries' outlines. */
export interface Linked {
  readonly program: TS.Program;
  /** Each outline with the name of its library, in the order of their components. */
  readonly outlines: ReadonlyMap<TS.SourceFile, string>;
  /** The modules by which the libraries can be imported. */
  readonly entries: readonly { readonly file: TS.SourceFile; readonly module: ModuleRef }[];
  /** Whether `specifier` resolves to `file` for generated code, as it does for the library. */
  canImport(specifier: string, file: TS.SourceFile): boolean;
}

export function createReader(
  ts: typeof TS,
  original: TS.Program,
  report: Report,
  linked?: Linked,
  compilesPackages = true,
  keptResults?: KeptResults,
): Reader {
  const program = linked?.program ?? original;
  const checker = program.getTypeChecker();
  const volatility = { marks: 0 };
  return {
    ts,
    program,
    original,
    linked,
    compilesPackages,
    checker,
    report(...finding) {
      volatility.marks++;
      report(...finding);
    },
    volatility,
    keptResults,
    root: rootOf(original),
    caches: new Map(),
  };
}

export function rootOf(program: TS.Program): string {
  const config = program.getCompilerOptions()['configFilePath'];
  return typeof config === 'string' ? posix.dirname(withSlashes(config)) : withSlashes(program.getCurrentDirectory());
}

/** The project's files, in an order that does not depend on imports or on the machine's locale. */
export function ownFiles(program: TS.Program): TS.SourceFile[] {
  return program
    .getSourceFiles()
    .filter(
      (file) =>
        !file.isDeclarationFile && !file.fileName.endsWith('.json') && !program.isSourceFileFromExternalLibrary(file),
    )
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
}

export const isOutline = ({ linked }: Reader, file: TS.SourceFile): boolean => linked?.outlines.has(file) ?? false;

/**
 * Notes that what is being read depends on more than its file and that file's imports, so a later build cannot reuse it.
 * Reporting a diagnostic does this too.
 */
export function markVolatile({ volatility }: Reader): void {
  volatility.marks++;
}

interface Memo<Key, Value> {
  readonly values: Map<Key, Value>;
  /** The keys whose values are volatile, as is whatever uses one. */
  volatile: Set<Key> | undefined;
}

/** Makes `compute` run once for each key and reader. */
export function memoized<Key, Value>(
  compute: (reader: Reader, key: Key) => Value,
): (reader: Reader, key: Key) => Value {
  return (reader, key) => {
    let memo = reader.caches.get(compute) as Memo<Key, Value> | undefined;
    if (!memo) reader.caches.set(compute, (memo = { values: new Map(), volatile: undefined }));
    let value = memo.values.get(key);
    if (value !== undefined || memo.values.has(key)) {
      if (memo.volatile?.has(key)) markVolatile(reader);
      return value as Value;
    }
    try {
      const { marks } = reader.volatility;
      memo.values.set(key, (value = compute(reader, key)));
      if (reader.volatility.marks !== marks) (memo.volatile ??= new Set()).add(key);
      return value;
    } catch (error) {
      if (key instanceof Object && 'getSourceFile' in key) noteNode(reader, error, key as unknown as TS.Node);
      throw error;
    }
  };
}

/**
 * Like `memoized`, and a later build gets the same result unless that is volatile, or the node's file or its imports have
 * changed. A result must hold nothing of the type checker. `isPlain` tells, where only some do.
 */
export function kept<Key extends TS.Node, Value>(
  compute: (reader: Reader, node: Key) => Value,
  isPlain: (result: Value) => boolean = () => true,
): (reader: Reader, node: Key) => Value {
  return memoized((reader, node: Key) => {
    const ofFile = reader.keptResults?.in(node.getSourceFile());
    if (!ofFile) return compute(reader, node);
    const results = ofFile.get(compute) ?? new Map<TS.Node, unknown>();
    if (results.has(node)) return results.get(node) as Value;
    const { marks } = reader.volatility;
    const result = compute(reader, node);
    if (reader.volatility.marks === marks && isPlain(result)) ofFile.set(compute, results.set(node, result));
    return result;
  });
}

/** Runs `work`, and reports any crash in it at `node`. */
export function readingNode<T>(reader: Reader, node: TS.Node, work: () => T): T {
  try {
    return work();
  } catch (error) {
    noteNode(reader, error, node);
    throw error;
  }
}

function noteNode(reader: Reader, error: unknown, node: TS.Node): void {
  // Locating a node calls the memoized `relativeName`, which must not recurse into this.
  if (!reader.ts.isSourceFile(node)) notePlace(error, locate(reader, (node as TS.NamedDeclaration).name ?? node));
}

/** A value that is created once for each reader. It may hold anything of the whole project, so whatever uses it is volatile. */
export function perReader<Value>(create: (reader: Reader) => Value): (reader: Reader) => Value {
  return stablePerReader((reader) => {
    markVolatile(reader);
    return create(reader);
  });
}

/** Like `perReader`, for a mere cache, or for a value whose changes `incremental/project-facts.ts` watches. */
export function stablePerReader<Value>(create: (reader: Reader) => Value): (reader: Reader) => Value {
  const get = memoized<undefined, Value>(create);
  return (reader) => get(reader, undefined);
}

export const relativeName = memoized(({ root }, file: TS.SourceFile) => pathFrom(root, file.fileName));

export function locate(reader: Reader, node: TS.Node): Location {
  const file = node.getSourceFile();
  return locateSpan(reader, file, node.getStart(file), node.end);
}

export function locateSpan(reader: Reader, file: TS.SourceFile, start: number, end: number): Location {
  const { line } = file.getLineAndCharacterOfPosition(start);
  return { file: file.fileName, start, end, label: `${relativeName(reader, file)}:${line + 1}` };
}

/** What a symbol stands for, through any imports and re-exports. */
export const targetOf = ({ ts, checker }: Reader, symbol: TS.Symbol): TS.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

/** The symbol that a name resolves to. It is memoized, because the checker looks a type's name up afresh each time. */
export const symbolOf = memoized((reader, name: TS.Node): TS.Symbol | undefined => {
  const { ts, checker } = reader;
  const { parent } = name;
  const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === name;
  const symbol = isShorthand ? checker.getShorthandAssignmentValueSymbol(parent) : checker.getSymbolAtLocation(name);
  return symbol && targetOf(reader, symbol);
});

/** A type's text for messages. For all but a plain class or interface, this builds and prints a syntax tree. */
export const textOf = memoized(({ checker }, type: TS.Type): string => {
  const isPlain = type.isClassOrInterface() && !type.typeParameters && !type.aliasSymbol;
  // The symbols of default exports and anonymous classes have synthetic names.
  return isPlain && !/^(default$|__)/.test(type.symbol.name) ? type.symbol.name : checker.typeToString(type);
});

export function hasModifier({ ts }: Reader, declaration: TS.Declaration, flags: TS.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(declaration) & flags) !== 0;
}

/** Skips parentheses, and syntax that only concerns types. */
export function unwrap(reader: Reader, node: TS.Expression): TS.Expression {
  const { ts } = reader;
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node);
  return isWrapper ? unwrap(reader, node.expression) : node;
}
