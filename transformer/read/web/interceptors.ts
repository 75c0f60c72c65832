import type TS from 'typescript';
import { invalidArgument } from '../../diagnostics/catalogue.js';
import type { AnnotationType } from '../../model/annotation.js';
import type { InterceptorDeclaration } from '../../model/controller.js';
import type { Constant } from '../../model/source.js';
import { annotationIn } from '../annotations/definitions.js';
import { argumentOf, Unreadable, type DecoratorArgument } from '../decorators/arguments.js';
import { findDecoratorUse } from '../decorators/decorator-uses.js';
import type { Reader } from '../reader.js';
import { isRecord } from '../source/evaluate.js';
import { instanceType } from '../types/declared-types.js';
import { SCHEME_NAME } from './security-schemes.js';

/** @throws Unreadable */
export function readInterceptor(
  reader: Reader,
  declaration: TS.ClassLikeDeclaration,
): InterceptorDeclaration | undefined {
  const decoratorUse = findDecoratorUse(reader, [declaration], 'Interceptor');
  if (!decoratorUse) return undefined;
  const argument = argumentOf(reader, decoratorUse);
  const options = argument.options(['include', 'exclude', 'on', 'unless', 'beforeBody', 'access', 'openapi']);
  const annotations = (option: DecoratorArgument): AnnotationType[] =>
    (option.list() ?? []).map((entry) => annotationIn(reader, entry).type);
  if (options.on.list()?.length === 0) options.on.reject('at least one annotation');
  const { security, responses } = options.openapi.options(['security', 'responses']);
  return {
    location: argument.location,
    include: options.include.strings() ?? [],
    exclude: options.exclude.strings() ?? [],
    on: annotations(options.on),
    unless: annotations(options.unless),
    beforeBody: options.beforeBody.boolean() ?? false,
    access: options.access.string(),
    securitySchemes: entriesOf(security, SCHEME_NAME.pattern, SCHEME_NAME.text),
    responses: new Map(
      [...entriesOf(responses, /^[45]\d\d$/, 'a status from 400 to 599')].map(([status, description]) => [
        status,
        typeof description === 'string' ? description : responses.reject('a description for each status'),
      ]),
    ),
    hasPreHandle: instanceType(reader, declaration).getProperty('preHandle') !== undefined,
  };
}

function entriesOf(argument: DecoratorArgument, keys: RegExp, expectedKey: string): Map<string, Constant> {
  if (argument.value === undefined) return new Map();
  if (!isRecord(argument.value)) argument.reject('an object');
  const entries = Object.entries(argument.constant() as Record<string, Constant>);
  const [badKey] = entries.find(([key]) => !keys.test(key)) ?? [];
  if (badKey === undefined) return new Map(entries);
  throw new Unreadable(
    invalidArgument.wrong(argument.location, `The key '${badKey}' in ${argument.subject}`, expectedKey),
  );
}
