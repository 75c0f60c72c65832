import {
  breadthOf,
  formatMediaType,
  includes,
  isCompatible,
  isConcrete,
  isRejected,
  parametersAgree,
  type MediaType,
} from '../mapping/media-type.js';
import type { RequestExchange } from './exchange.js';

/**
 * The first of `offered` for the range that the client prefers; a wildcard type is made concrete by that range. A type
 * gets its quality from the narrowest range that covers it (RFC 9110, section 12.5.1), so wider ranges are ignored for
 * it.
 */
export function preferredType(
  offered: readonly MediaType[],
  accepted: readonly MediaType[] = [],
): MediaType | undefined {
  const candidates = offered
    .filter((media) => !isRejected(media, accepted))
    .map((media) => {
      const covering = accepted.filter((range) => includes(range, media) && parametersAgree(media, range));
      return { media, narrowest: covering.reduce((least, range) => Math.min(least, breadthOf(range)), Infinity) };
    });
  for (const range of accepted) {
    if (range.quality === 0) break;
    for (const { media, narrowest } of candidates) {
      if (breadthOf(range) > narrowest || !isCompatible(media, range) || !parametersAgree(media, range)) continue;
      if (isConcrete(media)) return media;
      if (isConcrete(range)) return { ...range, parameters: media.parameters };
    }
  }
  return undefined;
}

/** The type in the mapping's `produces` that the client prefers. It does not apply to an exception handler. */
export function producedType({ match, requestInfo, resultWriter, definition }: RequestExchange): MediaType | undefined {
  if (!match || match.produces.length === 0 || resultWriter !== definition) return undefined;
  return preferredType(
    match.produces.flatMap(({ media, negated }) => (negated ? [] : media)),
    requestInfo.accepted,
  );
}

/** Text is always written in UTF-8, and says so. */
export function contentTypeOf(media: MediaType): string {
  const namesCharset = media.type === 'text' || media.parameters.has('charset');
  return formatMediaType(
    namesCharset ? { ...media, parameters: new Map(media.parameters).set('charset', 'utf-8') } : media,
  );
}
