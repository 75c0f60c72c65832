import type TS from 'typescript';
import type { Span } from '../../model/source.js';
import { decoratorUsesOf } from '../decorators/decorator-uses.js';
import { expand } from '../decorators/expansion.js';
import { kept, ownFiles, readingNode, stablePerReader, symbolOf, targetOf, unwrap, type Reader } from '../reader.js';
import { annotationImportsOf } from './annotation-imports.js';
import { prewireName } from './vocabulary.js';

/** What one walk over a source file finds. */
export interface FileSummary {
  readonly file: TS.SourceFile;
  readonly classes: readonly TS.ClassLikeDeclaration[];
  /** The expressions that refer to `createApplication`. */
  readonly entryPoints: readonly TS.Expression[];
  readonly erased: readonly Span[];
  /** Prewire's and others'. */
  readonly decorators: readonly TS.Decorator[];
  /** The callees of the statements that call something of Prewire's, as `Component(Clock);` does. */
  readonly decoratorCalls: readonly TS.Expression[];
}

/**
 * The local aliases of `name`. Asking the checker about every identifier would be slow, so only these are looked up.
 */
function aliasesOf({ ts }: Reader, name: string, files: readonly TS.SourceFile[]): Set<string> {
  const renames = files.flatMap(({ statements }) =>
    statements.flatMap((statement): (readonly [from: string, to: string])[] => {
      if (ts.isExportAssignment(statement))
        return ts.isIdentifier(statement.expression) ? [[statement.expression.text, 'default']] : [];
      const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
      const list = ts.isExportDeclaration(statement) ? statement.exportClause : clause?.namedBindings;
      const elements = list && 'elements' in list ? [...list.elements] : [];
      const named = elements.flatMap(({ propertyName, name: to }) =>
        propertyName ? [[propertyName.text, to.text] as const] : [],
      );
      return clause?.name ? [['default', clause.name.text], ...named] : named;
    }),
  );
  const aliases = new Set([name]);
  for (const known of aliases) for (const [from, to] of renames) if (from === known) aliases.add(to);
  return aliases;
}

export const entryPointAliasesOf = stablePerReader((reader) =>
  aliasesOf(reader, 'createApplication', ownFiles(reader.original)),
);

/** The summary of one of the project's own files. */
export const summaryOf = kept((reader, file: TS.SourceFile) =>
  summarizeFile(reader, file, entryPointAliasesOf(reader)),
);

export function summarizeFile(
  reader: Reader,
  file: TS.SourceFile,
  entryPointAliases: ReadonlySet<string>,
): FileSummary {
  const { ts, checker } = reader;
  const classes: TS.ClassLikeDeclaration[] = [];
  const entryPoints: TS.Expression[] = [];
  const erased: TS.Decorator[] = [];
  const decorators: TS.Decorator[] = [];
  const decoratorCalls: TS.Expression[] = [];
  const imports = new Map(file.statements.flatMap((statement) => importedFromPrewire(reader, statement)));
  const stillNeeded = new Set<TS.Node | undefined>();

  // A chain of thousands of operators, as generated code has, is too deep for recursion.
  const pending: TS.Node[] = [];

  function visitIdentifier(node: TS.Identifier): void {
    const { parent } = node;
    const reference = ts.isPropertyAccessExpression(parent) && parent.name === node ? parent : node;
    const isEntryPoint =
      entryPointAliases.has(node.text) &&
      isUse(reader, reference) &&
      prewireName(reader, symbolOf(reader, node)) === 'createApplication';
    if (isEntryPoint) entryPoints.push(reference);
    else if (imports.has(node.text)) stillNeeded.add(imports.get(node.text));
  }

  function visit(node: TS.Node): void {
    if (ts.isIdentifier(node)) return visitIdentifier(node);
    if (ts.isImportDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isPartOfTypeNode(node)) return;
    if (ts.isClassLike(node)) classes.push(node);
    if (ts.isExpressionStatement(node)) noteCall(node.expression);
    if (ts.isDecorator(node)) decorators.push(node);
    if (ts.isDecorator(node) && expand(reader, node).length > 0) {
      decoratorUsesOf(reader, node.parent);
      return void erased.push(node);
    }
    if (ts.isBindingElement(node) && !node.dotDotDotToken) noteDestructuring(node);
    const children: TS.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    while (children.length > 0) pending.push(children.pop() as TS.Node);
  }

  function noteCall(node: TS.Expression): void {
    if (!ts.isCallExpression(node)) return;
    const callee = unwrap(reader, node.expression);
    const root = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
    if (ts.isIdentifier(root) && imports.has(root.text)) decoratorCalls.push(callee);
    else noteCall(callee);
  }

  /** After `const { createApplication } = await import('prewire')`, each use of the local name is an entry point. */
  function noteDestructuring(node: TS.BindingElement): void {
    if (!ts.isIdentifier(node.name) || (node.propertyName ?? node.name).getText(file) !== 'createApplication') return;
    const member = checker.getTypeAtLocation(node.parent).getProperty('createApplication');
    const origin = member && targetOf(reader, member);
    if (prewireName(reader, origin) === undefined) return;
    const local = symbolOf(reader, node.name);
    const collect = (inner: TS.Node): void => {
      if (!ts.isIdentifier(inner)) return void ts.forEachChild(inner, collect);
      if (inner.text === local?.name && isUse(reader, inner) && symbolOf(reader, inner) === local)
        entryPoints.push(inner);
    };
    collect(file);
  }

  for (const statement of file.statements) {
    pending.push(statement);
    readingNode(reader, statement, () => {
      while (pending.length > 0) visit(pending.pop() as TS.Node);
    });
  }
  // Each import that remains costs the application a module resolution at start.
  const unused = [...imports.values()].filter((declaration) => !stillNeeded.has(declaration));
  const erasedImports = new Set([...unused, ...annotationImportsOf(reader, file, erased)]);
  return {
    file,
    classes,
    entryPoints,
    decorators,
    decoratorCalls,
    erased: [...erased, ...erasedImports].map((node) => ({ start: node.getStart(file), end: node.end })),
  };
}

function importedFromPrewire({ ts }: Reader, node: TS.Statement): [local: string, declaration: TS.Node][] {
  if (!ts.isImportDeclaration(node) || (node.moduleSpecifier as TS.StringLiteral).text !== 'prewire') return [];
  const bindings = node.importClause?.namedBindings;
  if (!bindings || node.importClause?.name) return [];
  return (ts.isNamedImports(bindings) ? bindings.elements : [bindings]).map(({ name }) => [name.text, node]);
}

/** Whether a name is read as a value here, rather than declared or exported. */
function isUse({ ts }: Reader, node: TS.Node): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  const { name, propertyName } = parent as Partial<TS.BindingElement>;
  return name !== node && propertyName !== node && !ts.isExportAssignment(parent);
}
