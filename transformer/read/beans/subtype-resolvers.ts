import type TS from 'typescript';
import type { ResolvedParameter } from '../../model/handler.js';
import { extensionType } from '../../model/types.js';
import { stablePerReader, textOf, type Reader } from '../reader.js';
import {
  argumentGivenTo,
  awaitedOf,
  declares,
  keyAsArgument,
  unionMembersOf,
  wantedType,
} from '../types/declared-types.js';
import { signaturesOf } from './callbacks.js';

const beanTypesOf = stablePerReader(() => new Set<TS.Type>());

/** All are noted before the first handler is read. */
export function noteBeanType(reader: Reader, bean: TS.Type): void {
  beanTypesOf(reader).add(bean);
}

const subtypeResolversOf = stablePerReader((reader) =>
  [...beanTypesOf(reader)].flatMap((bean) => {
    const [base, source] = [0, 1].map((place) => argumentGivenTo(reader, bean, 'SubtypeResolver', place));
    return base && source ? [{ base, source }] : [];
  }),
);

export const isSourceOfSubtypes = (reader: Reader, bean: TS.Type): boolean =>
  subtypeResolversOf(reader).some(({ source }) => declares(reader, bean, source));

/** How a `SubtypeResolver` supplies a parameter of `type`, if one does. */
export function subtypeResolverOf(
  reader: Reader,
  type: TS.Type,
): Pick<ResolvedParameter, 'resolver' | 'subtype'> | undefined {
  const { checker } = reader;
  const found = subtypeResolversOf(reader).find(({ base }) =>
    unionMembersOf(type).every((one) => declares(reader, one, base)),
  );
  if (!found) return undefined;

  const { base, source } = found;
  const resultsOf = (owner: TS.Type, method: string): TS.Type[] =>
    signaturesOf(reader, owner.getProperty(method)).map((one) =>
      checker.getNonNullableType(awaitedOf(reader, one.getReturnType())),
    );
  const methods = source.getProperties().filter(({ name }) => resultsOf(source, name).includes(base));
  const returnsIt = (bean: TS.Type): boolean =>
    methods.flatMap(({ name }) => resultsOf(bean, name)).every((result) => checker.isTypeAssignableTo(result, type));
  const returnedBy = [...beanTypesOf(reader)].filter((bean) => declares(reader, bean, source) && returnsIt(bean));
  return {
    resolver: extensionType('ArgumentResolver', { key: keyAsArgument(reader, base), text: textOf(reader, base) }),
    subtype: {
      text: textOf(reader, type),
      source: wantedType(reader, source),
      returnedBy: returnedBy.map((bean) => wantedType(reader, bean)),
    },
  };
}
