// The status and the media type that the code of an exception handler gives its response.
import type TS from 'typescript';
import { formatMediaType, isConcrete, parseMediaType } from '../../../runtime/mapping/media-type.js';
import type { AnsweredStatus, ErrorAnswer, ErrorTest } from '../../model/routine.js';
import { symbolOf, unwrap, type Reader } from '../reader.js';
import { prewireName } from '../source/vocabulary.js';
import { builtinName } from '../types/builtins.js';
import { caughtError } from './caught-errors.js';
import { argumentsOf, bind, NO_ARGUMENTS, valuesOf, type Arguments } from './constants.js';
import { functionIn, functionOf, initializerOf, isVisible } from './functions.js';
import { rethrowsOf } from './rethrows.js';

/** What a parameter stands for: the error itself, or a status. */
type Meanings = ReadonlyMap<TS.Node, 'error' | readonly AnsweredStatus[]>;

/** A function that the handler calls, or the handler itself. */
interface Frame {
  readonly meanings: Meanings;
  readonly bound: Arguments;
  readonly callers: readonly TS.Node[];
  /** What must hold of the error for it to be called. */
  readonly when: readonly ErrorTest[];
}

const NAMED_STATUSES: Readonly<Record<string, number>> = { ok: 200, created: 201, noContent: 204, notFound: 404 };

/** `place` is that of the parameter that takes the error. The functions that the handler calls are read too. */
export function readErrorAnswer(reader: Reader, method: TS.Node, place: number, returns: boolean): ErrorAnswer {
  const { ts } = reader;
  const statuses: AnsweredStatus[] = [];
  const mediaTypes = new Set<string>();
  const declarationOf = (node: TS.Node): TS.Node | undefined => symbolOf(reader, node)?.valueDeclaration;
  /** The build does not know where the class of a package is thrown. */
  const isKnown = (type: TS.Symbol): boolean =>
    prewireName(reader, type) !== undefined || (!!type.valueDeclaration && isVisible(reader, type.valueDeclaration));

  function readFunction(owner: TS.FunctionLikeDeclaration, { meanings, bound, callers, when }: Frame): void {
    const parameter = owner.parameters.find((one) => meanings.get(one) === 'error');
    const caught = parameter && caughtError(reader, parameter, owner, isKnown);
    const conditionsAt = (node: TS.Node): ErrorTest[] => [
      ...when,
      ...(caught && ts.findAncestor(node, (one) => one === owner) ? caught.conditionsAt(node) : []),
    ];
    const isError = (node: TS.Expression | undefined): boolean => {
      const declaration = node && declarationOf(unwrap(reader, node));
      return declaration !== undefined && meanings.get(declaration) === 'error';
    };

    function statusesOf(expression: TS.Expression | undefined, depth = 0): readonly AnsweredStatus[] {
      if (!expression || depth > 8) return [{ status: undefined, when }];
      const node = unwrap(reader, expression);
      const here = (status: AnsweredStatus['status']): AnsweredStatus => ({ status, when: conditionsAt(node) });
      if (ts.isConditionalExpression(node))
        return [node.whenTrue, node.whenFalse].flatMap((one) => statusesOf(one, depth + 1));
      if (ts.isPropertyAccessExpression(node) && isError(node.expression)) return [here(node.name.text)];
      const declaration = ts.isIdentifier(node) ? declarationOf(node) : undefined;
      const meaning = declaration && meanings.get(declaration);
      if (meaning && meaning !== 'error') return meaning;
      if (declaration && ts.isBindingElement(declaration)) {
        const holder = declaration.parent.parent;
        if (meanings.get(holder) === 'error' || isError(initializerOf(reader, holder)))
          return [here((declaration.propertyName ?? declaration.name).getText())];
      }
      const isConst = declaration && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
      const value = isConst ? initializerOf(reader, declaration) : undefined;
      if (value) return statusesOf(value, depth + 1);
      const numbers = valuesOf(reader, node, bound).filter((one) => typeof one === 'number');
      return (numbers.length > 0 ? numbers : [undefined]).map(here);
    }

    function noteHeader(name: unknown, value: TS.Expression | undefined): void {
      if (!value || String(name).toLowerCase() !== 'content-type') return;
      for (const text of valuesOf(reader, value, bound)) {
        const media = parseMediaType(String(text).replace(/;.*/s, ''));
        if (media && isConcrete(media)) mediaTypes.add(formatMediaType(media));
      }
    }

    function noteHeaders(expression: TS.Expression | undefined): void {
      const node = expression && unwrap(reader, expression);
      const declaration = node && ts.isIdentifier(node) ? declarationOf(node) : undefined;
      const headers = declaration ? initializerOf(reader, declaration) : node;
      if (!headers || !ts.isObjectLiteralExpression(headers)) return;
      for (const { name, initializer } of headers.properties.filter(ts.isPropertyAssignment))
        noteHeader('text' in name && name.text, initializer);
    }

    function readCall(call: TS.CallExpression | TS.NewExpression): void {
      const { expression } = call;
      const list = call.arguments ?? [];
      const [first, second, third] = list;
      const add = (found: readonly AnsweredStatus[]): void => {
        for (const one of found) statuses.push({ status: one.status, when: [...one.when, ...conditionsAt(call)] });
      };
      const name = builtinName(reader, symbolOf(reader, expression));
      const isOfEntity =
        ts.isPropertyAccessExpression(expression) &&
        builtinName(reader, symbolOf(reader, expression.expression)) === 'ResponseEntity';
      if (name === 'ResponseEntity') {
        add(second ? statusesOf(second) : [{ status: 200, when }]);
        noteHeaders(third);
      } else if (name === 'status' || name === 'code') add(statusesOf(first));
      else if (name === 'header') noteHeader(first && valuesOf(reader, first, bound)[0], second);
      else if (name === 'headers') noteHeaders(first);
      else if (name === 'type') noteHeader('content-type', first);
      else if (name && isOfEntity) add([{ status: NAMED_STATUSES[name], when }]);
      const callee = name ? undefined : functionOf(reader, expression);
      if (!callee || !isVisible(reader, callee) || callers.includes(callee) || callers.length > 3) return;
      const passed = callee.parameters.map((taker, index) => {
        const argument = list[index] ?? taker.initializer;
        return [taker, isError(argument) ? 'error' : statusesOf(argument)] as const;
      });
      readFunction(callee, {
        meanings: new Map(passed),
        bound: bind(reader, callee, argumentsOf(reader, list, bound)),
        callers: [...callers, callee],
        when: conditionsAt(call),
      });
    }

    const pending: TS.Node[] = owner.body ? [owner.body] : [];
    for (const node of pending) {
      if (ts.isCallExpression(node) || ts.isNewExpression(node)) readCall(node);
      ts.forEachChild(node, (child) => void pending.push(child));
    }
  }

  const handler = functionIn(reader, method);
  const error = handler?.parameters[place];
  if (handler)
    readFunction(handler, {
      meanings: new Map(error ? [[error, 'error']] : []),
      bound: NO_ARGUMENTS,
      callers: [handler],
      when: [],
    });
  return { statuses, mediaTypes: [...mediaTypes], rethrows: rethrowsOf(reader, error, handler?.body), returns };
}
