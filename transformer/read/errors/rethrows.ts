// Which of the errors that a `catch` clause or a function receives it throws again.
import type TS from 'typescript';
import type { ErrorTest } from '../../model/routine.js';
import { unwrap, type Reader } from '../reader.js';
import { caughtError } from './caught-errors.js';
import { functionOf, isVisible } from './functions.js';

/** When the code in `scope` throws the error that `variable` holds. `callers` guards against recursion. */
export function rethrowsOf(
  reader: Reader,
  variable: TS.VariableDeclaration | TS.ParameterDeclaration | undefined,
  scope: TS.Node | undefined,
  callers: readonly TS.Node[] = [],
): ErrorTest {
  const { ts } = reader;
  if (!variable || !scope || !ts.isIdentifier(variable.name) || callers.includes(scope)) return false;
  const { isError, conditionsAt } = caughtError(reader, variable, scope);

  /** When the value of `node`, which is the error, ends up thrown. */
  function escapes(node: TS.Node): ErrorTest {
    const { parent } = node;
    // It may be thrown later: by another name, or by a caller.
    if (ts.isThrowStatement(parent) || ts.isVariableDeclaration(parent)) return true;
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return callers.length > 0;
    if (ts.isBinaryExpression(parent))
      return ['=', '??=', '||=', '??', '||'].includes(parent.operatorToken.getText()) && 'maybe';
    if (ts.isCallExpression(parent)) {
      const callee = functionOf(reader, parent.expression);
      if (!callee?.body || !isVisible(reader, callee))
        return /\b(reject|assign)$/.test(parent.expression.getText()) || ts.isThrowStatement(parent.parent);
      const parameter = callee.parameters[parent.arguments.indexOf(node as TS.Expression)];
      return rethrowsOf(reader, parameter, callee.body, [...callers, scope as TS.Node]);
    }
    const isPassedOn = ts.isConditionalExpression(parent)
      ? parent.condition !== node
      : ts.isExpression(parent) && unwrap(reader, parent) !== parent;
    return isPassedOn && escapes(parent);
  }

  const any: ErrorTest[] = [];
  const pending = [scope];
  for (const node of pending) {
    const test = ts.isIdentifier(node) && isError(node) && escapes(node);
    if (test) any.push({ all: [test, ...conditionsAt(node)] });
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  return any.length > 0 && { any };
}
