import type TS from 'typescript';
import { memoized, symbolOf, unwrap, type Reader } from '../reader.js';
import { prewireName } from './vocabulary.js';

/** The property by which the type of an annotation carries the type of its value. */
export const VALUE_PROPERTY = '~annotation';

/** The call of `annotation()` that a constant is initialized with, if it is. */
export function annotationCallOf(reader: Reader, symbol: TS.Symbol): TS.CallExpression | undefined {
  const { ts } = reader;
  const declaration = symbol.valueDeclaration;
  const value = declaration && ts.isVariableDeclaration(declaration) && declaration.initializer;
  const call = value ? unwrap(reader, value) : undefined;
  if (!call || !ts.isCallExpression(call)) return undefined;
  const callee = symbolOf(reader, unwrap(reader, call.expression));
  return callee && callee.flags & ts.SymbolFlags.Function && prewireName(reader, callee) === 'annotation'
    ? call
    : undefined;
}

/** Whether a symbol is the constant that declares an annotation. In a declaration file, only its type shows that. */
export const isAnnotation = memoized((reader, symbol: TS.Symbol): boolean => {
  const { ts, checker } = reader;
  const declaration = symbol.valueDeclaration;
  if (!declaration || !ts.isVariableDeclaration(declaration)) return false;
  if (!(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const)) return false;
  if (!declaration.getSourceFile().isDeclarationFile) return annotationCallOf(reader, symbol) !== undefined;
  return isAnnotationType(reader, checker.getTypeOfSymbol(symbol));
});

export const isAnnotationType = (reader: Reader, type: TS.Type): boolean =>
  prewireName(reader, type.getProperty(VALUE_PROPERTY)) !== undefined;
