import type TS from 'typescript';
import { unboundParameter, unsupportedType } from '../../diagnostics/catalogue.js';
import {
  takesFields,
  type BodyParameter,
  type ValidatedParameter,
  type ContextSource,
  type HandlerParameter,
  type TextSource,
} from '../../model/handler.js';
import { childrenOf, membersOf, type Shape } from '../../model/shape.js';
import type { Reference } from '../../model/source.js';
import { messageConvertersFor, valueSourceOf } from '../beans/extensions.js';
import { subtypeResolverOf } from '../beans/subtype-resolvers.js';
import { Unreadable } from '../decorators/arguments.js';
import { nameOfDecorator } from '../idle/origins.js';
import { reportSchemasNotRun } from '../idle/schemas.js';
import { locate, symbolOf, type Reader } from '../reader.js';
import { readShape } from '../shapes/index.js';
import { apiDocIn } from '../shapes/api-doc.js';
import { argumentsOf, UNWRITTEN, type TypeSyntax } from '../shapes/type-syntax.js';
import { primitiveOf } from '../shapes/scalars.js';
import { hintFor, type ShapeContext } from '../shapes/shape-context.js';
import type { StrictTypes } from '../shapes/strict-types.js';
import { reportUnchecked } from '../shapes/value-constraints.js';
import { parameterSyntax } from '../shapes/written.js';
import { referenceTo } from '../source/references.js';
import { builtinName, isBuiltin } from '../types/builtins.js';
import type { Doc } from '../types/comments.js';
import { unionMembersOf } from '../types/declared-types.js';
import { follow, markersIn, nameIn, referredBy, TRANSPARENT, type Marker } from '../types/markers.js';
import { defaultOf, type Parameter } from '../types/parameters.js';

export const SOURCES = new Map<string, TextSource | 'body'>([
  ['PathVariable', 'path'],
  ['RequestParam', 'query'],
  ['RequestHeader', 'header'],
  ['CookieValue', 'cookie'],
  ['MatrixVariable', 'matrix'],
  ['RequestBody', 'body'],
]);

const CONTEXT: readonly (readonly [type: string, source: ContextSource])[] = [
  ['Exchange', 'exchange'],
  ['FastifyRequest', 'request'],
  ['FastifyReply', 'reply'],
  ['IncomingMessage', 'node-request'],
  ['ServerResponse', 'node-response'],
  ['Request', 'fetch-request'],
  ['AbortSignal', 'signal'],
];

/** The method that a parameter belongs to. */
export interface MethodContext {
  /** `Class.method`. */
  readonly label: string;
  readonly takesError: boolean;
  /** The parameter's type, in a project without `strictNullChecks`. */
  readonly strict?: StrictTypes | undefined;
}

/**
 * Determines where a parameter's value comes from; `undefined` if nothing indicates that.
 * @throws Unreadable
 */
export function bindParameter(
  reader: Reader,
  parameter: Parameter,
  docs: readonly Doc[],
  method: MethodContext,
): HandlerParameter | undefined {
  const { ts } = reader;
  const { name = 'argument', location, type, absent } = parameter;
  const named = { name, location, absent };
  const markers = parameter.markers.filter((marker) => SOURCES.has(marker.name));
  const kinds = [...new Set(markers.map((marker) => marker.name))];
  if (kinds.length > 1) throw new Unreadable(unboundParameter.twoSources(location, name, kinds));
  if (markers[0] && parameter.isRest) throw new Unreadable(unboundParameter.rest(location, name));
  if (markers[0]) return bindMarked(reader, parameter, markers[0], docs, method);

  if (isBuiltin(reader, type, 'BindingResult')) return { ...named, source: 'binding-result' };
  const context = CONTEXT.find(([builtin]) => isBuiltin(reader, type, builtin));
  if (context) return { ...named, source: context[1] };
  const resolver = valueSourceOf(reader, 'ArgumentResolver', type, parameter.isNullable);
  if (resolver) return { ...named, source: 'resolver', resolver };
  const asSubtype = subtypeResolverOf(reader, type);
  if (asSubtype) return { ...named, source: 'resolver', ...asSubtype };
  const isError = (member: TS.Type): boolean =>
    isBuiltin(reader, member, 'Error') || Boolean(member.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Any));
  return method.takesError && unionMembersOf(type).every(isError) ? { ...named, source: 'error' } : undefined;
}

/** A parameter with a marker, and the syntax and comments that describe it. */
interface MarkedParameter {
  readonly parameter: Parameter;
  readonly name: string;
  readonly syntaxes: readonly TypeSyntax[];
  readonly docs: readonly Doc[];
  readonly schema: Reference | undefined;
  readonly context: ShapeContext;
}

function bindMarked(
  reader: Reader,
  parameter: Parameter,
  marker: Marker,
  docs: readonly Doc[],
  method: MethodContext,
): HandlerParameter {
  const source = SOURCES.get(marker.name) as TextSource | 'body';
  const { name = source === 'body' ? 'body' : 'query', location } = parameter;
  const syntaxes = parameterSyntax(reader, parameter);
  const schema = schemaIn(reader, syntaxes);
  const context: ShapeContext = {
    direction: schema ? 'described' : source === 'body' ? 'body' : 'text',
    subject: () => `Parameter '${name}' of ${method.label}`,
    location,
    hint: hintFor(method.label, name),
    strict: method.strict,
    isOneText: source !== 'query' && source !== 'body',
  };
  const marked = { parameter, name, syntaxes, docs, schema, context };
  if (schema) reportUnchecked(reader, marked, 'besideSchema');
  else if (parameter.written) reportSchemasNotRun(reader, parameter.written, context.subject);
  if (source === 'body' && method.takesError) throw new Unreadable(unboundParameter.bodyAfterError(location, name));
  if (source === 'body') return bindBody(reader, marked);

  const validated = validatedParameter(reader, marked);
  const explicit = nameIn(reader, marker);
  if (source === 'query' && takesFields(validated.shape)) return { source, key: explicit, ...validated };
  if (!schema && !isParsableFromText(validated.shape))
    throw new Unreadable(
      unsupportedType.forText(location, context.subject(), reader.checker.typeToString(parameter.type)),
    );
  const key =
    explicit ?? (source === 'header' ? parameter.name?.replace(/(?<=[a-z\d])(?=[A-Z])/g, '-') : parameter.name);
  if (key === undefined) throw new Unreadable(unboundParameter.unnamed(location, marker.name, method.label));
  return { source, key: source === 'header' ? key.toLowerCase() : key, ...validated };
}

function bindBody(reader: Reader, marked: MarkedParameter): BodyParameter {
  const { parameter, schema, context } = marked;
  const raw = schema ? undefined : rawBodyOf(reader, parameter.type);
  if (raw) {
    reportUnchecked(reader, marked, 'onRawBody');
    return { ...validatedParameter(reader, marked, { kind: 'bytes' }), source: 'body', as: raw, messageConverters: [] };
  }
  const validated = validatedParameter(reader, marked);
  const { shape } = validated;
  if ((shape.kind === 'array' ? shape.item : shape).kind === 'file') {
    const fix = 'Take a Buffer for a raw body, or an object with a File field for a multipart one.';
    throw new Unreadable(
      unsupportedType.data(context.location, context.subject(), true, 'a whole body has no file name', fix, undefined),
    );
  }
  return shape.kind === 'string' && !schema
    ? { source: 'body', as: 'text', messageConverters: [], ...validated }
    : {
        source: 'body',
        as: 'data',
        messageConverters: messageConvertersFor(reader, [parameter.type], 'read'),
        ...validated,
      };
}

/** Unless a shape is `given`, it is read from the parameter's type. */
function validatedParameter(
  reader: Reader,
  { parameter, name, syntaxes, docs, schema, context }: MarkedParameter,
  given?: Shape,
): ValidatedParameter {
  const { type, location, absent, declaration } = parameter;
  const shape = given ?? readShape(reader, { type, syntaxes: schema ? UNWRITTEN : syntaxes, docs }, context);
  const ofAlias = syntaxes.length === 1 && shape.kind !== 'object' ? (syntaxes[0]?.docs ?? []) : [];
  const apiDoc = { ...defaultOf(reader, declaration?.initializer), ...apiDocIn([...docs, ...ofAlias]) };
  return { name, location, absent, shape, schema, apiDoc };
}

/** Whether a value can be parsed from one string, or from a list of strings. */
function isParsableFromText(shape: Shape, isItem = false): boolean {
  return membersOf(shape).every((member) => {
    if (member.kind === 'array' || member.kind === 'tuple')
      return !isItem && childrenOf(member).every((item) => isParsableFromText(item, true));
    return member.kind !== 'object';
  });
}

function rawBodyOf(reader: Reader, type: TS.Type): BodyParameter['as'] | undefined {
  if (isBuiltin(reader, type, 'Uint8Array')) return 'bytes';
  if (isBuiltin(reader, type, 'Readable')) return 'stream';
  if (!isBuiltin(reader, type, 'ReadableStream')) return undefined;
  // NodeJS.ReadableStream has the same name as the web's.
  return type.getProperty('getReader') ? 'web-stream' : 'stream';
}

/** @throws Unreadable */
function schemaIn(reader: Reader, syntaxes: readonly TypeSyntax[]): Reference | undefined {
  const present = syntaxes
    .flatMap(({ nodes }) => nodes)
    .filter(({ node }) => node.kind !== reader.ts.SyntaxKind.UndefinedKeyword);
  const [end] = present;
  if (!end || present.length > 1 || builtinName(reader, referredBy(reader, end.node)) !== 'Validated') return undefined;
  const { node } = follow(reader, argumentsOf(end)[0] ?? end);
  const symbol = reader.ts.isTypeQueryNode(node) ? symbolOf(reader, node.exprName) : undefined;
  const reference = symbol && referenceTo(reader, symbol);
  if (reference) return reference;
  throw new Unreadable(unsupportedType.unreachableSchema(locate(reader, node), symbol?.name ?? node.getText()));
}

/**
 * The error for a parameter with no marker. Its fix must be safe: it never lets a client supply an unvalidated value,
 * or one that the server should supply.
 */
export function unmarked(reader: Reader, parameter: Parameter, { label }: MethodContext): Unreadable {
  const { ts, checker } = reader;
  const { name = 'argument', location, type, declaration } = parameter;
  const misplaced = markerInIntersection(reader, parameter);
  if (misplaced) return new Unreadable(unboundParameter.withinIntersection(location, name, ...misplaced));
  const item = checker.isArrayType(type) ? (type.getNumberIndexType() as TS.Type) : type;
  const text = checker.typeToString(type);
  const isUntyped = /\b(any|unknown|object)\b(?!\??:)/.test(text) || item.getCallSignatures().length > 0;
  const isText = unionMembersOf(item).every(
    (member) => primitiveOf(reader, member) ?? isBuiltin(reader, member, 'Date'),
  );
  const [decorator] = (declaration && ts.getDecorators(declaration)) ?? [];
  if (!decorator)
    return new Unreadable(
      isUntyped
        ? unboundParameter.untyped(location, name, label)
        : unboundParameter.unmarked(location, name, text, label, isText),
    );
  const resolvable = isUntyped || isText ? undefined : text;
  return new Unreadable(
    unboundParameter.decorated(location, name, nameOfDecorator(reader, decorator), resolvable, label),
  );
}

/** For `RequestParam<string> & MinLength<3>`, the marker's name and `RequestParam<string & MinLength<3>>`. */
function markerInIntersection(reader: Reader, { written }: Parameter): [name: string, meant: string] | undefined {
  const { ts } = reader;
  const end = written && follow(reader, written);
  if (!end || !ts.isIntersectionTypeNode(end.node)) return undefined;
  for (const node of end.node.types) {
    const [marker] = markersIn(reader, { node, bindings: end.bindings });
    if (!marker || !TRANSPARENT.has(marker.name)) continue;
    const [own, ...rest] = marker.arguments.map((argument) => argument.node);
    const parts = [own ?? [], end.node.types.filter((other) => other !== node)].flat();
    const whole = parts.map((part) => (ts.isUnionTypeNode(part) ? `(${part.getText()})` : part.getText())).join(' & ');
    return [marker.name, `${marker.name}<${[whole, ...rest.map((one) => one.getText())].join(', ')}>`];
  }
  return undefined;
}
