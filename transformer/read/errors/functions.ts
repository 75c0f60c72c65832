// The code that a name stands for.
import type TS from 'typescript';
import { isOutline, symbolOf, unwrap, type Reader } from '../reader.js';

/** Whether the build has the bodies of the functions in this node's file. */
export function isVisible(reader: Reader, node: TS.Node): boolean {
  const file = node.getSourceFile();
  return !file.isDeclarationFile && !isOutline(reader, file);
}

/** The declaration of a value. For an overloaded function it is the implementation. */
export function implementationOf({ ts }: Reader, symbol: TS.Symbol | undefined): TS.Declaration | undefined {
  const declarations = symbol?.declarations ?? [];
  if (declarations.length < 2) return declarations[0];
  const hasBody = (node: TS.Node): boolean =>
    ts.isFunctionLike(node) && !ts.isSetAccessor(node) && 'body' in node && !!node.body;
  return declarations.find(hasBody) ?? symbol?.valueDeclaration ?? declarations[0];
}

/** The value that a variable, a field, a property or a default export is declared with. */
export function initializerOf(reader: Reader, declaration: TS.Node): TS.Expression | undefined {
  const { ts } = reader;
  if (ts.isExportAssignment(declaration)) return unwrap(reader, declaration.expression);
  if (ts.isShorthandPropertyAssignment(declaration)) return declaration.name;
  const hasOne =
    ts.isVariableDeclaration(declaration) ||
    ts.isPropertyDeclaration(declaration) ||
    ts.isPropertyAssignment(declaration);
  return hasOne && declaration.initializer ? unwrap(reader, declaration.initializer) : undefined;
}

/** The function that a declaration is, or is initialized with. */
export function functionIn(reader: Reader, declaration: TS.Node | undefined): TS.FunctionLikeDeclaration | undefined {
  const node = declaration && (initializerOf(reader, declaration) ?? declaration);
  return reader.ts.isFunctionLike(node) ? (node as TS.FunctionLikeDeclaration) : undefined;
}

/** The function that an expression is, or names. */
export function functionOf(reader: Reader, expression: TS.Expression): TS.FunctionLikeDeclaration | undefined {
  const node = unwrap(reader, expression);
  return functionIn(reader, reader.ts.isFunctionLike(node) ? node : implementationOf(reader, symbolOf(reader, node)));
}
