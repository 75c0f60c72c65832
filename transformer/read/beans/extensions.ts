import type TS from 'typescript';
import { isConcrete, parseMediaType } from '../../../runtime/mapping/media-type.js';
import { invalidComponent } from '../../diagnostics/catalogue.js';
import type { MessageConverterRef } from '../../model/handler.js';
import { declaredByPrewire, extensionType, fits, keyOf, type WantedType } from '../../model/types.js';
import { findDecoratorUse } from '../decorators/decorator-uses.js';
import { argumentOf, Unreadable } from '../decorators/arguments.js';
import { locate, stablePerReader, textOf, type Reader } from '../reader.js';
import { builtinName } from '../types/builtins.js';
import {
  argumentGivenTo,
  identify,
  instanceType,
  keyAsArgument,
  supertypesOf,
  unionMembersOf,
  wantedType,
} from '../types/declared-types.js';
import { noteBeanType } from './subtype-resolvers.js';

/** The beans that affect how handler signatures are read. All are recorded before the first handler is read. */
interface Extensions {
  /** The types of `Converter` and `ArgumentResolver` beans, by their role and the key of the type that they produce. */
  readonly provided: Map<string, { readonly key: string; readonly givesNull: boolean; readonly bean: TS.Type }>;
  readonly resultHandlers: { readonly takes: TS.Type; readonly type: WantedType }[];
  readonly messageConverters: (MessageConverterRef & {
    readonly takes: TS.Type | undefined;
    readonly can: readonly string[];
  })[];
}

const VALUE_SOURCE_ROLES = ['Converter', 'ArgumentResolver'] as const;
type ValueSourceRole = (typeof VALUE_SOURCE_ROLES)[number];

const ROLES = [...VALUE_SOURCE_ROLES, 'ResultHandler'].map(declaredByPrewire);

const extensionsOf = stablePerReader((): Extensions => ({
  provided: new Map(),
  resultHandlers: [],
  messageConverters: [],
}));

/** Returns whether the bean is an extension. */
export function noteExtensions(reader: Reader, bean: TS.Type): boolean {
  noteBeanType(reader, bean);
  const { resultHandlers } = extensionsOf(reader);
  for (const { declaration, arguments: keys } of supertypesOf(reader, bean)) {
    const is = (name: string): boolean => declaration === declaredByPrewire(name);
    for (const role of VALUE_SOURCE_ROLES) if (is(role)) noteValueSource(reader, bean, role, keys.join());
    const result =
      is('ResultHandler') &&
      (argumentGivenTo(reader, bean, 'ResultHandler') ?? firstParameterOf(reader, bean, 'handle'));
    if (!result) continue;
    const type = extensionType('ResultHandler', { key: keys.join(), text: wantedType(reader, result).text });
    for (const takes of new Set([result, ...unionMembersOf(result)])) resultHandlers.push({ takes, type });
  }
  return supertypesOf(reader, bean).some(({ declaration }) => ROLES.includes(declaration));
}

/**
 * A bean that is declared for `T | undefined` or `T | null` also serves `T`, unless another is declared for exactly
 * `T`.
 */
function noteValueSource(reader: Reader, bean: TS.Type, role: ValueSourceRole, key: string): void {
  const { provided } = extensionsOf(reader);
  provided.set(`${role}<${key}>`, { key, givesNull: false, bean });
  const given = argumentGivenTo(reader, bean, role);
  if (!given?.isUnion()) return;
  const present = `${role}<${keyAsArgument(reader, reader.checker.getNonNullableType(given))}>`;
  const givesNull = given.types.some(({ flags }) => flags & reader.ts.TypeFlags.Null);
  if (!provided.has(present)) provided.set(present, { key, givesNull, bean });
}

/**
 * Returns whether the class is one.
 * @throws Unreadable
 */
export function noteMessageConverter(reader: Reader, declaration: TS.ClassLikeDeclaration): boolean {
  const decoratorUse = findDecoratorUse(reader, [declaration], 'MessageConverter');
  if (!decoratorUse) return false;
  const argument = argumentOf(reader, decoratorUse);
  const mediaType = argument.string() ?? '';
  const parsed = parseMediaType(mediaType);
  if (!parsed || !isConcrete(parsed)) argument.reject("one media type, such as 'text/csv'");
  const bean = instanceType(reader, declaration);
  const can = ['read', 'write'].filter((method) => bean.getProperty(method));
  if (can.length === 0)
    throw new Unreadable(invalidComponent.idleConverter(locate(reader, decoratorUse.decorator), bean.symbol.name));
  const takes = argumentGivenTo(reader, bean, 'MessageConverter') ?? firstParameterOf(reader, bean, 'write');
  extensionsOf(reader).messageConverters.push({
    mediaType,
    bean: identify(reader, bean.symbol),
    takes,
    can,
  });
  return true;
}

function firstParameterOf({ checker }: Reader, bean: TS.Type, method: string): TS.Type | undefined {
  const member = bean.getProperty(method);
  const parameter =
    member && checker.getNonNullableType(checker.getTypeOfSymbol(member)).getCallSignatures()[0]?.parameters[0];
  return parameter && checker.getTypeOfSymbol(parameter);
}

/** The type of the bean that converts or resolves `type`, if there is one. A converter's `null` means invalid input. */
export function valueSourceOf(
  reader: Reader,
  role: ValueSourceRole,
  type: TS.Type,
  takesNull = role === 'Converter',
): WantedType | undefined {
  const { provided } = extensionsOf(reader);
  const found = provided.size > 0 ? provided.get(`${role}<${keyAsArgument(reader, type)}>`) : undefined;
  if (!found || (found.givesNull && !takesNull)) return undefined;
  return extensionType(role, { key: found.key, text: reader.checker.typeToString(type) });
}

/** Like `valueSourceOf`, for the converter of the intersection of `parts`, for which the checker may have no type. */
export function converterOfParts(reader: Reader, parts: readonly TS.Type[]): WantedType | undefined {
  if (parts.length < 2) return parts[0] && valueSourceOf(reader, 'Converter', parts[0]);
  const key = keyOf({ declaration: '&', arguments: parts.map((part) => keyAsArgument(reader, part)).sort() });
  const found = extensionsOf(reader).provided.get(`Converter<${key}>`);
  return (
    found && extensionType('Converter', { key: found.key, text: parts.map((part) => textOf(reader, part)).join(' & ') })
  );
}

/** The name, for messages, of the bean that has the type `converter`. */
export function nameOfConverter(reader: Reader, converter: WantedType): string {
  const found = extensionsOf(reader).provided.get(`Converter<${converter.parts[0]?.arguments[0]}>`);
  return found ? textOf(reader, found.bean) : converter.text;
}

/** The type of the `ResultHandler` bean for `returned`, or for the closest of its supertypes. */
export function resultHandlerOf(reader: Reader, returned: TS.Type): WantedType | undefined {
  const result =
    (builtinName(reader, returned.aliasSymbol) === 'Readonly' && returned.aliasTypeArguments?.[0]) || returned;
  const ranked = extensionsOf(reader).resultHandlers.map(({ takes, type }) => {
    // The members of a generic union are instances of one literal type, which has no name.
    if (
      takes.symbol?.name === '__type' &&
      takes.symbol === result.symbol &&
      !takes.aliasSymbol &&
      reader.checker.isTypeAssignableTo(result, takes)
    )
      return { type, distance: 0 };
    const distances = wantedType(reader, takes).parts.map(
      (part) => supertypesOf(reader, result).find((has) => fits(has, part))?.distance ?? Infinity,
    );
    return { type, distance: Math.max(...distances) };
  });
  const [closest] = ranked.filter(({ distance }) => distance < Infinity).sort((a, b) => a.distance - b.distance);
  return closest?.type;
}

/** The message converters that can `read` or `write` every one of `types`. */
export function messageConvertersFor(
  reader: Reader,
  types: readonly TS.Type[],
  direction: 'read' | 'write',
): MessageConverterRef[] {
  return extensionsOf(reader)
    .messageConverters.filter(({ can }) => can.includes(direction))
    .filter(({ takes }) => !takes || types.every((type) => reader.checker.isTypeAssignableTo(type, takes)))
    .map(({ mediaType, bean }) => ({ mediaType, bean }));
}
