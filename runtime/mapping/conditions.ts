import {
  ANY_TYPE,
  compareBreadth,
  formatMediaType,
  includes,
  isCompatible,
  isRejected,
  parametersAgree,
  parseMediaType,
  sameEssence,
  type MediaType,
} from './media-type.js';
import { MappingSyntaxError } from './segment.js';

/** An entry of `params` or `headers`. */
export interface NameCondition {
  readonly name: string;
  readonly value: string | undefined;
  readonly negated: boolean;
}

/** An entry of `consumes` or `produces`. */
export interface MediaCondition {
  readonly media: MediaType;
  readonly negated: boolean;
}

/** @throws MappingSyntaxError */
export function parseNameCondition(text: string): NameCondition {
  const [, not, bare, name = bare, unequal, value] = /^(?:(!?)([^=!]+)|([^=!]+)(!?)=(.*))$/s.exec(text) ?? [];
  if (name === undefined) throw new MappingSyntaxError('Write name, !name, name=value or name!=value.');
  return { name, value, negated: Boolean(not ?? unequal) };
}

/** @throws MappingSyntaxError */
export function parseMediaCondition(text: string): MediaCondition {
  const negated = text.startsWith('!');
  const media = parseMediaType(negated ? text.slice(1) : text);
  if (!media) throw new MappingSyntaxError("Write one type and subtype, such as 'application/json' or 'text/*'.");
  return { media, negated };
}

export function holds({ value, negated }: NameCondition, actual: string | undefined): boolean {
  return (value === undefined ? actual !== undefined : actual === value) !== negated;
}

/** More conditions win, and then more of the form `name=value`. */
export function compareNameConditions(a: readonly NameCondition[], b: readonly NameCondition[]): number {
  const withValue = (list: readonly NameCondition[]): number =>
    list.filter(({ value, negated }) => value !== undefined && !negated).length;
  return b.length - a.length || withValue(b) - withValue(a);
}

/** The conditions that `contentType` meets, or `undefined` if it meets none. */
export function matchConsumes(
  declared: readonly MediaCondition[],
  contentType: MediaType | undefined,
): readonly MediaCondition[] | undefined {
  const met = declared.filter(
    ({ media, negated }) =>
      contentType && (includes(media, contentType) && parametersAgree(media, contentType)) !== negated,
  );
  return met.length > 0 ? met : undefined;
}

/** The conditions that `accepted` meets, or `undefined` if the mapping produces nothing acceptable. */
export function matchProduces(
  declared: readonly MediaCondition[],
  accepted: readonly MediaType[] | undefined,
): readonly MediaCondition[] | undefined {
  if (!accepted) return undefined;
  const wanted = accepted.filter((range) => range.quality > 0);
  const isWanted = (media: MediaType): boolean =>
    wanted.some((range) => isCompatible(media, range) && parametersAgree(media, range)) && !isRejected(media, accepted);
  const met = declared.filter(({ media, negated }) => isWanted(media) !== negated);
  if (met.length > 0) return met;
  // `*/*` includes every negated type, but it also accepts everything else.
  return declared.some(({ negated }) => negated) && wanted.some(({ type }) => type === '*') ? met : undefined;
}

/** The narrowest met condition decides, and any beats none. Both lists are narrowest first. */
export function compareConsumes([a]: readonly MediaCondition[], [b]: readonly MediaCondition[]): number {
  return a && b ? compareBreadth(a.media, b.media) : Number(!a) - Number(!b);
}

/** Goes through the client's preferences, each first by equality and then by inclusion, until one tells the two apart. */
export function compareProduces(
  a: readonly MediaCondition[],
  b: readonly MediaCondition[],
  accepted: readonly MediaType[],
): number {
  const offers = (met: readonly MediaCondition[]): MediaType[] =>
    met.length > 0 ? met.map(({ media }) => media) : [ANY_TYPE];
  const [ofA, ofB] = [offers(a), offers(b)];
  for (const range of accepted) {
    if (range.quality === 0) break;
    for (const relation of [sameEssence, includes]) {
      const atA = ofA.findIndex((media) => relation(range, media));
      const atB = ofB.findIndex((media) => relation(range, media));
      const [mediaA, mediaB] = [ofA[atA], ofB[atB]];
      const order =
        atB - atA || (mediaA && mediaB ? compareBreadth(mediaA, mediaB) || alphabetically(mediaA, mediaB) : 0);
      if (order !== 0) return order;
    }
  }
  return 0;
}

function alphabetically(a: MediaType, b: MediaType): number {
  const [first, second] = a.type === b.type ? [formatMediaType(a), formatMediaType(b)] : [a.type, b.type];
  return first < second ? -1 : Number(first > second);
}
