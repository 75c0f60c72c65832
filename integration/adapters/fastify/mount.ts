import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { DATA_LIMIT } from '../../../runtime/web/body.js';
import type { Dispatcher, PathLookup } from '../../../runtime/web/dispatcher.js';
import { RequestExchange } from '../../../runtime/web/exchange.js';
import { isTimeout } from '../../../runtime/web/guarded-reply.js';
import { beginClosing, type MountContext } from '../../../runtime/web/mount-context.js';
import type { AddNativeRoute } from '../../../runtime/web/route-table.js';
import { invoke, previewBody, takeBody } from '../../../runtime/web/invoke.js';
import { addConstraint } from './constraint.js';
import { faultLogger } from './fault-log.js';
import { keepHandlerTimeout } from './patches/handler-timeout.js';
import { setNotFoundHandlerUnlessSet } from './patches/not-found-handler.js';
import { labelRequests, WITHOUT_WILDCARD_SPANS } from './route-label.js';

const EXCHANGE = Symbol('prewire.exchange');

type Decided = FastifyRequest & { [EXCHANGE]: RequestExchange | null };

const exchangeOf = (request: FastifyRequest): RequestExchange | null => (request as Decided)[EXCHANGE];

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
  const site: MountContext = {
    matrixVariables: dispatcher.table.options?.matrixVariables ?? false,
    prefix,
    bodyLimit: dispatcher.options.bodyLimit ?? customBodyLimit(scope),
    state: 'open',
    running: new Set(),
    openStreams: new Set(),
    urlFor: (name, variables) => prefix + dispatcher.urlFor(name, variables),
    logFault: faultLogger(dispatcher.options),
  };
  dispatcher.mounts.push(site);
  const lookUp = lookUpOnce(dispatcher, prefix.split('/').length - 1);
  const hasDefaultHandler = dispatcher.table.fallback !== undefined;

  function claims(raw: IncomingMessage): boolean {
    if (lookUp(raw).candidates.length > 0) return true;
    if (!hasDefaultHandler) return false;
    // Another plugin's wildcard can go first only if what it passes on comes back to `notFound`.
    return !answersNotFound || scope.findRoute({ method: raw.method ?? '', url: raw.url ?? '' }) === null;
  }

  /** Gives the request's exchange, unless it has been answered here. */
  function decide(request: FastifyRequest, reply: FastifyReply): RequestExchange | undefined {
    const lookup = lookUp(request.raw);
    let outcome: unknown;
    try {
      outcome = dispatcher.decide(lookup, request, reply, site);
    } catch (error) {
      outcome = error;
    }
    if (outcome instanceof RequestExchange) return ((request as Decided)[EXCHANGE] = outcome);
    if (outcome === undefined && !answersNotFound) reply.callNotFound();
    else dispatcher.refuse(outcome, lookup, reply, site);
    return undefined;
  }

  function handler(request: FastifyRequest, reply: FastifyReply): void {
    // A request that another plugin passes on with `callNotFound` has not been through the hook.
    const exchange = (request as Decided)[EXCHANGE] ?? decide(request, reply);
    if (exchange) invoke(exchange);
  }

  /** A request that was on its way to a handler is here because a hook or that handler turned it away. */
  function notFound(request: FastifyRequest, reply: FastifyReply): void {
    const wasTurnedAway = scope.supportedMethods.includes(request.method) && claims(request.raw);
    if (wasTurnedAway) dispatcher.refuse(undefined, lookUp(request.raw), reply, site);
    else handler(request, reply);
  }

  scope.decorateRequest(EXCHANGE, null);
  // Later than `onRequest`, so that rate limits count every request, and before the body can be found at fault.
  scope.addHook('preParsing', function prewire(request, reply, payload, done) {
    const exchange = decide(request, reply);
    // A preflight carries no credentials, so it must not meet the later hooks that ask for them.
    if (exchange?.requestInfo.isPreflight) invoke(exchange);
    else if (exchange) done(null, payload);
  });
  scope.removeContentTypeParser(['application/json', 'text/plain', '*']);
  // Fastify parses the Content-Type again for each request, unless a parser is registered for it by name.
  scope.addContentTypeParser(['application/json', '*'], (request, payload, done) => {
    const exchange = (request as Decided)[EXCHANGE];
    if (!exchange?.definition.body) return done(null);
    takeBody(exchange, payload, () => {
      const { body } = request;
      previewBody(exchange);
      done(null, body);
    });
    // A hook that decompresses hands over a paused stream, which a reader's `data` listener alone does not start.
    if (payload.isPaused() && payload.listenerCount('data') > 0) payload.resume();
  });
  keepHandlerTimeout(scope, exchangeOf);
  labelRequests(scope, prefix, lookUp, hasDefaultHandler);
  for (const enable of dispatcher.table.plugins ?? []) enable({ scope, exchangeOf, addNativeRoute });
  scope.addHook('preClose', (done) => {
    beginClosing(site);
    done();
  });
  // Fastify's error handler is about to answer: for a hook, for a stream that has failed, or at `handlerTimeout`.
  scope.addHook('onError', function prewire(request, _reply, error, done) {
    const exchange = (request as Decided)[EXCHANGE];
    if (exchange) {
      exchange.answer = 'failed';
      exchange.sendError ??= error;
      exchange.withdraw?.();
      if (isTimeout(error)) exchange.cutShort();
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

/** Where a context is mounted, with no final slash. */
export const prefixOf = ({ prefix }: FastifyInstance): string => prefix.replace(/\/$/, '');

/** Fastify's own default is too small for uploads, so the server's limit counts only if the user has changed it. */
function customBodyLimit({ initialConfig: { bodyLimit } }: FastifyInstance): number | undefined {
  return bodyLimit === DATA_LIMIT ? undefined : bodyLimit;
}

/** The router asks about a request before Fastify has wrapped it, so the answer is kept on Node's own object. */
function lookUpOnce(dispatcher: Dispatcher, prefixSegments: number): (raw: IncomingMessage) => PathLookup {
  const key = Symbol('prewire.lookup');
  return (raw: IncomingMessage & { [key]?: PathLookup }) =>
    (raw[key] ??= dispatcher.lookUp(raw.url ?? '/', prefixSegments));
}
