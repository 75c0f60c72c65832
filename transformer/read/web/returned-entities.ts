import type TS from 'typescript';
import { hasModifier, symbolOf, unwrap, type Reader } from '../reader.js';
import { evaluate, ifConstant } from '../source/evaluate.js';
import { prewireName } from '../source/vocabulary.js';
import { isBuiltin } from '../types/builtins.js';
import { awaitedOf, unionMembersOf } from '../types/declared-types.js';

/** An expression that builds an entity. A member is unset if the build cannot tell it. */
export interface BuiltEntity {
  readonly status: number | undefined;
  readonly body: TS.Type | undefined;
}

const UNKNOWN: BuiltEntity = { status: undefined, body: undefined };

/** The static methods of `ResponseEntity` that have a fixed status, with the place of their body argument. */
const FACTORIES = new Map([
  ['ok', { status: 200, body: 0 }],
  ['created', { status: 201, body: 1 }],
  ['noContent', { status: 204, body: 0 }],
  ['notFound', { status: 404, body: 0 }],
]);

/**
 * The entities that a method returns. It follows constants, and calls of functions and of private
 * methods. Any other method may be overridden.
 */
export function entitiesReturnedBy(reader: Reader, method: TS.Node | undefined): BuiltEntity[] {
  const { ts, checker } = reader;
  const seen = new Set<TS.Node>();

  function ofFunction(declaration: TS.Node | undefined): BuiltEntity[] {
    const body = (declaration as Partial<TS.ArrowFunction> | undefined)?.body;
    const returned = !body ? [] : ts.isBlock(body) ? returnedIn(reader, body) : [body];
    return returned.length > 0 ? returned.flatMap(ofExpression) : [UNKNOWN];
  }

  function ofExpression(wrapped: TS.Expression): BuiltEntity[] {
    const node = unwrap(reader, wrapped);
    if (seen.has(node) || !mayBeEntity(reader, checker.getTypeAtLocation(wrapped))) return [];
    seen.add(node);
    if (ts.isAwaitExpression(node)) return ofExpression(node.expression);
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(ofExpression);
    if (ts.isBinaryExpression(node) && ['??', '||', '&&'].includes(ts.tokenToString(node.operatorToken.kind) ?? ''))
      return [node.left, node.right].flatMap(ofExpression);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return ofCall(node);
    const value = ts.isIdentifier(node) ? constantValueOf(reader, node) : undefined;
    return value ? ofExpression(value) : [UNKNOWN];
  }

  function ofCall(call: TS.CallExpression | TS.NewExpression): BuiltEntity[] {
    const { expression: callee, arguments: given = [] as readonly TS.Expression[] } = call;
    if (given.some(ts.isSpreadElement)) return [UNKNOWN];
    const entity = (status: number | undefined, body: number): BuiltEntity[] => {
      const argument = given[body];
      return [{ status, body: argument ? checker.getTypeAtLocation(argument) : checker.getUndefinedType() }];
    };
    if (ts.isNewExpression(call)) {
      if (prewireName(reader, symbolOf(reader, callee)) !== 'ResponseEntity') return [UNKNOWN];
      return entity(given[1] ? statusIn(reader, given[1]) : 200, 0);
    }
    const target = checker.getResolvedSignature(call)?.declaration;
    if (!target) return [UNKNOWN];
    const name = ts.isPropertyAccessExpression(callee) && prewireName(reader, symbolOf(reader, callee));
    if (!name) return isFinal(reader, callee, target) ? ofFunction(target) : [UNKNOWN];
    if (!ts.isClassDeclaration(target.parent) || target.parent.name?.text !== 'ResponseEntity') return [UNKNOWN];
    // Each of its instance methods returns the entity itself.
    if (!hasModifier(reader, target, ts.ModifierFlags.Static)) return ofExpression(callee.expression);
    const factory = FACTORIES.get(name);
    return factory ? entity(factory.status, factory.body) : entity(given[0] && statusIn(reader, given[0]), 1);
  }

  const entities = ofFunction(method);
  return entities.length > 0 ? entities : [UNKNOWN];
}

function returnedIn({ ts }: Reader, body: TS.Block): TS.Expression[] {
  const returned: TS.Expression[] = [];
  const visit = (node: TS.Node): void => {
    if (ts.isReturnStatement(node) && node.expression) returned.push(node.expression);
    else if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit);
  };
  visit(body);
  return returned;
}

const mayBeEntity = (reader: Reader, type: TS.Type): boolean =>
  unionMembersOf(awaitedOf(reader, type)).some(
    (member) =>
      member.flags & (reader.ts.TypeFlags.Any | reader.ts.TypeFlags.Instantiable) ||
      isBuiltin(reader, member, 'ResponseEntity'),
  );

function statusIn(reader: Reader, argument: TS.Expression): number | undefined {
  const value = ifConstant(() => evaluate(reader, argument));
  return typeof value === 'number' && Number.isInteger(value) && value >= 200 && value <= 599 ? value : undefined;
}

function constantValueOf(reader: Reader, name: TS.Expression): TS.Expression | undefined {
  const { ts } = reader;
  const declaration = symbolOf(reader, name)?.valueDeclaration;
  if (!declaration || !ts.isVariableDeclaration(declaration)) return undefined;
  return ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const ? declaration.initializer : undefined;
}

/** Whether a call of `callee` always runs `target`. */
function isFinal(reader: Reader, callee: TS.Expression, target: TS.Node): boolean {
  const { ts } = reader;
  if (ts.isMethodDeclaration(target))
    return ts.isPrivateIdentifier(target.name) || hasModifier(reader, target, ts.ModifierFlags.Private);
  return symbolOf(reader, callee)?.valueDeclaration === target || constantValueOf(reader, callee) === target;
}
