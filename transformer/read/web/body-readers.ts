import type TS from 'typescript';
import { symbolOf, unwrap, type Reader } from '../reader.js';

/**
 * Whether a class reads `request.body`: itself, in the project's functions that it calls, or in a bean that it takes
 * through a `Provider`. The server reads an upload before such a guard runs, and otherwise only afterwards.
 */
export function readsRequestBody(reader: Reader, lineage: readonly TS.Node[]): boolean {
  const { ts, checker } = reader;
  const reached = new Set(lineage);

  function isRequest(node: TS.Node): boolean {
    const type = checker.getNonNullableType(checker.getTypeAtLocation(node));
    return Boolean(type.flags & ts.TypeFlags.Any) || ['raw', 'body', 'headers'].every((name) => type.getProperty(name));
  }

  function follow(name: TS.Node): void {
    for (const declaration of symbolOf(reader, name)?.declarations ?? [])
      if (!declaration.getSourceFile().isDeclarationFile) reached.add(declaration);
  }

  function looks(node: TS.Node): boolean {
    if (ts.isPropertyAccessExpression(node) && node.name.text === 'body' && isRequest(unwrap(reader, node.expression)))
      return true;
    if (ts.isBindingElement(node) && (node.propertyName ?? node.name).getText() === 'body' && isRequest(node.parent))
      return true;
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) follow(node.expression);
    if (ts.isTypeReferenceNode(node) && node.typeName.getText() === 'Provider')
      for (const bean of node.typeArguments?.filter(ts.isTypeReferenceNode) ?? []) follow(bean.typeName);
    return ts.forEachChild(node, looks) === true;
  }

  for (const node of reached) if (looks(node)) return true;
  return false;
}
