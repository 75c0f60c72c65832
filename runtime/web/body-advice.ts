import type { ResponseBodyAdvice } from '../api/extensions.js';
import { jsonOf } from '../values/scalar.js';
import type { Encoder, RequestExchange } from './exchange.js';
import { isThenable } from './invoke.js';
import { notFound, sendJson, type JsonSender } from './results.js';

/** A bean, and the encoder of what it returns. */
type BodyAdvice = readonly [bean: ResponseBodyAdvice, encode?: Encoder];

/** A sender that passes each result through `advice`, in order. Synchronous advice costs no promise. */
export function advising(...advice: readonly BodyAdvice[]): JsonSender {
  function sendFrom(place: number, exchange: RequestExchange, value: unknown, encode: Encoder | undefined): unknown {
    const next = advice[place];
    if (!next) return sendJson(exchange, value, encode);
    if (value === undefined) throw notFound(exchange);
    // Advice may copy the fields of its body, so it must not see those that a `toJSON` hides.
    const wrapped = next[0].beforeBodyWrite(encode ? encode(value as never) : jsonOf(value), exchange);
    const proceed = (result: unknown): unknown => sendFrom(place + 1, exchange, result, next[1]);
    return isThenable(wrapped) ? wrapped.then(proceed) : proceed(wrapped);
  }
  return (exchange, result, encode) => sendFrom(0, exchange, result, encode);
}
