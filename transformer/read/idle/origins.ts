import type TS from 'typescript';
import { memoized, symbolOf, unwrap, type Reader } from '../reader.js';
import { usesOf } from './uses.js';

/** The assignments to a `let` or a `var`. */
export function assignmentsTo(reader: Reader, declaration: TS.Node): readonly TS.BinaryExpression[] {
  const { ts } = reader;
  if (!ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name)) return [];
  if (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) return [];
  const symbol = symbolOf(reader, declaration.name);
  return (
    usesOf(reader)
      .assignments.get(declaration.name.text)
      ?.filter(({ left }) => symbolOf(reader, left) === symbol) ?? []
  );
}

/** The names that a node reads, outside types and classes. */
const namesIn = memoized(({ ts }, root: TS.Node): TS.Identifier[] => {
  const names: TS.Identifier[] = [];
  function visit(node: TS.Node): void {
    if (ts.isIdentifier(node)) names.push(node);
    else if (!ts.isTypeNode(node) && !ts.isClassLike(node)) ts.forEachChild(node, visit);
  }
  visit(root);
  return names;
});

/** The expressions that may change the object or the list that a variable holds. */
export function changesTo(reader: Reader, declaration: TS.Node): TS.Expression[] {
  const { ts } = reader;
  if (!ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name) || !declaration.initializer)
    return [];
  const value = unwrap(reader, declaration.initializer);
  if (!ts.isArrayLiteralExpression(value) && !ts.isObjectLiteralExpression(value) && !ts.isNewExpression(value))
    return [];
  const symbol = symbolOf(reader, declaration.name);
  const changes = usesOf(reader).changes.get(declaration.name.text) ?? [];
  return changes.filter(({ variable }) => symbolOf(reader, variable) === symbol).map(({ expression }) => expression);
}

/** The names from which a decorator is built, through the project's variables and functions. */
export const originsOf = (reader: Reader, decorator: TS.Decorator): TS.Identifier[] =>
  originsOfExpression(reader, decorator.expression);

export function originsOfExpression(reader: Reader, expression: TS.Expression): TS.Identifier[] {
  const { ts } = reader;
  const reached = new Set<TS.Node>([expression]);
  const isFollowed = (node: TS.Node): boolean =>
    !node.getSourceFile().isDeclarationFile && !ts.isSourceFile(node) && !ts.isModuleDeclaration(node);
  for (const node of reached) {
    const declarations = namesIn(reader, node).flatMap((name) => symbolOf(reader, name)?.declarations ?? []);
    for (const declaration of declarations.filter(isFollowed)) {
      reached.add(
        ts.findAncestor(declaration, (one) => !ts.isBindingElement(one) && !('elements' in one)) ?? declaration,
      );
      for (const { right } of assignmentsTo(reader, declaration)) reached.add(right);
      for (const change of changesTo(reader, declaration)) reached.add(change);
    }
  }
  return [...reached].flatMap((node) => namesIn(reader, node));
}

/** A decorator's name for messages, without its arguments. */
export function nameOfDecorator({ ts }: Reader, { expression }: TS.Decorator): string {
  let callee: TS.Expression = expression;
  while (ts.isCallExpression(callee)) callee = callee.expression;
  const text = callee.getText().replace(/\s+/g, ' ');
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}
