import type { FastifyInstance, FastifyRequest, RouteHandlerMethod, RouteShorthandOptions } from 'fastify';
import type { MessageConverter } from '../api/extensions.js';
import type { MatchOptions } from '../mapping/mapping.js';
import type { Chain, ExceptionResolver, RequestExchange, Route } from './exchange.js';
import type { MountContext } from './mount-context.js';

/** A message converter, and the media type that it is for. */
export interface MediaTypeConverter {
  readonly mediaType: string;
  readonly converter: MessageConverter;
}

/** Adds a GET route under the application's prefix. It is none of the mappings, so the user's hooks run for it, and no interceptor. */
export type AddNativeRoute = (path: string, options: RouteShorthandOptions, handler: RouteHandlerMethod) => void;

/** Sets up an optional part of the adapter, such as uploads, wherever the application is mounted. */
export type RoutePlugin = (mounted: {
  /** The Fastify context that holds the application's wildcard route and hooks. */
  readonly scope: FastifyInstance;
  readonly exchangeOf: (request: FastifyRequest) => RequestExchange | null;
  readonly addNativeRoute: AddNativeRoute;
  readonly table: RouteTable;
  readonly context: MountContext;
}) => void;

/** What the generated `routes.js` hands to the server. */
export interface RouteTable extends Pick<Route, 'admit'>, Pick<MountContext, 'container' | 'matrixOf'> {
  readonly options?: MatchOptions;
  /** Best first. */
  readonly routes: readonly Route[];
  /** The `@DefaultHandler`. */
  readonly fallback?: Route;
  /** Every interceptor, each testing the path, for automatic OPTIONS responses. */
  readonly chain?: Chain;
  /** The error handlers of `@ControllerAdvice` beans, for requests that have no handler. */
  readonly recover?: ExceptionResolver;
  /** Each registers on the Fastify context something that a route needs. */
  readonly plugins?: readonly RoutePlugin[];
}
