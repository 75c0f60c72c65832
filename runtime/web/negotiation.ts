import {
  breadthOf,
  formatMediaType,
  includes,
  isCompatible,
  isConcrete,
  isRefused,
  parametersAgree,
  type MediaType,
} from '../mapping/media-type.js';
import type { RequestExchange } from './exchange.js';

/**
 * The first of `converters` for the range that the client likes best, made concrete by that range where it is not. An offer gets
 * its quality from the narrowest range that covers it (RFC 9110, section 12.5.1), so a wider one does not speak for it.
 */
export function preferredType(
  converters: readonly MediaType[],
  accepted: readonly MediaType[] = [],
): MediaType | undefined {
  const candidates = converters
    .filter((media) => !isRefused(media, accepted))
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

/** The type in the mapping's `produces` that the client likes best. It does not bind an exception handler. */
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
