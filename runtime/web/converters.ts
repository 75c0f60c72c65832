import { NotAcceptableError } from '../api/errors.js';
import { formatMediaType, parseMediaType, sameEssence, type MediaType } from '../mapping/media-type.js';
import type { Encoder, RequestExchange } from './exchange.js';
import { addVary } from './header-lists.js';
import { contentTypeOf, preferredType, producedType } from './negotiation.js';
import { notFound, send, sendJson, type JsonSender } from './results.js';
import type { MediaTypeConverter } from './route-table.js';

const typeOf = (text: string): MediaType => parseMediaType(text) as MediaType;

/**
 * The converter that the request's `Accept` asks for, or `undefined` for JSON. This is also called before the handler
 * runs, so that a request that will get a 406 has no side effects, and an early 304 has `Vary`.
 */
export function negotiate(
  exchange: RequestExchange,
  converters: readonly MediaTypeConverter[],
): MediaTypeConverter | undefined {
  addVary(exchange.response, 'Accept');
  const types = ['application/json', ...converters.map(({ mediaType }) => mediaType)].map(typeOf);
  const chosen = producedType(exchange) ?? preferredType(types, exchange.requestInfo.accepted);
  if (chosen) return converters.find(({ mediaType }) => sameEssence(typeOf(mediaType), chosen));
  // An error response is better sent in JSON than not at all.
  if (exchange.resultWriter !== exchange.definition) return undefined;
  throw new NotAcceptableError(types.map(formatMediaType));
}

export async function sendNegotiated(
  exchange: RequestExchange,
  result: unknown,
  converters: readonly MediaTypeConverter[],
  encode?: Encoder,
  asJson: JsonSender = sendJson,
): Promise<unknown> {
  if (result === undefined) throw notFound(exchange);
  const candidate = negotiate(exchange, converters);
  if (!candidate?.converter.write) return asJson(exchange, result, encode);
  const body = await candidate.converter.write(encode ? encode(result as never) : result, exchange);
  return send(exchange, body, contentTypeOf(typeOf(candidate.mediaType)));
}
