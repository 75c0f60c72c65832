import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { MessageConverter } from '../api/extensions.js';
import type { MatchOptions } from '../mapping/mapping.js';
import type { Chain, Recovery, RequestExchange, Route } from './exchange.js';

/** A message converter, and the media type that it is for. */
export interface MediaTypeConverter {
  readonly mediaType: string;
  readonly converter: MessageConverter;
}

/** What the generated `routes.js` hands to the server. */
export interface RouteTable {
  readonly options?: MatchOptions;
  /** Best first. */
  readonly routes: readonly Route[];
  /** The `@DefaultHandler`. */
  readonly fallback?: Route;
  /** Every interceptor, each testing the path, for the answers to OPTIONS that no handler writes. */
  readonly chain?: Chain;
  /** The advice, for requests that have no handler. */
  readonly recover?: Recovery;
  /** Each adds to the Fastify context what some route needs. */
  readonly plugins?: readonly ((
    scope: FastifyInstance,
    exchangeOf: (request: FastifyRequest) => RequestExchange | null,
  ) => void)[];
}
