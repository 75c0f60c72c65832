// An import that only annotations needed is erased with them, unless loading its module could have an effect.
import type TS from 'typescript';
import { expand, isAnnotationCall } from '../decorators/expansion.js';
import { memoized, symbolOf, unwrap, type Reader } from '../reader.js';
import { prewireName } from './vocabulary.js';

/** The imports of `file` that can be erased along with `decorators`. */
export function annotationImportsOf(
  reader: Reader,
  file: TS.SourceFile,
  decorators: readonly TS.Decorator[],
): TS.ImportDeclaration[] {
  const { ts } = reader;
  const annotations = decorators.filter((decorator) => expand(reader, decorator).some(isAnnotationCall));
  if (annotations.length === 0) return [];
  const erased = new Set<TS.Node>(decorators);
  const inAnnotations = namesIn(reader, annotations, () => false);
  const remaining = namesIn(reader, [file], (node) => erased.has(node) || ts.isImportDeclaration(node));
  return file.statements.filter(ts.isImportDeclaration).filter((declaration) => {
    const names = valuesImportedBy(reader, declaration);
    return (
      names.some((name) => inAnnotations.has(name)) &&
      !names.some((name) => remaining.has(name)) &&
      loadsNoEffect(reader, declaration, new Set())
    );
  });
}

function namesIn({ ts }: Reader, roots: readonly TS.Node[], isSkipped: (node: TS.Node) => boolean): Set<string> {
  const names = new Set<string>();
  const pending = [...roots];
  for (let node; (node = pending.pop());) {
    if (ts.isIdentifier(node)) names.add(node.text);
    else if (!isSkipped(node)) ts.forEachChild(node, (child) => void pending.push(child));
  }
  return names;
}

function valuesImportedBy({ ts }: Reader, { importClause }: TS.ImportDeclaration): string[] {
  const bindings = importClause?.namedBindings;
  if (!bindings || importClause.name || importClause.isTypeOnly) return [];
  const values = ts.isNamedImports(bindings) ? bindings.elements.filter(({ isTypeOnly }) => !isTypeOnly) : [bindings];
  return values.map(({ name }) => name.text);
}

function loadsNoEffect(
  reader: Reader,
  { moduleSpecifier }: TS.ImportDeclaration | TS.ExportDeclaration,
  underway: Set<TS.SourceFile>,
): boolean {
  const { ts, checker } = reader;
  if (!moduleSpecifier || isOfPrewire(moduleSpecifier)) return true;
  const file = checker.getSymbolAtLocation(moduleSpecifier)?.declarations?.find(ts.isSourceFile);
  if (!file || file.isDeclarationFile || underway.has(file)) return false;
  const within = new Set(underway).add(file);
  return file.statements.every((statement) =>
    ts.isExportDeclaration(statement)
      ? statement.isTypeOnly || loadsNoEffect(reader, statement, within)
      : onlyDeclares(reader, statement),
  );
}

const isOfPrewire = (specifier: TS.Expression): boolean =>
  /^prewire(?:\/|$)/.test((specifier as TS.StringLiteral).text);

/** An import of the user's own code does not count, as dropping it could change the order in which a cycle loads. */
const onlyDeclares = memoized((reader, statement: TS.Statement): boolean => {
  const { ts } = reader;
  if (ts.isImportDeclaration(statement))
    return statement.importClause?.isTypeOnly === true || isOfPrewire(statement.moduleSpecifier);
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.every(
      ({ name, initializer }) => ts.isIdentifier(name) && (!initializer || isPure(reader, initializer)),
    );
  if (ts.isClassDeclaration(statement)) return !runsCode(reader, statement);
  return (
    ts.isFunctionDeclaration(statement) || ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)
  );
});

function isPure(reader: Reader, expression: TS.Expression): boolean {
  const { ts } = reader;
  const node = unwrap(reader, expression);
  if (!ts.isCallExpression(node))
    return ts.isLiteralExpression(node) || ts.isIdentifier(node) || ts.isArrowFunction(node);
  // The arguments of these are constants, or the build fails.
  return ['annotation', 'compose'].includes(prewireName(reader, symbolOf(reader, node.expression)) ?? '');
}

/** Whether evaluating the declaration calls anything. */
function runsCode(reader: Reader, declaration: TS.ClassDeclaration): boolean {
  const { ts } = reader;
  const hasForeignDecorator = (node: TS.Node): boolean =>
    ts.canHaveDecorators(node) && !!ts.getDecorators(node)?.some((one) => expand(reader, one).length === 0);
  const bases = declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types ?? [];
  return (
    hasForeignDecorator(declaration) ||
    bases.some(({ expression }) => !ts.isIdentifier(expression)) ||
    declaration.members.some(
      (member) =>
        hasForeignDecorator(member) ||
        ts.isClassStaticBlockDeclaration(member) ||
        (member.name !== undefined && ts.isComputedPropertyName(member.name)) ||
        (ts.isFunctionLike(member)
          ? member.parameters.some(hasForeignDecorator)
          : (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0),
    )
  );
}
