import type TS from 'typescript';
import { ts } from '../build/typescript.js';

const HOISTED = new Set(['mock', 'unmock', 'deepUnmock', 'enableAutomock', 'disableAutomock']);

/** `jest.mock(…)`, or a chain of such calls. */
function isMockCall(node: TS.Expression): boolean {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  const { expression: target, name } = node.expression;
  return HOISTED.has(name.text) && (ts.isIdentifier(target) ? target.text === 'jest' : isMockCall(target));
}

function importsJest(statement: TS.Statement): boolean {
  const original = ts.getOriginalNode(statement);
  return ts.isImportDeclaration(original) && (original.moduleSpecifier as TS.StringLiteral).text === '@jest/globals';
}

/** Moves a file's top-level calls of `jest.mock` above its imports, as Jest's own transformer does. */
export function hoistMocks(): TS.TransformerFactory<TS.SourceFile> {
  function rankOf(statement: TS.Statement): number {
    const expression = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    if (expression && ts.isStringLiteral(expression)) return 0;
    if (importsJest(statement)) return 1;
    return expression && isMockCall(expression) ? 2 : 3;
  }
  return ({ factory }) =>
    (file) => {
      const statements = file.statements.toSorted((a, b) => rankOf(a) - rankOf(b));
      return factory.updateSourceFile(file, ts.setTextRange(factory.createNodeArray(statements), file.statements));
    };
}
