import type TS from 'typescript';
import type { Span } from '../../../../transformer/index.js';
import { ts } from '../typescript.js';

/**
 * Under `keepNames`, esbuild sets the name of every function and class by a call of `__name`. Thousands of those slow
 * the start, and break a function that is serialized as text. This keeps only the calls for renamed ones. With
 * `keepsColumns`, the others are replaced by spaces, so that a source map stays valid.
 */
export function withoutNeedlessNames(code: string, keepsColumns: boolean): string {
  const file = ts.createSourceFile('bundle.js', code, ts.ScriptTarget.Latest, true);
  const cuts: Span[] = [];
  // No recursion, since minified code nests its commas very deep.
  const nodes: TS.Node[] = [file];
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    if (ts.isCallExpression(node)) cuts.push(...needlessParts(node));
    ts.forEachChild(node, (child) => void nodes.push(child));
  }

  let [result, position] = ['', 0];
  for (const { start, end } of cuts.sort((a, b) => a.start - b.start)) {
    result += code.slice(position, start) + (keepsColumns ? code.slice(start, end).replace(/[^\n]/g, ' ') : '');
    position = end;
  }
  return result + code.slice(position);
}

function needlessParts(call: TS.CallExpression): Span[] {
  const { expression, parent } = call;
  const [value, name] = call.arguments;
  if (!ts.isIdentifier(expression) || expression.text !== '__name' || !value || !name || !ts.isStringLiteral(name))
    return [];

  if (value.kind === ts.SyntaxKind.ThisKeyword) {
    const block = parent.parent.parent;
    if (
      !ts.isExpressionStatement(parent) ||
      !ts.isClassStaticBlockDeclaration(block) ||
      block.body.statements.length > 1
    )
      return [];
    const owner = block.parent;
    return (owner.name?.text ?? nameFromPlace(owner)) === name.text
      ? [{ start: block.getStart(), end: block.end }]
      : [];
  }

  let own: string | undefined;
  if (ts.isIdentifier(value)) own = value.text;
  else if (ts.isArrowFunction(value) || (ts.isFunctionExpression(value) && !value.name)) own = nameFromPlace(call);
  if (own !== name.text) return [];
  return [
    { start: call.getStart(), end: value.getStart() },
    { start: value.end, end: call.end },
  ];
}

/** The name that the language gives to an anonymous function or class that stands where `node` does. */
function nameFromPlace(node: TS.Node): string | undefined {
  const { parent } = node;
  let name: TS.Node | undefined;
  if (ts.isBinaryExpression(parent)) {
    if (parent.operatorToken.kind === ts.SyntaxKind.EqualsToken) name = parent.left;
  } else if (
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isBindingElement(parent) ||
    ts.isParameter(parent)
  ) {
    name = parent.name;
  }
  return name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) ? name.text : undefined;
}
