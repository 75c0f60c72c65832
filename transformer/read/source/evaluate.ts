import type TS from 'typescript';
import { hasModifier, symbolOf, targetOf, unwrap, type Reader } from '../reader.js';
import { isAnnotation } from './annotation-declarations.js';

/** Why an expression has no value at build time, and the subexpression that causes that. */
export class NotConstant extends Error {
  constructor(
    readonly node: TS.Node,
    readonly reason: string,
  ) {
    super(reason);
  }
}

/** A class, used as a value. */
export class ClassValue {
  constructor(readonly symbol: TS.Symbol) {}
}

/** A function that has a name, or an annotation, used as a value. */
export class FunctionValue {
  constructor(readonly symbol: TS.Symbol) {}
}

/** A member that is not constant stays in its array or object, and is an error only if it is used. */
export type EvaluatedValue =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | ClassValue
  | FunctionValue
  | readonly (EvaluatedValue | NotConstant)[]
  | ReadonlyMap<string, EvaluatedValue | NotConstant>;

/** The function parameters that are in scope for an expression. */
export type ParameterScope = ReadonlyMap<TS.Node, () => EvaluatedValue>;

const RUN_TIME = 'is only known at run time';

const NO_SCOPE: ParameterScope = new Map();

/** @throws NotConstant */
export function evaluate(reader: Reader, expression: TS.Expression, scope: ParameterScope = NO_SCOPE): EvaluatedValue {
  const { ts, checker } = reader;
  const underway = new Set<TS.Node>();

  function valueOf(wrapped: TS.Expression): EvaluatedValue {
    const node = unwrap(reader, wrapped);
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (ts.isBigIntLiteral(node)) return BigInt(node.text.slice(0, -1));
    if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
    if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
    if (node.kind === ts.SyntaxKind.NullKeyword) return null;
    if (ts.isTemplateExpression(node)) {
      return (
        node.head.text + node.templateSpans.map((span) => `${scalar(span.expression)}${span.literal.text}`).join('')
      );
    }
    if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(elementsOf);
    if (ts.isObjectLiteralExpression(node)) return new Map(node.properties.flatMap(entriesOf));
    if (ts.isIdentifier(node)) return node.text === 'undefined' ? undefined : named(node, symbolOf(reader, node));
    if (ts.isPropertyAccessExpression(node)) return memberOf(node, node.name.text);
    if (ts.isElementAccessExpression(node)) return memberOf(node, String(scalar(node.argumentExpression)));
    if (ts.isConditionalExpression(node)) return valueOf(valueOf(node.condition) ? node.whenTrue : node.whenFalse);
    if (ts.isPrefixUnaryExpression(node)) return unary(node);
    if (ts.isBinaryExpression(node)) return binary(node);
    if (ts.isCallExpression(node) && node.expression.getText() === 'Object.freeze' && node.arguments[0]) {
      return valueOf(node.arguments[0]);
    }
    if (ts.isFunctionLike(node)) throw new NotConstant(node, `${quote(node)} is a function with no exported name`);
    throw new NotConstant(
      node,
      ts.isCallExpression(node) ? `${quote(node)} is a call` : `${quote(node)} is computed at run time`,
    );
  }

  function scalar(node: TS.Expression): string | number | bigint | boolean | null | undefined {
    const value = valueOf(node);
    if (typeof value === 'object' && value !== null)
      throw new NotConstant(node, `${quote(node)} is not a string or a number`);
    return value;
  }

  function deferred(node: TS.Expression): EvaluatedValue | NotConstant {
    try {
      return valueOf(node);
    } catch (error) {
      if (error instanceof NotConstant) return error;
      throw error;
    }
  }

  function elementsOf(node: TS.Expression): readonly (EvaluatedValue | NotConstant)[] {
    if (!ts.isSpreadElement(node)) return [deferred(node)];
    const spread = valueOf(node.expression);
    if (isList(spread)) return spread;
    throw new NotConstant(node, `${quote(node.expression)} is not an array`);
  }

  function entriesOf(node: TS.ObjectLiteralElementLike): [string, EvaluatedValue | NotConstant][] {
    if (ts.isSpreadAssignment(node)) {
      const spread = valueOf(node.expression);
      return isRecord(spread) ? [...spread] : [];
    }
    const key = ts.isComputedPropertyName(node.name) ? String(scalar(node.name.expression)) : node.name.text;
    if (ts.isPropertyAssignment(node)) return [[key, deferred(node.initializer)]];
    return [
      [
        key,
        ts.isShorthandPropertyAssignment(node) ? deferred(node.name) : new NotConstant(node, `'${key}' is a function`),
      ],
    ];
  }

  function memberOf(node: TS.PropertyAccessExpression | TS.ElementAccessExpression, key: string): EvaluatedValue {
    const holder = symbolOf(reader, unwrap(reader, node.expression));
    if (!holder || !(holder.flags & (ts.SymbolFlags.Module | ts.SymbolFlags.Enum | ts.SymbolFlags.Class))) {
      const value = deferred(node.expression);
      if (!(value instanceof NotConstant)) return pick(value, key, node);
      throw value.node === node.expression && value.reason.endsWith(RUN_TIME)
        ? new NotConstant(node, `${quote(node)} ${RUN_TIME}`)
        : value;
    }
    const member = checker.getPropertyOfType(checker.getTypeOfSymbol(holder), key);
    return named(node, member && targetOf(reader, member));
  }

  function pick(holder: EvaluatedValue, key: string, node: TS.Node): EvaluatedValue {
    if (!isList(holder) && !isRecord(holder)) throw new NotConstant(node, `${quote(node)} is computed at run time`);
    const member = isRecord(holder) ? holder.get(key) : key === 'length' ? holder.length : holder[Number(key)];
    if (member instanceof NotConstant) throw member;
    return member;
  }

  function named(node: TS.Node, symbol: TS.Symbol | undefined): EvaluatedValue {
    if (symbol && isClass(symbol)) return new ClassValue(symbol);
    if (symbol && isFunction(symbol)) return new FunctionValue(symbol);
    const declaration = symbol?.valueDeclaration;
    if (!declaration) throw new NotConstant(node, `${quote(node)} is not a constant`);
    if (underway.has(declaration)) throw new NotConstant(node, `${quote(node)} is defined by itself`);
    underway.add(declaration);
    try {
      return declared(node, declaration);
    } finally {
      underway.delete(declaration);
    }
  }

  /** The standard library declares its classes, such as `TypeError`, as an interface and a variable. */
  function isClass(symbol: TS.Symbol): boolean {
    if (symbol.flags & ts.SymbolFlags.Class) return true;
    return (
      Boolean(symbol.flags & ts.SymbolFlags.Interface) &&
      checker.getTypeOfSymbol(symbol).getConstructSignatures().length > 0
    );
  }

  /** A constant that is only another name for a function is followed to that one. */
  function isFunction(symbol: TS.Symbol): boolean {
    if (symbol.flags & ts.SymbolFlags.Function || isAnnotation(reader, symbol)) return true;
    const declaration = symbol.valueDeclaration;
    if (!declaration || !ts.isVariableDeclaration(declaration)) return false;
    const value = declaration.initializer && unwrap(reader, declaration.initializer);
    const mayBeOne = !value || ts.isFunctionLike(value) || ts.isCallExpression(value);
    const isConst = Boolean(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const);
    return mayBeOne && isConst && checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0;
  }

  function declared(use: TS.Node, node: TS.Node): EvaluatedValue {
    const parameter = scope.get(node);
    if (parameter) return parameter();
    if (ts.isExportAssignment(node)) return valueOf(node.expression);
    if (ts.isEnumMember(node)) {
      const value = checker.getConstantValue(node);
      if (value !== undefined) return value;
    } else if (ts.isBindingElement(node) && !node.dotDotDotToken) {
      const key = ts.isArrayBindingPattern(node.parent)
        ? node.parent.elements.indexOf(node)
        : (node.propertyName ?? node.name).getText();
      const value = pick(declared(use, node.parent.parent), String(key), use);
      return value === undefined && node.initializer ? valueOf(node.initializer) : value;
    } else if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) {
      const isFixed =
        ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const || hasModifier(reader, node, ts.ModifierFlags.Readonly);
      const isAmbient = node.getSourceFile().isDeclarationFile;
      if (isFixed && node.initializer) return valueOf(node.initializer);
      if (isFixed && isAmbient) return spelledBy(checker.getTypeAtLocation(node), use);
      if (!isAmbient) throw new NotConstant(use, `${quote(use)} is not a const with a value`);
    }
    throw new NotConstant(use, `${quote(use)} ${RUN_TIME}`);
  }

  /** A declaration file has no initializers, but a literal type gives the value. */
  function spelledBy(type: TS.Type, use: TS.Node): EvaluatedValue {
    if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
    if (type.flags & ts.TypeFlags.BooleanLiteral) return type === checker.getTrueType();
    if (checker.isTupleType(type))
      return checker.getTypeArguments(type as TS.TypeReference).map((item) => spelledBy(item, use));
    if (type.flags & ts.TypeFlags.Object && type.getSymbol()?.name === '__type' && !underway.has(type as never)) {
      underway.add(type as never);
      const entries = type
        .getProperties()
        .map((member) => [member.name, spelledBy(checker.getTypeOfSymbol(member), use)] as const);
      return new Map(entries);
    }
    throw new NotConstant(use, `the declaration file gives no literal type for ${quote(use)}`);
  }

  function unary(node: TS.PrefixUnaryExpression): EvaluatedValue {
    if (node.operator === ts.SyntaxKind.ExclamationToken) return !valueOf(node.operand);
    if (node.operator === ts.SyntaxKind.MinusToken) return -(scalar(node.operand) as number);
    if (node.operator === ts.SyntaxKind.PlusToken) return Number(scalar(node.operand));
    throw new NotConstant(node, `${quote(node)} is computed at run time`);
  }

  function binary(node: TS.BinaryExpression): EvaluatedValue {
    const operator = node.operatorToken.getText();
    if (operator === '??') return valueOf(node.left) ?? valueOf(node.right);
    if (operator === '||') return valueOf(node.left) || valueOf(node.right);
    if (operator === '&&') return valueOf(node.left) && valueOf(node.right);
    const [left, right] = [scalar(node.left), scalar(node.right)];
    const apply = OPERATORS.get(operator);
    if (apply && (typeof left === 'bigint') === (typeof right === 'bigint'))
      return apply(left as number, right as number);
    throw new NotConstant(node, `${quote(node)} is computed at run time`);
  }

  return valueOf(expression);
}

export function ifConstant(compute: () => EvaluatedValue): EvaluatedValue {
  try {
    return compute();
  } catch (error) {
    if (error instanceof NotConstant) return undefined;
    throw error;
  }
}

const OPERATORS = new Map<string, (a: number, b: number) => EvaluatedValue>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => Number(a) / Number(b)],
  ['**', (a, b) => Number(a) ** Number(b)],
  ['<<', (a, b) => a << b],
  ['===', (a, b) => a === b],
  ['!==', (a, b) => a !== b],
]);

export const isList = (value: unknown): value is readonly (EvaluatedValue | NotConstant)[] => Array.isArray(value);

export const isRecord = (value: unknown): value is ReadonlyMap<string, EvaluatedValue | NotConstant> =>
  value instanceof Map;

function quote(node: TS.Node): string {
  const text = node.getText().replace(/\s+/g, ' ');
  return `'${text.length > 40 ? `${text.slice(0, 39)}…` : text}'`;
}
