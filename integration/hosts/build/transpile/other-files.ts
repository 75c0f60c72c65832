import type TS from 'typescript';
import { ts } from '../typescript.js';
import { syntaxOf } from './syntax.js';

/**
 * Whether a file's JavaScript depends on what other files declare: it exports a name that has no value, reads a const enum, or
 * computes the member of an enum.
 */
export function needsOtherFiles(program: TS.Program, file: TS.SourceFile): boolean {
  const { computesMember, namesRead } = syntaxOf(file);
  if (computesMember) return true;
  const { isolatedModules, verbatimModuleSyntax } = program.getCompilerOptions();
  if (isolatedModules || verbatimModuleSyntax) return false;
  const checker = program.getTypeChecker();
  if (exportedNames(file).some((name) => leavesNoValue(checker, name))) return true;
  // The names spare asking the checker about every property that is read.
  const constants = constantMembersOf(program);
  return namesRead.some((name) => {
    const member = constants.has(name.text) ? checker.getSymbolAtLocation(name)?.valueDeclaration : undefined;
    return member !== undefined && ts.isEnumMember(member) && isConstEnum(member.parent);
  });
}

function exportedNames({ statements }: TS.SourceFile): TS.Node[] {
  return statements.flatMap((statement): TS.Node[] => {
    if (ts.isExportAssignment(statement)) return ts.isIdentifier(statement.expression) ? [statement.expression] : [];
    if (ts.isImportEqualsDeclaration(statement)) return [statement.name];
    const clause = ts.isExportDeclaration(statement) && !statement.isTypeOnly ? statement.exportClause : undefined;
    return clause && ts.isNamedExports(clause)
      ? clause.elements.flatMap(({ isTypeOnly, name }) => (isTypeOnly ? [] : name))
      : [];
  });
}

function leavesNoValue(checker: TS.TypeChecker, name: TS.Node): boolean {
  const seen = new Set<TS.Symbol>();
  let symbol = checker.getSymbolAtLocation(name);
  while (symbol && symbol.flags & ts.SymbolFlags.Alias && !seen.has(symbol)) {
    if (symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return true;
    seen.add(symbol);
    symbol = checker.getImmediateAliasedSymbol(symbol);
  }
  if (!symbol) return false;
  return !(symbol.flags & ts.SymbolFlags.Value) || (symbol.declarations?.some(isConstEnum) ?? false);
}

const isConstEnum = (node: TS.Node): node is TS.EnumDeclaration =>
  ts.isEnumDeclaration(node) && Boolean(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Const);

const constantMembers = new WeakMap<TS.Program, ReadonlySet<string>>();

/** The names of the members of every const enum that another file can see. */
function constantMembersOf(program: TS.Program): ReadonlySet<string> {
  const known = constantMembers.get(program);
  if (known) return known;
  const names = new Set<string>();
  function visit(node: TS.Node): void {
    if (isConstEnum(node)) for (const { name } of node.members) names.add((name as TS.Identifier).text);
    else if (ts.isModuleDeclaration(node) || ts.isModuleBlock(node)) ts.forEachChild(node, visit);
  }
  for (const { statements } of program.getSourceFiles()) statements.forEach(visit);
  constantMembers.set(program, names);
  return names;
}
