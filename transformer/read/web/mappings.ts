import type TS from 'typescript';
import { toSettings, type CorsSettings } from '../../../runtime/mapping/cors-rule.js';
import { BUILT_IN_CONDITIONS, builtInConditions } from '../../../runtime/mapping/fields.js';
import { invalidMapping } from '../../diagnostics/catalogue.js';
import { either } from '../../diagnostics/diagnostic.js';
import type { DeclaredCondition, DeclaredMapping, WebAttributes } from '../../model/controller.js';
import { keyOfWanted } from '../../model/types.js';
import { decoratorUsesOf, findDecoratorUse, type DecoratorUse } from '../decorators/decorator-uses.js';
import { argumentOf, Unreadable, type DecoratorArgument } from '../decorators/arguments.js';
import { wantedType } from '../types/declared-types.js';
import { locate, type Reader } from '../reader.js';
import { MAPPINGS } from '../source/vocabulary.js';

const HTTP_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'TRACE'];

/**
 * The web attributes of a class or a method. Each decorator is taken from the first of `declarations` that has it.
 * @throws Unreadable
 */
export function readWebAttributes(reader: Reader, declarations: readonly TS.Node[]): WebAttributes {
  const mapping = findDecoratorUse(reader, declarations, ...MAPPINGS);
  const cors = findDecoratorUse(reader, declarations, 'CrossOrigin');
  const status = findDecoratorUse(reader, declarations, 'ResponseStatus');
  const bodyLimit = findDecoratorUse(reader, declarations, 'BodyLimit');
  return {
    mapping: mapping && mapping.name !== 'DefaultHandler' ? readMapping(reader, mapping) : undefined,
    conditions: readConditions(reader, declarations),
    cors: cors && {
      location: locate(reader, cors.decorator),
      settings: readCors(argumentOf(reader, cors).options(CORS_KEYS)),
    },
    status: status && argumentOf(reader, status).integer(200, 599),
    bodyLimit: bodyLimit && argumentOf(reader, bodyLimit).integer(0),
    tags: readTags(reader, declarations),
  };
}

/** Those of the most specific declaration that has any. */
function readTags(reader: Reader, declarations: readonly TS.Node[]): string[] {
  const holder = declarations.find((declaration) => findDecoratorUse(reader, [declaration], 'ApiTags'));
  return (holder ? decoratorUsesOf(reader, holder) : [])
    .filter(({ name }) => name === 'ApiTags')
    .flatMap((use) => use.arguments.map((_, index) => argumentOf(reader, use, index)))
    .map((argument) => argument.string()?.trim() || argument.reject('a name that is not blank'));
}

function readMapping(reader: Reader, decoratorUse: DecoratorUse): DeclaredMapping {
  const verb =
    decoratorUse.name === 'RequestMapping' ? undefined : decoratorUse.name.replace('Mapping', '').toUpperCase();
  const argument = argumentOf(reader, decoratorUse);
  const keys = ['path', ...BUILT_IN_CONDITIONS, 'name', ...(verb ? [] : (['method'] as const))] as const;
  const options = argument.options(keys, 'path');
  return {
    location: argument.location,
    name: options.name.string(),
    paths: options.path.strings() ?? [],
    methods: verb ? [verb] : readMethods(options.method),
    ...builtInConditions((key) => options[key].strings() ?? []),
  };
}

function readMethods(argument: DecoratorArgument): string[] {
  const methods = argument.strings() ?? [];
  const unknown = methods.find((method) => !HTTP_METHODS.includes(method));
  if (unknown === undefined) return methods;
  throw new Unreadable(invalidMapping.syntax(argument.location, 'method', unknown, `Use ${either(HTTP_METHODS)}.`));
}

/** One for each matcher, from the most specific declaration that names it. */
function readConditions(reader: Reader, declarations: readonly TS.Node[]): DeclaredCondition[] {
  const conditions = new Map<string, DeclaredCondition>();
  for (const decoratorUse of declarations.flatMap((declaration) => decoratorUsesOf(reader, declaration))) {
    if (decoratorUse.name !== 'RequestCondition') continue;
    const argument = argumentOf(reader, decoratorUse);
    const matcher = wantedType(reader, reader.checker.getDeclaredTypeOfSymbol(argument.class()));
    const value = argumentOf(reader, decoratorUse, 1).constant();
    if (!conditions.has(keyOfWanted(matcher)))
      conditions.set(keyOfWanted(matcher), { location: argument.location, matcher, value });
  }
  return [...conditions.values()];
}

export const CORS_KEYS = [
  'origins',
  'methods',
  'allowedHeaders',
  'exposedHeaders',
  'allowCredentials',
  'maxAge',
] as const;

export function readCors(options: Record<(typeof CORS_KEYS)[number], DecoratorArgument>): CorsSettings {
  return toSettings({
    origins: options.origins.strings(),
    methods: options.methods.strings(),
    allowedHeaders: options.allowedHeaders.strings(),
    exposedHeaders: options.exposedHeaders.strings(),
    allowCredentials: options.allowCredentials.boolean(),
    maxAge: options.maxAge.integer(0),
  });
}
