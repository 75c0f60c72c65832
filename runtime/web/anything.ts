import { ResponseEntity } from '../api/responses.js';
import { ModelAndView } from '../api/views.js';
import { sendFetchResponse } from './adapters.js';
import { isBinary, sendBinary } from './binary.js';
import { sendEntity } from './entity.js';
import { isEvents, sendEvents } from './events.js';
import type { RequestExchange } from './exchange.js';
import { sendJson, sendNothing, sendText, type JsonSender } from './results.js';

/** For a handler that returns `unknown` or `any`: the value decides the response, and no fields are removed. */
export function sendAnything(exchange: RequestExchange, result: unknown, asJson: JsonSender = sendJson): unknown {
  if (result === undefined) return sendNothing(exchange);
  if (typeof result === 'string') return sendText(exchange, result);
  if (result instanceof ResponseEntity)
    return sendEntity(exchange, result, (_, body) => sendAnything(exchange, body, asJson));
  if (result instanceof ModelAndView) {
    throw new TypeError(`${exchange.definition.handler} returned a ModelAndView. Say so in its return type.`);
  }
  if (result instanceof Response) return sendFetchResponse(exchange, result);
  if (isBinary(result)) return sendBinary(exchange, result);
  return isEvents(result) ? sendEvents(exchange, result as AsyncIterable<unknown>) : asJson(exchange, result);
}
