import type TS from 'typescript';
import type { Reader } from '../reader.js';
import type { Lineage } from '../web/handler-methods.js';

/** By name, the first `this.name = …` in a class. One that wraps or binds `this.name` still calls it, and is left out. */
export function replacementsIn({ ts }: Reader, lineage: Lineage): Map<string, TS.BinaryExpression> {
  const found = new Map<string, TS.BinaryExpression>();
  const memberOfThis = (node: TS.Node): string | undefined =>
    ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword
      ? node.name.text
      : undefined;

  /** `body` is the member that the node is in, which may keep the method in a variable first. */
  function visit(node: TS.Node, body: TS.Node): void {
    if (ts.isClassLike(node)) return;
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      const name = memberOfThis(node.left);
      const isRead = (part: TS.Node): boolean =>
        part !== node.left && (memberOfThis(part) === name || (ts.forEachChild(part, isRead) ?? false));
      if (name !== undefined && !found.has(name) && !isRead(body)) found.set(name, node);
    }
    ts.forEachChild(node, (child) => visit(child, body));
  }
  for (const member of lineage.flatMap(({ members }) => members)) visit(member, member);
  return found;
}
