import type TS from 'typescript';
import { textOf, type Reader } from '../reader.js';
import { builtinName } from './builtins.js';
import { classOrInterface, typeArgumentsOf } from './declared-types.js';

/** A type's name as an identifier: `Page<Pet>` is `PageOfPet`. Unset if it, or an argument, is an inline type. */
export function nameOfType(reader: Reader, type: TS.Type, depth = 0): string | undefined {
  const { ts } = reader;
  const symbol =
    type.aliasSymbol ??
    classOrInterface(reader, type)?.symbol ??
    (type.flags & ts.TypeFlags.EnumLike ? type.symbol : undefined);
  if (!symbol) {
    const text = depth > 0 ? textOf(reader, type) : '';
    return /^"?\w+"?$/.test(text) ? text.replaceAll('"', '').replace(/^./, (first) => first.toUpperCase()) : undefined;
  }
  const given = type.aliasSymbol ? (type.aliasTypeArguments ?? []) : typeArgumentsOf(reader, type);
  const names = depth > 3 ? [] : given.map((argument) => nameOfType(reader, argument, depth + 1));
  const own = ts.getNameOfDeclaration(symbol.declarations?.[0])?.getText() ?? symbol.name;
  if (
    builtinName(reader, symbol) &&
    (names.includes(undefined) || (depth === 0 && /^(Record|(Readonly)?(Map|Array))$/.test(own)))
  )
    return undefined;
  return names.length === 0 || names.includes(undefined) ? own : `${own}Of${names.join('And')}`;
}

/** The type that has just these members of `type`. A `?` adds `undefined` to a union, which hides its alias. */
export function withoutUndefined({ checker }: Reader, type: TS.Type, members: readonly TS.Type[]): TS.Type {
  if (!type.isUnion() || type.aliasSymbol || members.includes(checker.getNullType())) return type;
  return checker.getNonNullableType(type);
}
