import type { Component } from '../../model/component.js';
import {
  formatsOf,
  takesFields,
  type BodyParameter,
  type ValidatedParameter,
  type ContextSource,
  type HandlerParameter,
  type MessageConverterRef,
  type TextParameter,
} from '../../model/handler.js';
import { sourcesOf } from '../../model/route-beans.js';
import { membersOf, objectsIn, shapesWithin } from '../../model/shape.js';
import { keyOfWanted } from '../../model/types.js';
import type { EmitScope } from '../code/scope.js';
import { call, literal, object, quote } from '../code/syntax.js';
import { decode, decoder } from '../values/decoders.js';
import { isGiven, takesNull } from '../values/presence.js';
import { layoutOf, outputLayoutOf } from './layouts.js';
import { localsOfHandler } from './names.js';

/** The statements that bind parameters, and the resulting expression for each. */
export interface ParameterBinding {
  readonly statements: readonly string[];
  readonly isAsync: boolean;
  argumentsOf(parameters: readonly HandlerParameter[]): string;
}

const READERS: Readonly<Record<TextParameter['source'], readonly [module: string, name: string]>> = {
  path: ['web/binding', 'fromPath'],
  header: ['web/binding', 'fromHeader'],
  matrix: ['web/binding', 'fromMatrix'],
  query: ['web/query', 'fromQuery'],
  cookie: ['web/query', 'fromCookie'],
};

const BODY_READERS = { text: 'fromText', bytes: 'fromBytes', stream: 'fromStream', 'web-stream': 'fromWebStream' };

export function messageConvertersText(scope: EmitScope, messageConverters: readonly MessageConverterRef[]): string {
  const items = messageConverters.flatMap((messageConverter) => {
    const bean = scope.messageConverter(messageConverter);
    return bean
      ? scope.ifActive(bean, `{ mediaType: ${quote(messageConverter.mediaType)}, converter: ${scope.bean(bean)} }`)
      : [];
  });
  return scope.constant('converters', `[${items.join(', ')}]`);
}

/** Resolvers run first, so that a request that they reject learns nothing about validation. The body is bound last. */
export function bindParameters(
  scope: EmitScope,
  parameters: readonly HandlerParameter[],
  consumes: readonly string[],
): ParameterBinding {
  const { module } = scope;
  const locals = localsOfHandler(scope);
  const expressions = new Map<HandlerParameter, string>();
  const statements: string[] = [];

  const resolved = new Map<string, string>();
  for (const parameter of parameters) {
    if (parameter.source !== 'resolver') continue;
    const { name, resolver, absent } = parameter;
    const sources = sourcesOf(scope.plan, parameter)?.map((bean) => bean.name);
    const resolve = call(
      module.runtime('web/adapters', 'resolveArgument'),
      'exchange',
      scope.adapter(keyOfWanted(resolver)),
      quote(name),
      String(!!absent),
      sources !== undefined && literal(sources),
    );
    const text = absent === 'null' ? `(await ${resolve}) ?? null` : `await ${resolve}`;
    if (!resolved.has(text)) {
      resolved.set(text, locals.claim(name));
      statements.push(`const ${resolved.get(text)} = ${text};`);
    }
    expressions.set(parameter, resolved.get(text) as string);
  }

  const validated = parameters
    .filter((parameter) => 'shape' in parameter)
    .sort((a, b) => Number(a.source === 'body') - Number(b.source === 'body'));
  const known = new Map<string, string>();
  if (validated.length > 0) statements.push(`const input = new ${module.runtime('web/binding', 'Input')}();`);
  // These come first, so that the faults which they take out of `input` are their own.
  for (const parameter of validated.filter(({ whenInvalid }) => whenInvalid)) {
    const next = parameters[parameters.indexOf(parameter) + 1] as HandlerParameter;
    const [local, result] = [locals.claim(parameter.name), locals.claim(next.name)];
    statements.push(
      ...bindWithResult(scope, parameter, { local, result, submitted: locals.claim('submitted') }, consumes),
    );
    expressions.set(parameter, local).set(next, result);
  }
  for (const parameter of validated.filter(({ whenInvalid }) => !whenInvalid)) {
    const write = (local: string): string[] =>
      parameter.source === 'body' ? bindBody(scope, parameter, local, consumes) : bindText(scope, parameter, local);
    // A handler and its preconditions often take the same value, whose errors must be listed only once.
    const template = write('').join();
    if (!known.has(template)) {
      known.set(template, locals.claim(parameter.name));
      statements.push(...write(known.get(template) as string));
    }
    expressions.set(parameter, known.get(template) as string);
  }
  if (validated.length > 0) statements.push(`${module.runtime('web/binding', 'check')}(input);`);

  return {
    statements,
    isAsync:
      resolved.size > 0 ||
      validated.some((one) => one.schema ?? (one.source === 'body' && one.as === 'data' && isReadAsync(one, consumes))),
    argumentsOf: (wanted) =>
      wanted.map((one) => expressions.get(one) ?? contextText(scope, one.source as ContextSource)).join(', '),
  };
}

/** Binds a body or a query object, and the `BindingResult` after it. A value with a fault never reaches the handler. */
function bindWithResult(
  scope: EmitScope,
  parameter: BodyParameter | TextParameter,
  { local, submitted, result }: Readonly<Record<'local' | 'submitted' | 'result', string>>,
  consumes: readonly string[],
): string[] {
  const key = parameter.source === 'body' || parameter.key === undefined ? undefined : quote(parameter.key);
  const raw =
    parameter.source === 'body'
      ? awaitedData(scope, parameter, consumes)
      : readNested(scope, parameter, key ? 'fromNestedQuery' : 'fromWholeQuery');
  const takeResult = scope.module.runtime('web/binding-result', 'takeResult');
  return [
    `const ${submitted} = ${raw};`,
    `let ${local} = ${decodedText(scope, parameter, submitted, key)};`,
    `const ${result} = ${takeResult}(input, ${key ? `{ [${key}]: ${submitted} }` : submitted});`,
    `if (${result}.hasErrors()) ${local} = ${parameter.whenInvalid};`,
  ];
}

function contextText({ module }: EmitScope, source: ContextSource): string {
  const adapted = (name: string): string => `${module.runtime('web/adapters', name)}(exchange)`;
  switch (source) {
    case 'exchange':
    case 'error':
      return source;
    case 'request':
    case 'reply':
      return `exchange.${source}`;
    case 'node-request':
      return 'exchange.request.raw';
    case 'node-response':
      return adapted('nodeResponse');
    case 'fetch-request':
      return adapted('fetchRequest');
    case 'signal':
      return adapted('abortSignal');
  }
}

function bindText(scope: EmitScope, parameter: TextParameter, local: string): string[] {
  const { module } = scope;
  const { source, key, shape } = parameter;
  const name = key === undefined ? 'undefined' : quote(key);
  const nested = (reader: string): string => readNested(scope, parameter, reader);
  if (source !== 'query' || !takesFields(shape)) {
    const isList = source === 'query' && membersOf(shape).some(({ kind }) => kind === 'array' || kind === 'tuple');
    const plain = `${module.runtime(...READERS[source])}(input, exchange, ${name})`;
    // A schema decides for itself whether empty text is valid.
    const described = parameter.schema && shape.kind === 'string' ? { kind: shape.kind } : shape;
    const raw = isList ? `${plain} ?? ${nested('fromIndexedQuery')}` : plain;
    return bindValue(scope, parameter, local, { raw, key: name, isThere: () => isGiven(scope, described, local) });
  }
  if (key !== undefined) return bindValue(scope, parameter, local, { raw: nested('fromNestedQuery'), key: name });
  const names =
    shape.kind === 'object' && !shape.definition.rest && literal(shape.definition.fields.map((field) => field.name));
  const isThere = (): string => call(module.runtime('web/nested-query', 'hasAny'), local, names);
  return bindValue(scope, parameter, local, { raw: nested('fromWholeQuery'), isThere });
}

const readNested = (scope: EmitScope, parameter: TextParameter, reader: string): string =>
  call(
    scope.module.runtime('web/nested-query', reader),
    'input',
    'exchange',
    layoutOf(scope, parameter),
    parameter.key !== undefined && quote(parameter.key),
  );

function bindBody(scope: EmitScope, parameter: BodyParameter, local: string, consumes: readonly string[]): string[] {
  const { module } = scope;
  const { as, absent } = parameter;
  if (as !== 'data') {
    const raw = `${module.runtime('web/typed-body', BODY_READERS[as])}(input, exchange)`;
    if (as === 'text') return bindValue(scope, parameter, local, { raw });
    return [`const ${local} = ${raw}${absent === 'undefined' ? '' : ` ?? ${absent ?? 'input.missing(undefined)'}`};`];
  }
  const raw = awaitedData(scope, parameter, consumes);
  const known =
    !parameter.schema &&
    isPreviewed(parameter, consumes) &&
    `exchange.preview?.decodedBy(${decoder(scope, parameter.shape, parameter.name)}, ${local})`;
  return bindValue(scope, parameter, local, {
    raw,
    known,
    ...(absent === 'null' && { isThere: () => `${local} != null` }),
  });
}

const awaitedData = (scope: EmitScope, parameter: BodyParameter, consumes: readonly string[]): string =>
  (isReadAsync(parameter, consumes) ? 'await ' : '') + readData(scope, parameter, consumes);

/** An upload has yet to be received, and a converter may be async. */
const isReadAsync = (parameter: BodyParameter, consumes: readonly string[]): boolean =>
  parameter.messageConverters.length > 0 || formatsOf(parameter, consumes).multipart;

const coerces = ({ shape, schema }: BodyParameter): boolean =>
  !schema && [...shapesWithin(shape)].some(({ rules }) => rules?.coerce);

const isPreviewed = (parameter: BodyParameter, consumes: readonly string[]): boolean =>
  formatsOf(parameter, consumes).form || isReadAsync(parameter, consumes) || coerces(parameter);

/** The call that returns a body's undecoded data. */
function readData(scope: EmitScope, parameter: BodyParameter, consumes: readonly string[]): string {
  const { module } = scope;
  const { form, multipart } = formatsOf(parameter, consumes);
  const formats = object([
    form && `form: ${module.runtime('web/form', 'readForm')}`,
    multipart && 'multipart: true',
    (form || multipart) && `layout: ${layoutOf(scope, parameter)}`,
    parameter.messageConverters.length > 0 &&
      `converters: ${messageConvertersText(scope, parameter.messageConverters)}`,
  ]);
  const reader = multipart
    ? module.runtime('fastify/multipart', 'fromMultipart')
    : module.runtime('web/typed-body', 'fromBody');
  const words = `formats of ${objectsIn(parameter.shape)[0]?.name ?? parameter.name}`;
  return call(reader, 'input', 'exchange', formats !== '{}' && scope.constant(words, formats));
}

/**
 * The route's `preview`, which shows guards the body as the handler will get it; `undefined` if that is always the JSON
 * as sent. `guards` are the route's interceptors and resolvers. A Standard Schema is async, and so is not applied.
 */
export function previewOf(
  scope: EmitScope,
  parameter: BodyParameter,
  consumes: readonly string[],
  guards: readonly Component[],
): string | undefined {
  const { shape, schema, name } = parameter;
  if (!isPreviewed(parameter, consumes)) return undefined;
  const isAsync = isReadAsync(parameter, consumes);
  const readers = guards
    .filter(({ readsBody }) => isAsync && readsBody)
    .map((bean) => scope.ifActive(bean, scope.bean(bean)));
  const settings = object([
    `read: (input, exchange) => ${readData(scope, parameter, consumes)}`,
    !schema && `decode: ${decoder(scope, shape, name)}`,
    coerces(parameter) && 'coercesJson: true',
    readers.length > 0 && `readers: [${readers.join(', ')}]`,
  ]);
  const previewing = call(scope.module.runtime('web/body-preview', 'previewing'), settings);
  return scope.constant(`preview ${objectsIn(shape)[0]?.name ?? 'body'}`, previewing);
}

/** The expressions for a value that is still to be decoded. */
interface Undecoded {
  readonly raw: string;
  /** Its name in an error. */
  readonly key?: string;
  /** The test for whether an optional value was sent. It is a function because emitting the test may add an import. */
  readonly isThere?: () => string;
  /** The decoded value, if the preview has decoded it already. */
  readonly known?: string | false;
}

function decodedText(scope: EmitScope, parameter: ValidatedParameter, from: string, key = 'undefined'): string {
  const { name, shape, schema } = parameter;
  if (!schema) return decode(scope, shape, { value: from, key, words: name });
  const validated = scope.module.runtime('values/standard-schema', 'validated');
  return call(`await ${validated}`, 'input', from, key, scope.module.value(schema), outputLayoutOf(scope, parameter));
}

function bindValue(scope: EmitScope, parameter: ValidatedParameter, local: string, value: Undecoded): string[] {
  const { name, shape, absent } = parameter;
  const { raw, known, key, isThere = () => `${local} !== undefined` } = value;
  const decoded = (from: string): string =>
    known ? `${known} ?? ${decoder(scope, shape, name)}(input, ${from})` : decodedText(scope, parameter, from, key);
  // Without a test for null, the value is used only once, and needs no variable.
  if (!absent && !known && !takesNull(shape)) return [`const ${local} = ${decoded(raw)};`];
  return [
    `let ${local} = ${raw};`,
    `${local} = ${absent ? `${isThere()} ? ${decoded(local)} : ${absent}` : decoded(local)};`,
  ];
}
