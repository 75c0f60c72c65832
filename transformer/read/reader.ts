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
): Reader {
  const program = linked?.program ?? original;
  const checker = program.getTypeChecker();
  return {
    ts,
    program,
    original,
    linked,
    compilesPackages,
    checker,
    report,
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

/** Makes `compute` run once for each key and reader. */
export function memoized<Key, Value>(
  compute: (reader: Reader, key: Key) => Value,
): (reader: Reader, key: Key) => Value {
  return (reader, key) => {
    let known = reader.caches.get(compute) as Map<Key, Value> | undefined;
    if (!known) reader.caches.set(compute, (known = new Map<Key, Value>()));
    let value = known.get(key);
    if (value !== undefined || known.has(key)) return value as Value;
    try {
      known.set(key, (value = compute(reader, key)));
      return value;
    } catch (error) {
      if (key instanceof Object && 'getSourceFile' in key) noteNode(reader, error, key as unknown as TS.Node);
      throw error;
    }
  };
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

/** A value that is created once for each reader. */
export function perReader<Value>(create: (reader: Reader) => Value): (reader: Reader) => Value {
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
