// What the `instanceof` tests in some code tell of the error that it has received.
import type TS from 'typescript';
import type { ErrorTest } from '../../model/routine.js';
import { symbolOf, unwrap, type Reader } from '../reader.js';
import { errorClassKey } from './thrown-errors.js';

interface CaughtError {
  readonly isError: (expression: TS.Expression) => boolean;
  /** What must hold of the error for a node within the scope to be reached. */
  readonly conditionsAt: (node: TS.Node) => ErrorTest[];
}

/** A test for a class that is not `isKnown` may go either way. */
export function caughtError(
  reader: Reader,
  variable: TS.VariableDeclaration | TS.ParameterDeclaration,
  scope: TS.Node,
  isKnown: (type: TS.Symbol) => boolean = () => true,
): CaughtError {
  const { ts } = reader;
  const text = variable.name.getText();
  const isError = (expression: TS.Expression): boolean => {
    const node = unwrap(reader, expression);
    return ts.isIdentifier(node) && node.text === text && symbolOf(reader, node)?.valueDeclaration === variable;
  };

  function testOf(expression: TS.Expression): ErrorTest {
    const node = unwrap(reader, expression);
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
      return { not: testOf(node.operand) };
    if (!ts.isBinaryExpression(node)) return 'maybe';
    const { left, operatorToken, right } = node;
    if (operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken) return { all: [testOf(left), testOf(right)] };
    if (operatorToken.kind === ts.SyntaxKind.BarBarToken) return { any: [testOf(left), testOf(right)] };
    const type = operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword && isError(left) && symbolOf(reader, right);
    return type && type.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface) && isKnown(type)
      ? { is: errorClassKey(reader, type) }
      : 'maybe';
  }

  /** When the statement after this one is reached. */
  function completes(statement: TS.Statement | undefined): ErrorTest {
    if (!statement) return true;
    if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement))
      return false;
    if (ts.isBlock(statement)) return { all: statement.statements.map(completes) };
    if (!ts.isIfStatement(statement)) return true;
    const test = testOf(statement.expression);
    const [whenTrue, whenFalse] = [statement.thenStatement, statement.elseStatement].map(completes);
    return { any: [{ all: [test, whenTrue ?? true] }, { all: [{ not: test }, whenFalse ?? true] }] };
  }

  function conditionsAt(use: TS.Node): ErrorTest[] {
    const conditions: ErrorTest[] = [];
    for (let node = use; node !== scope; node = node.parent) {
      const { parent } = node;
      if (ts.isBlock(parent)) conditions.push(...parent.statements.filter(({ end }) => end <= node.pos).map(completes));
      const [condition, whenTrue] = ts.isIfStatement(parent)
        ? [parent.expression, parent.thenStatement]
        : ts.isConditionalExpression(parent)
          ? [parent.condition, parent.whenTrue]
          : [];
      if (condition && node !== condition)
        conditions.push(node === whenTrue ? testOf(condition) : { not: testOf(condition) });
    }
    return conditions;
  }

  return { isError, conditionsAt };
}
