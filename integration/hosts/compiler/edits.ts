import type TS from 'typescript';
import type { FileEdit, Redirect, Span } from '../../../transformer/index.js';

const NAME = 'createApplication';

/** Edits the tree and not the text, so the checker has seen the decorators, and source maps keep the user's lines. */
export function applyEdits(ts: typeof TS, edits: ReadonlyMap<string, FileEdit>): TS.TransformerFactory<TS.SourceFile> {
  return (context) => (file) => {
    const edit = edits.get(file.fileName);
    if (!edit) return file;
    const { factory } = context;
    const { experimentalDecorators } = context.getCompilerOptions();
    const isDecoratedClass = (node: TS.Node): boolean => ts.isClassLike(node) && !!node.modifiers?.some(ts.isDecorator);
    const spans: (Span | Redirect)[] = [...edit.erase, ...edit.redirects].sort((a, b) => a.start - b.start);
    const imports: TS.Statement[] = [];

    function replacement({ specifier, load }: Redirect): TS.Expression {
      const path = factory.createStringLiteral(specifier);
      if (load === 'require') return required(factory, path);
      if (load === 'dynamic-import') return importedOnCall(ts, factory, path);
      const local = factory.createUniqueName(NAME);
      imports.push(importAs(factory, local, path));
      return local;
    }

    function visit(node: TS.Node): TS.Node | undefined {
      const span = firstFrom(spans, node.pos);
      if (!span || span.start >= node.end) return node;
      if (span.end === node.end && span.start === node.getStart(file)) {
        if (!('load' in span)) return ts.isDecorator(node) ? undefined : factory.createNotEmittedStatement(node);
        if (ts.isExpression(node)) return ts.setSourceMapRange(replacement(span), node);
        if (ts.isShorthandPropertyAssignment(node)) {
          return factory.createPropertyAssignment(node.name.text, replacement(span));
        }
      }
      const visited = ts.visitEachChild(node, visit, context);
      // To lower fields, TypeScript checks whether a class's original node is decorated, and emits broken code if that is
      // out of date. Legacy decorators need the original node for their metadata, and do not have that problem.
      if (!experimentalDecorators && isDecoratedClass(node) && !isDecoratedClass(visited)) {
        ts.setOriginalNode(visited, undefined);
      }
      return visited;
    }

    const edited = ts.visitEachChild(file, visit, context);
    if (imports.length === 0) return edited;
    // After the user's own imports, which may have to run first: a polyfill, or the loading of `.env`.
    const statements = edited.statements.toSpliced(
      file.statements.findLastIndex(ts.isImportDeclaration) + 1,
      0,
      ...imports,
    );
    return factory.updateSourceFile(edited, ts.setTextRange(factory.createNodeArray(statements), edited.statements));
  };
}

/** `require(path).createApplication` */
function required(factory: TS.NodeFactory, path: TS.Expression): TS.Expression {
  const container = factory.createCallExpression(factory.createIdentifier('require'), undefined, [path]);
  return factory.createPropertyAccessExpression(container, NAME);
}

/** `import { createApplication as local } from path` */
function importAs(factory: TS.NodeFactory, local: TS.Identifier, path: TS.Expression): TS.Statement {
  const named = factory.createNamedImports([
    factory.createImportSpecifier(false, factory.createIdentifier(NAME), local),
  ]);
  return factory.createImportDeclaration(undefined, factory.createImportClause(undefined, undefined, named), path);
}

/** `options => import(path).then(container => container.createApplication(options))` */
function importedOnCall(ts: typeof TS, factory: TS.NodeFactory, path: TS.Expression): TS.Expression {
  function arrow(name: string, body: TS.Expression): TS.Expression {
    const parameter = factory.createParameterDeclaration(undefined, undefined, name);
    return factory.createArrowFunction(undefined, undefined, [parameter], undefined, undefined, body);
  }
  const call = (holder: TS.Expression, method: string, argument: TS.Expression): TS.Expression =>
    factory.createCallExpression(factory.createPropertyAccessExpression(holder, method), undefined, [argument]);

  const keyword = factory.createToken(ts.SyntaxKind.ImportKeyword) as TS.Expression;
  const loaded = factory.createCallExpression(keyword, undefined, [path]);
  const started = call(factory.createIdentifier('container'), NAME, factory.createIdentifier('options'));
  return arrow('options', call(loaded, 'then', arrow('container', started)));
}

/** The first of the sorted `spans` that starts at or after `position`. One file may hold thousands. */
function firstFrom<T extends Span>(spans: readonly T[], position: number): T | undefined {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((spans[middle] as T).start < position) low = middle + 1;
    else high = middle;
  }
  return spans[low];
}
