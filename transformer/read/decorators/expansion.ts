import type TS from 'typescript';
import { misplacedDecorator } from '../../diagnostics/catalogue.js';
import { locate, perReading, remembered, symbolOf, unwrap, type Reader } from '../reader.js';
import { evaluate, ifConstant, NotConstant, type Scope, type Value } from '../source/evaluate.js';
import { isDecoratorName, prewireName, type DecoratorName } from '../source/vocabulary.js';

/** One of Prewire's decorators on a declaration. */
export interface Annotation {
  readonly name: DecoratorName;
  readonly decorator: TS.Decorator;
  readonly arguments: readonly TS.Expression[];
  readonly typeArguments: readonly TS.TypeNode[];
  /** What the parameters of the user's own decorator stand for. */
  readonly scope: Scope;
  /** It is part of a user's own decorator. */
  readonly isComposed: boolean;
}

/** A call, with the scope in which its arguments are read. */
interface Use {
  readonly call: TS.CallExpression | undefined;
  readonly scope: Scope;
}

const runTimeUses = perReading(() => new Set<TS.Node>());

/** Whether a decorator, or the body of its function, has been reported for applying Prewire's at run time. */
export const isReportedAsRunTime = (reader: Reader, node: TS.Node): boolean => runTimeUses(reader).has(node);

/** What a decorator says to Prewire, through users' aliases, functions and `compose`; nothing if it is someone else's. */
export const expand = remembered((reader, decorator: TS.Decorator): Annotation[] => {
  const { ts, report } = reader;
  const underway = new Set<TS.Node>();

  function annotationsIn(wrapped: TS.Expression, scope: Scope, use: Use = { call: undefined, scope }): Annotation[] {
    const node = unwrap(reader, wrapped);
    if (ts.isCallExpression(node)) return annotationsIn(node.expression, scope, { call: node, scope });
    if (ts.isConditionalExpression(node)) {
      const test = ifConstant(() => Boolean(evaluate(reader, node.condition, scope)));
      return test === undefined ? [] : annotationsIn(test ? node.whenTrue : node.whenFalse, scope, use);
    }
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return called(node, scope, use);

    const symbol = symbolOf(reader, node);
    const name = prewireName(reader, symbol);
    const { call } = use;
    if (name === 'compose') return call?.arguments.flatMap((part) => composed(part, use.scope)) ?? [];
    if (isDecoratorName(name)) {
      const given = { arguments: call?.arguments ?? [], typeArguments: call?.typeArguments ?? [] };
      return [{ name, decorator, ...given, scope: use.scope, isComposed: underway.size > 0 }];
    }
    const declaration =
      symbol?.declarations?.find((one) => ts.isFunctionDeclaration(one) && one.body) ?? symbol?.valueDeclaration;
    if (!declaration || underway.has(declaration)) return [];
    underway.add(declaration);
    const found = declared(declaration, scope, use);
    underway.delete(declaration);
    return found;
  }

  function declared(declaration: TS.Declaration, scope: Scope, use: Use): Annotation[] {
    if (ts.isFunctionDeclaration(declaration)) return called(declaration, scope, use);
    const value = ts.isExportAssignment(declaration)
      ? declaration.expression
      : (declaration as Partial<TS.VariableDeclaration>).initializer;
    return value ? annotationsIn(value, scope, use) : [];
  }

  function composed(part: TS.Expression, scope: Scope): Annotation[] {
    const found = annotationsIn(part, scope);
    if (found.length === 0) report(misplacedDecorator.foreignPart(locate(reader, part), part.getText()));
    return found;
  }

  function called(callee: TS.FunctionLikeDeclaration, outer: Scope, use: Use): Annotation[] {
    const { body, parameters } = callee;
    const scope = new Map(outer);
    const given = (): Value[] =>
      (use.call?.arguments ?? []).flatMap((node) =>
        ts.isSpreadElement(node)
          ? (evaluate(reader, node.expression, use.scope) as Value[])
          : [evaluate(reader, node, use.scope)],
      );
    for (const [place, parameter] of parameters.entries()) {
      scope.set(parameter, () => {
        const value = parameter.dotDotDotToken ? given().slice(place) : given()[place];
        if (value instanceof NotConstant) throw value;
        return value === undefined && parameter.initializer ? evaluate(reader, parameter.initializer, scope) : value;
      });
    }
    const returned = body && use.call && returnedBy(reader, body);
    const found = returned ? annotationsIn(returned, scope) : [];
    if (found.length === 0 && body && mentionsDecorator(reader, body)) {
      runTimeUses(reader).add(decorator).add(body);
      report(
        misplacedDecorator.runTimeUse(locate(reader, decorator), decorator.expression.getText().replace(/\(.*/s, '')),
      );
    }
    return found;
  }

  return annotationsIn(decorator.expression, new Map());
});

/** The result of a body that does nothing but declare constants and return. */
function returnedBy({ ts }: Reader, body: TS.ConciseBody): TS.Expression | undefined {
  if (!ts.isBlock(body)) return body;
  const last = body.statements.at(-1);
  return last && ts.isReturnStatement(last) && body.statements.slice(0, -1).every(ts.isVariableStatement)
    ? last.expression
    : undefined;
}

const mentionsDecorator = remembered((reader, node: TS.Node): boolean => {
  const { ts } = reader;
  const mentions = (inner: TS.Node): boolean => {
    if (ts.isIdentifier(inner)) return isDecoratorName(prewireName(reader, symbolOf(reader, inner)));
    return !ts.isDecorator(inner) && !ts.isTypeNode(inner) && ts.forEachChild(inner, mentions) === true;
  };
  return mentions(node);
});
