import type TS from 'typescript';
import type { Span } from '../../../../transformer/index.js';
import { asJsonCall, asJsonImport, type JsonNeed } from './json.js';

/** The literal or the constant at this span must say `text` in the emitted file. */
export interface Rewrite extends Span {
  readonly text: string;
  readonly json?: JsonNeed | undefined;
  /** For a computed name, which only `require` would complete: the file for each name that lacks its extension. */
  readonly completions?: Readonly<Record<string, string>> | undefined;
}

/** Runs after the compiler's own transformers, which elide imports correctly only in a tree that they know. */
export function applyRewrites(
  ts: typeof TS,
  rewritesOf: (file: TS.SourceFile) => readonly Rewrite[],
): TS.TransformerFactory<TS.SourceFile> {
  return (context) => (file) => {
    const all = rewritesOf(ts.getOriginalNode(file, ts.isSourceFile));
    if (all.length === 0) return file;
    const rewrites = new Map(all.map((one) => [one.end, one]));
    const rewriteAt = (node: TS.Node): Rewrite | undefined => rewrites.get(ts.getOriginalNode(node).end);
    const { factory } = context;
    const bindings: TS.Statement[] = [];

    function visit(node: TS.Node): TS.Node | TS.Node[] {
      // A name that the compiler makes for an import has that import as its original, which may end where its specifier does.
      const isWrittenName = ts.isIdentifier(node) && ts.isIdentifier(ts.getOriginalNode(node));
      if (ts.isStringLiteralLike(node) || ts.isTemplateHead(node) || isWrittenName) {
        const text = rewriteAt(node)?.text;
        if (text === undefined) return node;
        const literal = ts.isTemplateHead(node) ? factory.createTemplateHead(text) : factory.createStringLiteral(text);
        return ts.setSourceMapRange(literal, node);
      }
      const visited = ts.visitEachChild(node, visit, context);
      if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
        const need = node.moduleSpecifier && rewriteAt(node.moduleSpecifier)?.json;
        return need ? asJsonImport(ts, factory, visited as typeof node, bindings) : visited;
      }
      return ts.isCallExpression(node) ? withCallRewrites(node, visited as TS.CallExpression) : visited;
    }

    function withCallRewrites(written: TS.CallExpression, call: TS.CallExpression): TS.Expression {
      const [name, ...options] = call.arguments;
      if (!name || call.expression.kind !== ts.SyntaxKind.ImportKeyword) return call;
      const { pos, end } = ts.getOriginalNode(written);
      const within = all.filter((one) => pos <= one.start && one.end <= end);
      if (within.some(({ json }) => json)) return asJsonCall(factory, call);
      const completions = within.flatMap((one) => Object.entries(one.completions ?? {}));
      if (completions.length === 0) return call;
      return factory.updateCallExpression(call, call.expression, undefined, [
        completed(ts, factory, name, completions),
        ...options,
      ]);
    }

    const visited = ts.visitEachChild(file, visit, context);
    if (bindings.length === 0) return visited;
    // Imports are hoisted, so what stands in for them comes before all other code.
    const first = visited.statements.findIndex(
      (one) => !ts.isImportDeclaration(one) && !(ts.isExpressionStatement(one) && ts.isStringLiteral(one.expression)),
    );
    const statements = visited.statements.toSpliced(first < 0 ? visited.statements.length : first, 0, ...bindings);
    return factory.updateSourceFile(visited, ts.setTextRange(factory.createNodeArray(statements), visited.statements));
  };
}

/** `((name) => ({ './a': './a.js' })[name] ?? name)(…)` */
function completed(
  ts: typeof TS,
  factory: TS.NodeFactory,
  computed: TS.Expression,
  completions: readonly (readonly [string, string])[],
): TS.Expression {
  const name = factory.createIdentifier('name');
  const table = factory.createObjectLiteralExpression(
    completions.map(([from, to]) =>
      factory.createPropertyAssignment(factory.createStringLiteral(from), factory.createStringLiteral(to)),
    ),
  );
  const found = factory.createElementAccessExpression(factory.createParenthesizedExpression(table), name);
  const body = factory.createBinaryExpression(found, ts.SyntaxKind.QuestionQuestionToken, name);
  const parameters = [factory.createParameterDeclaration(undefined, undefined, name)];
  const complete = factory.createArrowFunction(undefined, undefined, parameters, undefined, undefined, body);
  return factory.createCallExpression(complete, undefined, [computed]);
}
