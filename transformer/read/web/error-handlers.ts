import type TS from 'typescript';
import { invalidArgument } from '../../diagnostics/catalogue.js';
import type { ErrorClass, ErrorHandler } from '../../model/handler.js';
import type { Location } from '../../model/source.js';
import { findDecoratorUse, type DecoratorUse } from '../decorators/decorator-uses.js';
import { argumentOf, attempt, Unreadable } from '../decorators/arguments.js';
import { readErrorAnswer } from '../errors/error-answers.js';
import { errorOf } from '../errors/thrown-errors.js';
import { locate, type Reader } from '../reader.js';
import { referenceTo } from '../source/references.js';
import { docOf } from '../types/comments.js';
import { awaitedOf, unionMembersOf } from '../types/declared-types.js';
import {
  instanceMembersOf,
  readHandlerMethod,
  readResultTypes,
  signatureOf,
  type Lineage,
  type ClassMember,
} from './handler-methods.js';

/** The `@ExceptionHandler` methods of a class, its own and inherited. */
export function readErrorHandlers(reader: Reader, lineage: Lineage, label: string): ErrorHandler[] {
  const declarations = lineage.flatMap(({ members }) => members);
  if (!findDecoratorUse(reader, declarations, 'ExceptionHandler')) return [];
  return [...instanceMembersOf(reader, lineage, label).values()].flatMap((member) => {
    const decoratorUse = findDecoratorUse(reader, member.declarations, 'ExceptionHandler');
    return (decoratorUse && attempt(reader, () => readErrorHandler(reader, member, decoratorUse))) ?? [];
  });
}

function readErrorHandler(reader: Reader, member: ClassMember, decoratorUse: DecoratorUse): ErrorHandler {
  const { checker } = reader;
  const handlerMethod = readHandlerMethod(reader, member, true);
  const at = locate(reader, decoratorUse.decorator);
  const place = handlerMethod.parameters.findIndex(({ source }) => source === 'error');
  const parameter = signatureOf(reader, member).parameters[place];
  const taken = parameter && checker.getTypeOfSymbol(parameter);

  const named = decoratorUse.arguments.map((_, index) => argumentOf(reader, decoratorUse, index).class());
  const symbols = named.length > 0 || !taken ? named : unionMembersOf(taken).flatMap((type) => type.getSymbol() ?? []);
  if (symbols.length === 0) throw new Unreadable(invalidArgument.noErrorClass(at, member.label));
  const typeOnly = symbols.find(({ flags }) => !(flags & reader.ts.SymbolFlags.Value));
  if (typeOnly) throw new Unreadable(invalidArgument.typeOnlyError(at, member.label, typeOnly.name));
  const misfit =
    taken && named.find((symbol) => !checker.isTypeAssignableTo(checker.getDeclaredTypeOfSymbol(symbol), taken));
  if (misfit)
    throw new Unreadable(invalidArgument.wrongErrorType(at, member.label, misfit.name, checker.typeToString(taken)));

  // A controller's own `@ResponseStatus` is for its successful responses.
  const holders = findDecoratorUse(reader, member.lineage, 'ControllerAdvice') ? member.lineage : [];
  const status = findDecoratorUse(reader, [...member.declarations, ...holders], 'ResponseStatus');
  const returned = awaitedOf(reader, signatureOf(reader, member).getReturnType());
  const method = member.declarations[0] as TS.Node;
  return {
    answer: readErrorAnswer(reader, method, place, !(returned.flags & reader.ts.TypeFlags.Never)),
    description: docOf(reader, method).tags.find(({ name }) => name === 'returns' || name === 'return')?.text,
    ...handlerMethod,
    classes: symbols.map((symbol) => errorClass(reader, symbol, at)),
    resultTypes: readResultTypes(reader, member, handlerMethod),
    status: status && argumentOf(reader, status).integer(200, 599),
  };
}

function errorClass(reader: Reader, symbol: TS.Symbol, at: Location): ErrorClass {
  const reference = referenceTo(reader, symbol);
  if (!reference) throw new Unreadable(invalidArgument.unreachableClass(at, symbol.name));
  const example = errorOf(reader, symbol, undefined);
  return { reference, lineage: example.lineage, example };
}
