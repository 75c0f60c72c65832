import type TS from 'typescript';
import { invalidArgument } from '../../diagnostics/catalogue.js';
import { didYouMean } from '../../../runtime/values/suggestion.js';
import type { Handler } from '../../model/controller.js';
import type { HandlerMethod } from '../../model/handler.js';
import { findDecoratorUse } from '../decorators/decorator-uses.js';
import { argumentOf, Unreadable } from '../decorators/arguments.js';
import type { Reader } from '../reader.js';
import { apiDocIn } from '../shapes/api-doc.js';
import { MAPPINGS } from '../source/vocabulary.js';
import { isBuiltin } from '../types/builtins.js';
import { docOf } from '../types/comments.js';
import { awaitedOf } from '../types/declared-types.js';
import { reportPreemptedResults } from './binding-results.js';
import { readHandlerMethod, readResultTypes, signatureOf, type ClassMember } from './handler-methods.js';
import { readWebAttributes } from './mappings.js';

/** @throws Unreadable */
export function readHandler(reader: Reader, member: ClassMember, siblings: ReadonlyMap<string, ClassMember>): Handler {
  const { declarations } = member;
  const handlerMethod = readHandlerMethod(reader, member);
  const preconditions = readPreconditions(reader, member, siblings);
  if (preconditions) reportPreemptedResults(reader, handlerMethod, preconditions);
  const docs = declarations.map((declaration) => docOf(reader, declaration));
  return {
    isDefault: findDecoratorUse(reader, declarations, ...MAPPINGS)?.name === 'DefaultHandler',
    ...readWebAttributes(reader, declarations),
    ...handlerMethod,
    resultTypes: readResultTypes(reader, member, handlerMethod),
    preconditions,
    apiDoc: apiDocIn(docs),
    returns: docs.flatMap(({ tags }) => tags).find(({ name }) => name === 'returns' || name === 'return')?.text,
  };
}

function readPreconditions(
  reader: Reader,
  { declarations }: ClassMember,
  siblings: ReadonlyMap<string, ClassMember>,
): HandlerMethod | undefined {
  const decoratorUse = findDecoratorUse(reader, declarations, 'Preconditions');
  if (!decoratorUse) return undefined;
  const argument = argumentOf(reader, decoratorUse);
  const name = argument.string() ?? '';
  const member = siblings.get(name);
  if (!member)
    throw new Unreadable(invalidArgument.noSuchMethod(argument.location, name, didYouMean(name, siblings.keys())));
  if (!areValidators(reader, signatureOf(reader, member).getReturnType())) {
    argument.reject('the name of a method that returns { etag: string }, { lastModified: Date } or both');
  }
  return readHandlerMethod(reader, member);
}

function areValidators(reader: Reader, returned: TS.Type): boolean {
  const { checker } = reader;
  const validators = checker.getNonNullableType(awaitedOf(reader, returned));
  const [etag, lastModified] = ['etag', 'lastModified'].map((name) => {
    const field = validators.getProperty(name);
    return field && checker.getNonNullableType(checker.getTypeOfSymbol(field));
  });
  if (etag && !checker.isTypeAssignableTo(etag, checker.getStringType())) return false;
  return lastModified ? isBuiltin(reader, lastModified, 'Date') : etag !== undefined;
}
