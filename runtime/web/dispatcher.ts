import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { ApplicationOptions } from '../api/application.js';
import { HttpError, NoHandlerError } from '../api/errors.js';
import { decide, type NoWinner } from '../mapping/decision.js';
import type { Mapping, Match } from '../mapping/mapping.js';
import { RequestInfo } from '../mapping/request-info.js';
import { dependsOnAccept, Registry } from '../mapping/registry.js';
import { readPath, type PathError, type RequestPath } from '../mapping/request-path.js';
import { CorsPolicy } from './cors.js';
import { RequestExchange, type Route } from './exchange.js';
import { addVary } from './header-lists.js';
import type { MountContext } from './mount-context.js';
import { refuse } from './invoke.js';
import type { RouteTable } from './route-table.js';
import { stackless } from './stackless.js';
import { urlBuilder } from './url-for.js';

/** What the registry holds for a URL. It is computed once for each request. */
export interface PathLookup {
  readonly path: RequestPath | PathError;
  readonly candidates: readonly Mapping<Route>[];
  /** The URL is not under the context path, so not even the default handler takes it. */
  readonly isOutside?: true;
}

/** The `contextPath` option. */
export interface ContextPath {
  readonly prefix: string;
  /** Reads the part of a request target that follows the prefix. `undefined` if it does not have the prefix. */
  read(target: string): RequestPath | PathError | undefined;
  /** Moves a new server's routes under the prefix. */
  applyTo(fastify: FastifyInstance): void;
}

/** Decides how each request to one application is handled. */
export class Dispatcher {
  readonly registry: Registry<Route>;
  readonly urlFor: MountContext['urlFor'];
  /** Each place where the application is mounted. */
  readonly mounts: MountContext[] = [];
  readonly #cors: CorsPolicy;
  /** Stands in for a route where the runtime responds by itself. */
  readonly #noRoute: Route;

  constructor(
    readonly table: RouteTable,
    readonly options: ApplicationOptions,
    readonly contextPath?: ContextPath,
  ) {
    this.registry = new Registry(table.routes, table.options ?? {});
    this.urlFor = urlBuilder(this.registry.mappings);
    const nothing = (): void => undefined;
    this.#noRoute = {
      name: '',
      handler: 'Prewire',
      paths: [],
      chain: undefined,
      recover: table.recover,
      handle: nothing,
      write: nothing,
    };
    this.#cors = new CorsPolicy(options.cors ?? []);
  }

  /** The first `skip` segments of `url` are the mount prefix. */
  lookUp(url: string, skip: number): PathLookup {
    const path = this.contextPath ? this.contextPath.read(url) : readPath(url, skip);
    if (!path) return { path: readPath(url), candidates: [], isOutside: true };
    return { path, candidates: 'status' in path ? [] : this.registry.candidates(path) };
  }

  /**
   * Returns the exchange to run, the error to respond with, or `undefined` for a request that is not this
   * application's.
   */
  decide(
    lookup: PathLookup,
    request: FastifyRequest,
    reply: FastifyReply,
    mount: MountContext,
  ): RequestExchange | Error | undefined {
    const { path, candidates, isOutside } = lookup;
    if (isOutside) return undefined;
    if ('status' in path) return new HttpError(path.status, path.detail);
    const requestInfo = new RequestInfo(request.method, request.url, request.headers, request);
    const decision = decide(candidates, path, requestInfo);
    let match: Match<Route> | undefined;
    let route: Route | Error | undefined;
    if ('mapping' in decision) {
      match = decision;
      route = decision.mapping.definition;
    } else if (decision.kind === 'ambiguous') {
      const handlers = decision.matches.map(({ mapping }) => mapping.definition.handler).join(' and ');
      return new Error(`[prewire/ambiguous-mapping] ${handlers} both take ${request.method} ${path.text}.`);
    } else {
      route = this.#routeForNoMatch(decision);
    }

    if (dependsOnAccept(candidates, requestInfo)) addVary(reply, 'Accept');
    if (!route || route instanceof Error) return route;
    const exchange = new RequestExchange(request, reply, requestInfo, path, route, match, mount);
    return request.headers.origin === undefined && !route.cors && !this.#cors.hasRules
      ? exchange
      : this.#cors.apply(exchange, candidates);
  }

  /** Responds to a request that has no handler to run: with `reason`, or else with a 404. */
  refuse(reason: unknown, lookup: PathLookup, reply: FastifyReply, mount: MountContext): void {
    const { request } = reply;
    const path = 'status' in lookup.path ? (readPath('/') as RequestPath) : lookup.path;
    const error = reason ?? stackless(() => new NoHandlerError(request.method, path.text));
    const requestInfo = new RequestInfo(request.method, request.url, request.headers, request);
    refuse(new RequestExchange(request, reply, requestInfo, path, this.#noRoute, undefined, mount), error);
  }

  #routeForNoMatch(decision: Exclude<NoWinner<Route>, { kind: 'ambiguous' }>): Route | Error | undefined {
    if (decision.kind === 'refused') return decision.error;
    if (decision.kind === 'unmapped') return this.table.fallback;
    const write: Route['write'] = ({ response }) => void response.header('allow', decision.allow).send();
    return { ...this.#noRoute, chain: this.table.chain, admit: this.table.admit, write };
  }
}
