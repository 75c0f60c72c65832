import type TS from 'typescript';
import { misplacedDecorator } from '../../diagnostics/catalogue.js';
import { kept, locate, perReader, memoized, symbolOf, unwrap, type Reader } from '../reader.js';
import { evaluate, ifConstant, NotConstant, type ParameterScope, type EvaluatedValue } from '../source/evaluate.js';
import { isDecoratorName, prewireName, type DecoratorName } from '../source/vocabulary.js';
import { isAnnotation } from '../source/annotation-declarations.js';

/** One decorator on a declaration, with its arguments. */
export interface DecoratorCall {
  readonly name: string;
  readonly decorator: TS.Decorator;
  readonly arguments: readonly TS.Expression[];
  readonly typeArguments: readonly TS.TypeNode[];
  /** The values of the parameters of the user's own decorator function. */
  readonly scope: ParameterScope;
  /** It is part of a user's own decorator. */
  readonly isComposed: boolean;
}

/** A use of one of Prewire's built-in decorators. */
export interface DecoratorUse extends DecoratorCall {
  readonly name: DecoratorName;
}

/** A use of an annotation, which `symbol` declares. */
export interface AnnotationCall extends DecoratorCall {
  readonly symbol: TS.Symbol;
}

type Expansion = DecoratorUse | AnnotationCall;

export const isAnnotationCall = (call: Expansion): call is AnnotationCall => 'symbol' in call;

/** A call, with the scope in which its arguments are evaluated. */
interface CallSite {
  readonly call: TS.CallExpression | undefined;
  readonly scope: ParameterScope;
}

const runTimeUses = perReader(() => new Set<TS.Node>());

/** Whether a decorator, or the body of its function, has been reported for applying Prewire's at run time. */
export const isReportedAsRunTime = (reader: Reader, node: TS.Node): boolean => runTimeUses(reader).has(node);

/**
 * The built-in decorators and the annotations that a decorator expands to, through aliases, functions and `compose`. Empty for a foreign
 * decorator.
 */
export const expand = kept((reader, decorator: TS.Decorator): Expansion[] => {
  const { ts, report } = reader;
  const underway = new Set<TS.Node>();

  function decoratorUsesIn(
    wrapped: TS.Expression,
    scope: ParameterScope,
    callSite: CallSite = { call: undefined, scope },
  ): Expansion[] {
    const node = unwrap(reader, wrapped);
    if (ts.isCallExpression(node)) return decoratorUsesIn(node.expression, scope, { call: node, scope });
    if (ts.isConditionalExpression(node)) {
      const test = ifConstant(() => Boolean(evaluate(reader, node.condition, scope)));
      return test === undefined ? [] : decoratorUsesIn(test ? node.whenTrue : node.whenFalse, scope, callSite);
    }
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return called(node, scope, callSite);

    const symbol = symbolOf(reader, node);
    const name = prewireName(reader, symbol);
    const { call } = callSite;
    if (name === 'compose') return call?.arguments.flatMap((part) => composed(part, callSite.scope)) ?? [];
    const given = {
      decorator,
      arguments: call?.arguments ?? [],
      typeArguments: call?.typeArguments ?? [],
      scope: callSite.scope,
      isComposed: underway.size > 0,
    };
    if (isDecoratorName(name)) return [{ name, ...given }];
    if (symbol && isAnnotation(reader, symbol)) return [{ name: symbol.name, symbol, ...given }];
    const declaration =
      symbol?.declarations?.find((one) => ts.isFunctionDeclaration(one) && one.body) ?? symbol?.valueDeclaration;
    if (!declaration || underway.has(declaration)) return [];
    underway.add(declaration);
    const found = declared(declaration, scope, callSite);
    underway.delete(declaration);
    return found;
  }

  function declared(declaration: TS.Declaration, scope: ParameterScope, callSite: CallSite): Expansion[] {
    if (ts.isFunctionDeclaration(declaration)) return called(declaration, scope, callSite);
    const value = ts.isExportAssignment(declaration)
      ? declaration.expression
      : (declaration as Partial<TS.VariableDeclaration>).initializer;
    return value ? decoratorUsesIn(value, scope, callSite) : [];
  }

  function composed(part: TS.Expression, scope: ParameterScope): Expansion[] {
    const found = decoratorUsesIn(part, scope);
    if (found.length === 0) report(misplacedDecorator.foreignPart(locate(reader, part), part.getText()));
    return found;
  }

  function called(callee: TS.FunctionLikeDeclaration, outer: ParameterScope, callSite: CallSite): Expansion[] {
    const { body, parameters } = callee;
    const scope = new Map(outer);
    const given = (): EvaluatedValue[] =>
      (callSite.call?.arguments ?? []).flatMap((node) =>
        ts.isSpreadElement(node)
          ? (evaluate(reader, node.expression, callSite.scope) as EvaluatedValue[])
          : [evaluate(reader, node, callSite.scope)],
      );
    for (const [place, parameter] of parameters.entries()) {
      scope.set(parameter, () => {
        const value = parameter.dotDotDotToken ? given().slice(place) : given()[place];
        if (value instanceof NotConstant) throw value;
        return value === undefined && parameter.initializer ? evaluate(reader, parameter.initializer, scope) : value;
      });
    }
    const returned = body && callSite.call && returnedBy(reader, body);
    const found = returned ? decoratorUsesIn(returned, scope) : [];
    if (found.length === 0 && body && mentionsDecorator(reader, body)) {
      runTimeUses(reader).add(decorator).add(body);
      report(
        misplacedDecorator.runTimeUse(locate(reader, decorator), decorator.expression.getText().replace(/\(.*/s, '')),
      );
    }
    return found;
  }

  return decoratorUsesIn(decorator.expression, new Map());
}, arePlain);

/** A composed decorator holds the reader in its scope, and an annotation holds a symbol. */
function arePlain(calls: readonly Expansion[]): boolean {
  return calls.every((call) => !call.isComposed && call.scope.size === 0 && !isAnnotationCall(call));
}

/** What all the decorators of a declaration expand to. */
export function expandAll(reader: Reader, declaration: TS.Node): Expansion[] {
  const modifiers = (declaration as { modifiers?: readonly TS.ModifierLike[] }).modifiers ?? [];
  return modifiers.filter(reader.ts.isDecorator).flatMap((decorator) => expand(reader, decorator));
}

/** The result of a body that does nothing but declare constants and return. */
function returnedBy({ ts }: Reader, body: TS.ConciseBody): TS.Expression | undefined {
  if (!ts.isBlock(body)) return body;
  const last = body.statements.at(-1);
  return last && ts.isReturnStatement(last) && body.statements.slice(0, -1).every(ts.isVariableStatement)
    ? last.expression
    : undefined;
}

const mentionsDecorator = memoized((reader, node: TS.Node): boolean => {
  const { ts } = reader;
  const mentions = (inner: TS.Node): boolean => {
    if (ts.isIdentifier(inner)) {
      const symbol = symbolOf(reader, inner);
      // A foreign decorator may well pass an annotation to `route.annotation`, so only a call of one counts.
      const isCalled = ts.isCallExpression(inner.parent) && inner.parent.expression === inner;
      return isDecoratorName(prewireName(reader, symbol)) || (isCalled && !!symbol && isAnnotation(reader, symbol));
    }
    return !ts.isDecorator(inner) && !ts.isTypeNode(inner) && ts.forEachChild(inner, mentions) === true;
  };
  return mentions(node);
});
