import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { DATA_LIMIT } from '../../../runtime/web/body.js';
import type { Dispatcher, PathLookup } from '../../../runtime/web/dispatcher.js';
import { RequestExchange } from '../../../runtime/web/exchange.js';
import { isTimeout } from '../../../runtime/web/guarded-reply.js';
import { beginClosing, type MountContext } from '../../../runtime/web/mount-context.js';
import { Running } from '../../../runtime/web/running.js';
import type { AddNativeRoute } from '../../../runtime/web/route-table.js';
import { invoke, previewBody, takeBody } from '../../../runtime/web/invoke.js';
import { addConstraint } from './constraint.js';
import { faultLogger } from './fault-log.js';
import { keepHandlerTimeout } from './patches/handler-timeout.js';
import { setNotFoundHandlerUnlessSet } from './patches/not-found-handler.js';
import { labelRequests, WITHOUT_WILDCARD_SPANS } from './route-label.js';

const EXCHANGE = Symbol('prewire.exchange');

type RequestWithExchange = FastifyRequest & { [EXCHANGE]: RequestExchange | null };

const exchangeOf = (request: FastifyRequest): RequestExchange | null => (request as RequestWithExchange)[EXCHANGE];

interface MountOptions {
  /** On its own server, the application also answers unmatched requests, unless the user has set a not-found handler. */
  readonly ownsServer: boolean;
  readonly addNativeRoute: AddNativeRoute;
}

/** Serves an application from `scope`, an encapsulated Fastify context, through one wildcard route. */
export function mount(
  scope: FastifyInstance,
  dispatcher: Dispatcher,
  { ownsServer, addNativeRoute }: MountOptions,
): void {
  const prefix = prefixOf(scope);
  const context: MountContext = {
    matrixOf: dispatcher.table.matrixOf,
    prefix,
    container: dispatcher.table.container,
    bodyLimit: dispatcher.options.bodyLimit ?? customBodyLimit(scope),
    state: 'open',
    running: new Running(),
    openStreams: new Set(),
    urlFor: (name, variables) => prefix + dispatcher.urlFor(name, variables),
    logFault: faultLogger(dispatcher.options),
  };
  dispatcher.mounts.push(context);
  const lookUp = lookUpOnce(dispatcher, prefix.split('/').length - 1);
  const hasDefaultHandler = dispatcher.table.fallback !== undefined;

  function claims(raw: IncomingMessage): boolean {
    if (lookUp(raw).candidates.length > 0) return true;
    if (!hasDefaultHandler) return false;
    // Another plugin's wildcard may go first only if the requests that it passes on reach our `notFound`.
    return !answersNotFound || scope.findRoute({ method: raw.method ?? '', url: raw.url ?? '' }) === null;
  }

  /** Returns the request's exchange, or nothing if the request was answered here. */
  function decide(request: FastifyRequest, reply: FastifyReply): RequestExchange | undefined {
    const lookup = lookUp(request.raw);
    let outcome: unknown;
    try {
      outcome = dispatcher.decide(lookup, request, reply, context);
    } catch (error) {
      outcome = error;
    }
    if (outcome instanceof RequestExchange) return ((request as RequestWithExchange)[EXCHANGE] = outcome);
    if (outcome === undefined && !answersNotFound) reply.callNotFound();
    else dispatcher.refuse(outcome, lookup, reply, context);
    return undefined;
  }

  function handler(request: FastifyRequest, reply: FastifyReply): void {
    // A request that another plugin passes on with `callNotFound` has not been through the hook.
    const exchange = (request as RequestWithExchange)[EXCHANGE] ?? decide(request, reply);
    if (exchange) invoke(exchange);
  }

  /**
   * A claimed request arrives here only if a hook or its handler called `callNotFound`, so it must not be dispatched
   * again.
   */
  function notFound(request: FastifyRequest, reply: FastifyReply): void {
    const wasPassedOn = scope.supportedMethods.includes(request.method) && claims(request.raw);
    if (wasPassedOn) dispatcher.refuse(undefined, lookUp(request.raw), reply, context);
    else handler(request, reply);
  }

  scope.decorateRequest(EXCHANGE, null);
  // This runs after `onRequest`, so that rate limits count every request, and before the body is parsed.
  scope.addHook('preParsing', function prewire(request, reply, payload, done) {
    const exchange = decide(request, reply);
    // A preflight carries no credentials, so it skips the later hooks, which may require them.
    if (exchange?.requestInfo.isPreflight) invoke(exchange);
    else if (exchange?.definition.admit) exchange.definition.admit(exchange, () => done(null, payload));
    else if (exchange) done(null, payload);
  });
  scope.removeContentTypeParser(['application/json', 'text/plain', '*']);
  // Fastify parses the Content-Type again for each request, unless a parser is registered for it by name.
  scope.addContentTypeParser(['application/json', '*'], (request, payload, done) => {
    const exchange = (request as RequestWithExchange)[EXCHANGE];
    if (!exchange?.definition.body) return done(null);
    takeBody(exchange, payload, () => {
      const { body } = request;
      previewBody(exchange);
      done(null, body);
    });
    // A decompressing hook passes on a paused stream, and adding a `data` listener does not resume it.
    if (payload.isPaused() && payload.listenerCount('data') > 0) payload.resume();
  });
  keepHandlerTimeout(scope, exchangeOf);
  labelRequests(scope, prefix, lookUp, hasDefaultHandler);
  const { table } = dispatcher;
  for (const enable of table.plugins ?? []) enable({ scope, exchangeOf, addNativeRoute, table, context });
  scope.addHook('preClose', (done) => {
    beginClosing(context);
    done();
  });
  // Fastify's error handler is about to respond: to a hook's error, to a failed stream, or at `handlerTimeout`.
  scope.addHook('onError', function prewire(request, _reply, error, done) {
    const exchange = (request as RequestWithExchange)[EXCHANGE];
    if (exchange) {
      exchange.answer = 'failed';
      exchange.sendError ??= error;
      exchange.resetHeaders?.();
      if (isTimeout(error)) exchange.abandon();
    }
    done();
  });

  const method = scope.supportedMethods.filter((name) => name !== 'HEAD');
  const constraints = addConstraint(scope, claims);
  const config: object = { otel: WITHOUT_WILDCARD_SPANS };
  for (const url of prefix ? ['', '/*'] : ['/*']) {
    scope.route({ method, url, constraints, config, exposeHeadRoute: true, handler });
  }
  const answersNotFound = ownsServer && setNotFoundHandlerUnlessSet(scope, notFound);
}

/** A context's prefix, without a trailing slash. */
export const prefixOf = ({ prefix }: FastifyInstance): string => prefix.replace(/\/$/, '');

/** Fastify's own default is too small for uploads, so the server's limit counts only if the user has changed it. */
function customBodyLimit({ initialConfig: { bodyLimit } }: FastifyInstance): number | undefined {
  return bodyLimit === DATA_LIMIT ? undefined : bodyLimit;
}

/** The router checks the constraint before Fastify's request exists, so the lookup is cached on Node's request. */
function lookUpOnce(dispatcher: Dispatcher, prefixSegments: number): (raw: IncomingMessage) => PathLookup {
  const key = Symbol('prewire.lookup');
  return (raw: IncomingMessage & { [key]?: PathLookup }) =>
    (raw[key] ??= dispatcher.lookUp(raw.url ?? '/', prefixSegments));
}
