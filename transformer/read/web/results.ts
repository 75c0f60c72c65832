import type TS from 'typescript';
import { opaqueType, unsupportedType } from '../../diagnostics/catalogue.js';
import { groupBy } from '../../model/group-by.js';
import type { ResultType } from '../../model/handler.js';
import type { Shape } from '../../model/shape.js';
import type { Location } from '../../model/source.js';
import { messageConvertersFor, resultHandlerOf } from '../beans/extensions.js';
import type { Reader } from '../reader.js';
import { readShape } from '../shapes/index.js';
import type { TypeSyntax } from '../shapes/type-syntax.js';
import { primitiveOf } from '../shapes/scalars.js';
import { hintFor, type ShapeContext } from '../shapes/shape-context.js';
import { isBuiltin } from '../types/builtins.js';
import { awaitedOf, unionMembersOf } from '../types/declared-types.js';
import { wellKnownMember } from '../types/well-known-symbols.js';
import { entitiesReturnedBy } from './returned-entities.js';

export interface ResultContext {
  /** `Class.method`. */
  readonly label: string;
  readonly location: Location;
  readonly syntaxes: readonly TypeSyntax[];
  /** A string is the name of a view. */
  readonly namesViews: boolean;
  /** The function that returns the result. */
  readonly declaration: TS.Node | undefined;
  /** For a `ResponseBodyAdvice`: the type parameter that stands for the body. */
  readonly body?: TS.Type;
}

/** The kinds of result of a method that returns `returned`. */
export function resultTypesOf(reader: Reader, returned: TS.Type, result: ResultContext): ResultType[] {
  // Fastify's reply is a thenable of `void`, which a handler returns after sending it.
  const awaited = unionMembersOf(returned).flatMap((type) =>
    isBuiltin(reader, type, 'FastifyReply') ? reader.checker.getVoidType() : unionMembersOf(awaitedOf(reader, type)),
  );
  return classify(reader, awaitedOf(reader, returned), awaited, result);
}

function classify(reader: Reader, whole: TS.Type, all: readonly TS.Type[], result: ResultContext): ResultType[] {
  const { ts, checker } = reader;
  const { label, location, syntaxes } = result;
  const kinds = groupBy(new Set(all), (member) =>
    member.flags & ts.TypeFlags.Never ? [] : [kindOf(reader, member, result)],
  );
  if (kinds.has('anything')) return [{ kind: 'anything' }];
  if ([...kinds.keys()].every((kind) => kind === 'nothing' || kind === 'missing')) return [{ kind: 'nothing' }];
  if (kinds.has('nothing')) kinds.delete('missing');

  const shapeContextOf = (what: string, word: string): ShapeContext => ({
    direction: 'result',
    subject: () => `${what} of ${label}`,
    location,
    hint: hintFor(label, word),
    body: result.body,
  });
  const shapeOf = (type: TS.Type, members: readonly TS.Type[]): Shape => {
    const own = new Set(members);
    const isWhole = members.length === unionMembersOf(type).length && unionMembersOf(type).every((one) => own.has(one));
    return readShape(reader, { type, syntaxes, ...(!isWhole && { members }) }, shapeContextOf('The result', 'result'));
  };

  return [...kinds].map(([kind, members]): ResultType => {
    switch (kind) {
      case 'text':
        return { kind, shape: shapeOf(whole, members) };
      case 'data':
        for (const member of members) reportIfNotData(reader, member, result);
        return {
          kind,
          shape: shapeOf(whole.isUnion() ? checker.getNonNullableType(whole) : whole, members),
          messageConverters: messageConvertersFor(reader, members, 'write'),
        };
      case 'entity':
        return entityResult(reader, members, result);
      case 'events': {
        const items = members.flatMap((member) => itemsOf(reader, member));
        const data = items
          .flatMap(unionMembersOf)
          .flatMap((item) =>
            isBuiltin(reader, item, 'ServerSentEvent') ? unionMembersOf(fieldOf(reader, item, 'data')) : item,
          );
        return {
          kind,
          shape: readShape(
            reader,
            { type: items[0] ?? checker.getNeverType(), members: [...new Set(data)], syntaxes },
            shapeContextOf('An event', 'event'),
          ),
        };
      }
      case 'view':
        return { kind, onlyRedirects: members.every((member) => isRedirect(reader, member)) };
      case 'custom': {
        const handlers = members.flatMap((member) => resultHandlerOf(reader, member) ?? []);
        const [handler] = handlers as [(typeof handlers)[number]];
        if (kinds.has('data') || handlers.some(({ text }) => text !== handler.text)) {
          reader.report(unsupportedType.mixedResult(location, label, checker.typeToString(members[0] as TS.Type)));
        }
        return { kind, handler };
      }
      default:
        return { kind };
    }
  });
}

function entityResult(reader: Reader, entities: readonly TS.Type[], result: ResultContext): ResultType {
  const { ts, checker } = reader;
  const bodies = entities.map((entity) => fieldOf(reader, entity, 'body'));
  const declared = bodies.flatMap(unionMembersOf);
  const resultTypesFor = (members: readonly TS.Type[]): ResultType[] =>
    classify(reader, bodies[0] as TS.Type, members, { ...result, namesViews: false }).filter(
      ({ kind }) => kind !== 'nothing' && kind !== 'missing',
    );
  const body = resultTypesFor(declared);
  const data = body.find((one) => one.kind === 'data');

  /** The declared type decides what is sent, so a body's own type only selects among its members. */
  function partFor(given: TS.Type | undefined): ResultType[] {
    if (!given) return body;
    const fitting = unionMembersOf(given)
      .filter(({ flags }) => !(flags & ts.TypeFlags.VoidLike))
      .map((one) => declared.filter((member) => checker.isTypeAssignableTo(one, member)));
    if (fitting.some(({ length }) => length === 0 || length === declared.length)) return body;
    // The same converters write every body of the handler.
    return resultTypesFor(fitting.flat()).map((one) =>
      one.kind === 'data' && data ? { ...data, shape: one.shape } : one,
    );
  }

  const built = entitiesReturnedBy(reader, result.declaration);
  return { kind: 'entity', body, statuses: built.map((one) => ({ status: one.status, body: partFor(one.body) })) };
}

/** These classes take effect only when they are thrown or yielded. */
function reportIfNotData(reader: Reader, type: TS.Type, { label, location }: ResultContext): void {
  if (isBuiltin(reader, type, 'HttpError'))
    reader.report(opaqueType.returnedError(location, label, reader.checker.typeToString(type)));
  else if (isBuiltin(reader, type, 'ServerSentEvent')) reader.report(opaqueType.eventOutsideStream(location, label));
}

function kindOf(reader: Reader, type: TS.Type, { namesViews }: ResultContext): ResultType['kind'] {
  const { TypeFlags } = reader.ts;
  if (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) return 'anything';
  if (type.flags & TypeFlags.VoidLike) return type.flags & TypeFlags.Void ? 'nothing' : 'missing';
  if (resultHandlerOf(reader, type)) return 'custom';
  const primitive = primitiveOf(reader, type);
  if (primitive) return primitive.flags & TypeFlags.StringLike ? (namesViews ? 'view' : 'text') : 'data';
  if (isBuiltin(reader, type, 'ModelAndView')) return 'view';
  if (isBuiltin(reader, type, 'ResponseEntity')) return 'entity';
  if (isBuiltin(reader, type, 'Response')) return 'fetch';
  if (isBuiltin(reader, type, 'Uint8Array', 'ArrayBuffer', 'Blob', 'Stream', 'ReadableStream')) return 'binary';
  return !reader.checker.isArrayType(type) && asyncIteratorOf(reader, type) ? 'events' : 'data';
}

const asyncIteratorOf = (reader: Reader, type: TS.Type): TS.Symbol | undefined =>
  wellKnownMember(reader, type, 'asyncIterator');

/** Reads the field's type and not the type argument, which a subclass may have fixed or changed. */
function fieldOf({ checker }: Reader, holder: TS.Type, name: string): TS.Type {
  const field = holder.getProperty(name);
  return field ? checker.getTypeOfSymbol(field) : checker.getAnyType();
}

/** The types that `for await` would yield. */
function itemsOf(reader: Reader, iterable: TS.Type): TS.Type[] {
  const { checker } = reader;
  const resultOf = (method: TS.Type): TS.Type => method.getCallSignatures()[0]?.getReturnType() ?? checker.getAnyType();
  const iterator = resultOf(checker.getTypeOfSymbol(asyncIteratorOf(reader, iterable) as TS.Symbol));
  const step = resultOf(fieldOf(reader, iterator, 'next'));
  return unionMembersOf(awaitedOf(reader, step))
    .filter((one) => checker.typeToString(fieldOf(reader, one, 'done')) !== 'true')
    .map((one) => fieldOf(reader, one, 'value'));
}

function isRedirect(reader: Reader, type: TS.Type): boolean {
  const text = primitiveOf(reader, type);
  const start = text?.isStringLiteral()
    ? text.value
    : (text as Partial<TS.TemplateLiteralType> | undefined)?.texts?.[0];
  return start?.startsWith('redirect:') ?? false;
}
