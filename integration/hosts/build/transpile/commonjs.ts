// swc's CommonJS imitates ES modules: it hoists imports, and exports through getters, which cannot be replaced and which throw
// while their module is still loading. tsc's does neither. These are the files in which a program could tell.
import type TS from 'typescript';
import { declaredSpecifier, specifiersIn } from '../../compiler/imports/specifiers.js';
import { ts } from '../typescript.js';

export const showsCommonJs = (program: TS.Program, file: TS.SourceFile): boolean =>
  runsBeforeImport(file) || exposedFilesOf(program).has(file);

function runsBeforeImport({ statements }: TS.SourceFile): boolean {
  const imports = (statement: TS.Statement): boolean => declaredSpecifier(ts, statement) !== undefined;
  const isInert = (statement: TS.Statement): boolean =>
    ts.isInterfaceDeclaration(statement) ||
    ts.isTypeAliasDeclaration(statement) ||
    (ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression));
  return statements.slice(0, statements.findLastIndex(imports) + 1).some((one) => !imports(one) && !isInert(one));
}

const exposedFiles = new WeakMap<TS.Program, ReadonlySet<TS.SourceFile>>();

/** The files whose `exports` another holds as an object, or can read before they are complete. */
function exposedFilesOf(program: TS.Program): ReadonlySet<TS.SourceFile> {
  const known = exposedFiles.get(program);
  if (known) return known;
  const checker = program.getTypeChecker();
  const exposed = new Set<TS.SourceFile>();
  const imported = new Map<TS.SourceFile, TS.SourceFile[]>();
  for (const file of program.getSourceFiles()) {
    if (file.isDeclarationFile) continue;
    const targets = specifiersIn(ts, file).flatMap(({ literal }) => {
      const { parent } = literal;
      const clause = ts.isImportDeclaration(parent) ? parent.importClause : undefined;
      if (ts.isTypeOnlyImportOrExportDeclaration(clause ?? parent)) return [];
      const target = checker.getSymbolAtLocation(literal)?.declarations?.find(ts.isSourceFile);
      if (!target || target.isDeclarationFile) return [];
      const isWhole = clause?.namedBindings && ts.isNamespaceImport(clause.namedBindings);
      if (isWhole || !(ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent))) exposed.add(target);
      return target;
    });
    imported.set(file, targets);
  }
  for (const file of inCycles(imported)) exposed.add(file);
  exposedFiles.set(program, exposed);
  return exposed;
}

/** The nodes on a cycle, or between two: what is left once all that lead to none, or that none leads to, are peeled off. */
function inCycles<Node>(edges: ReadonlyMap<Node, readonly Node[]>): Iterable<Node> {
  const reachable = afterCycles(edges);
  const reversed = new Map([...reachable].map((node): [Node, Node[]] => [node, []]));
  for (const node of reachable) for (const target of edges.get(node) ?? []) reversed.get(target)?.push(node);
  return afterCycles(reversed);
}

/** The nodes that a topological sort never comes to. */
function afterCycles<Node>(edges: ReadonlyMap<Node, readonly Node[]>): Set<Node> {
  const incoming = new Map<Node, number>();
  for (const targets of edges.values())
    for (const target of targets) incoming.set(target, (incoming.get(target) ?? 0) + 1);
  const sorted = [...edges.keys()].filter((node) => !incoming.has(node));
  for (const node of sorted) {
    for (const target of edges.get(node) ?? []) {
      const count = (incoming.get(target) as number) - 1;
      if (count > 0) incoming.set(target, count);
      else if (incoming.delete(target)) sorted.push(target);
    }
  }
  return new Set(incoming.keys());
}
