import type TS from 'typescript';
import { remembered, symbolOf, type Reader } from '../reader.js';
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
const namesIn = remembered(({ ts }, root: TS.Node): TS.Identifier[] => {
  const names: TS.Identifier[] = [];
  function visit(node: TS.Node): void {
    if (ts.isIdentifier(node)) names.push(node);
    else if (!ts.isTypeNode(node) && !ts.isClassLike(node)) ts.forEachChild(node, visit);
  }
  visit(root);
  return names;
});

/** The first name that `test` takes, among those from which a decorator is built, through the project's variables and functions. */
export function findOrigin(
  reader: Reader,
  decorator: TS.Decorator,
  test: (name: TS.Identifier) => boolean,
): TS.Identifier | undefined {
  const { ts } = reader;
  const reached = new Set<TS.Node>([decorator.expression]);
  for (const node of reached) {
    for (const name of namesIn(reader, node)) {
      if (test(name)) return name;
      for (const declaration of symbolOf(reader, name)?.declarations ?? []) {
        if (
          declaration.getSourceFile().isDeclarationFile ||
          ts.isSourceFile(declaration) ||
          ts.isModuleDeclaration(declaration)
        )
          continue;
        reached.add(
          ts.findAncestor(declaration, (one) => !ts.isBindingElement(one) && !('elements' in one)) ?? declaration,
        );
        for (const { right } of assignmentsTo(reader, declaration)) reached.add(right);
      }
    }
  }
  return undefined;
}

/** A decorator as a message spells it, without its arguments. */
export function nameOfDecorator({ ts }: Reader, { expression }: TS.Decorator): string {
  let callee: TS.Expression = expression;
  while (ts.isCallExpression(callee)) callee = callee.expression;
  const text = callee.getText().replace(/\s+/g, ' ');
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}
