// The types of the objects whose methods are called. Where declarations tell them, they are not asked of the checker,
// which would analyze the flow of control and check each argument along the way.
import type TS from 'typescript';
import { hasModifier, memoized, symbolOf, targetOf, type Reader } from '../reader.js';
import { awaitedOf, instanceType } from '../types/declared-types.js';

/** The type of an expression without `null` and `undefined`, if its declarations leave only one. */
export const declaredTypeOf = memoized((reader, node: TS.Expression): TS.Type | undefined => {
  const { ts, checker } = reader;
  const found = lookUp(reader, node, 0);
  const type = found?.isUnion() ? checker.getNonNullableType(found) : found;
  return type && type.flags & (ts.TypeFlags.Object | ts.TypeFlags.String | ts.TypeFlags.Number) ? type : undefined;
});

/** The member that a property access names, if declarations tell the type of its object. */
export function declaredMemberOf(reader: Reader, node: TS.PropertyAccessExpression): TS.Symbol | undefined {
  const type = declaredTypeOf(reader, node.expression);
  const member = type && reader.checker.getApparentType(type).getProperty(node.name.text);
  return member && targetOf(reader, member);
}

/** The checker would first resolve all the members of an array of that element type. */
export function isArray(reader: Reader, node: TS.Expression): boolean {
  const type = declaredTypeOf(reader, node);
  return type ? reader.checker.isArrayType(type) : reader.ts.isArrayLiteralExpression(node);
}

/** Constants may be defined by each other. */
const MAX_DEPTH = 8;

function lookUp(reader: Reader, node: TS.Expression, depth: number): TS.Type | undefined {
  const { ts, checker } = reader;
  if (depth > MAX_DEPTH) return undefined;
  const inner = (expression: TS.Expression): TS.Type | undefined => lookUp(reader, expression, depth + 1);
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node)) return inner(node.expression);
  if (ts.isAwaitExpression(node)) {
    const promise = inner(node.expression);
    return promise && awaitedOf(reader, promise);
  }
  if (ts.isCallExpression(node)) {
    const [signature, overload] = inner(node.expression)?.getCallSignatures() ?? [];
    return overload || signature?.typeParameters ? undefined : signature?.getReturnType();
  }
  if (ts.isPropertyAccessExpression(node)) {
    const holder = inner(node.expression);
    const present = holder?.isUnion() ? checker.getNonNullableType(holder) : holder;
    const member = present && !checker.isArrayType(present) ? present.getProperty(node.name.text) : undefined;
    return member && checker.getTypeOfSymbol(member);
  }
  if (node.kind === ts.SyntaxKind.ThisKeyword) return typeOfThis(reader, node);
  const symbol = ts.isIdentifier(node) ? symbolOf(reader, node) : undefined;
  const declaration = symbol?.valueDeclaration;
  if (!declaration || ts.isBindingElement(declaration)) return undefined;
  if (!ts.isParameter(declaration) && !ts.isVariableDeclaration(declaration)) return checker.getTypeOfSymbol(symbol);
  const list = listOfItem(reader, declaration);
  if (list) {
    const type = inner(list);
    return type && checker.isArrayType(type) ? checker.getTypeArguments(type as TS.TypeReference)[0] : undefined;
  }
  if (ts.isParameter(declaration) && !declaration.type) return undefined;
  if (ts.isVariableDeclaration(declaration) && !declaration.type && !ts.isSourceFile(declaration.parent.parent.parent))
    return declaration.initializer && inner(declaration.initializer);
  return checker.getTypeOfSymbol(symbol);
}

/** The list whose items a loop's variable takes, or the first parameter of a callback such as that of `map`. */
function listOfItem(
  { ts }: Reader,
  declaration: TS.ParameterDeclaration | TS.VariableDeclaration,
): TS.Expression | undefined {
  const user = declaration.parent.parent;
  if (ts.isForOfStatement(user) && ts.isVariableDeclaration(declaration))
    return user.awaitModifier ? undefined : user.expression;
  if (!ts.isParameter(declaration) || declaration.type || declaration.parent.parameters[0] !== declaration)
    return undefined;
  const callee = ts.isCallExpression(user) ? user.expression : undefined;
  return callee && ts.isPropertyAccessExpression(callee) && !callee.name.text.startsWith('reduce')
    ? callee.expression
    : undefined;
}

function typeOfThis(reader: Reader, node: TS.Node): TS.Type | undefined {
  const { ts } = reader;
  const member = ts.findAncestor(
    node,
    (one) => ts.isClassElement(one) || (ts.isFunctionLike(one) && !ts.isArrowFunction(one)),
  );
  if (!member || !ts.isClassElement(member) || !ts.isClassLike(member.parent)) return undefined;
  return hasModifier(reader, member, ts.ModifierFlags.Static) ? undefined : instanceType(reader, member.parent);
}
