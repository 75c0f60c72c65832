import type { FastifyReply, FastifyRequest } from 'fastify';
import type { ApplicationOptions } from '../api/application.js';
import { HttpError, NoHandlerError } from '../api/errors.js';
import type { Mapping } from '../mapping/mapping.js';
import { allowedForOptions, explainNoMatch } from '../mapping/no-match.js';
import { Question } from '../mapping/question.js';
import { choose, dependsOnAccept, Registry } from '../mapping/registry.js';
import { readPath, type Refusal, type RequestPath } from '../mapping/request-path.js';
import { CorsPolicy } from './cors.js';
import { RequestExchange, type Route } from './exchange.js';
import { addVary } from './header-lists.js';
import type { Site } from './site.js';
import { refuse } from './invoke.js';
import type { RouteTable } from './route-table.js';
import { stackless } from './stackless.js';
import { urlBuilder } from './url-for.js';

/** What the registry holds for a URL. It is worked out once for each request. */
export interface Lookup {
  readonly path: RequestPath | Refusal;
  readonly candidates: readonly Mapping<Route>[];
}

/** Decides what becomes of each request to one application. */
export class Dispatcher {
  readonly registry: Registry<Route>;
  readonly urlFor: Site['urlFor'];
  /** Each place where the application is mounted. */
  readonly sites: Site[] = [];
  readonly #cors: CorsPolicy;
  /** Stands in for a route where the runtime answers by itself. */
  readonly #noRoute: Route;

  constructor(
    readonly table: RouteTable,
    readonly options: ApplicationOptions,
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
  lookUp(url: string, skip: number): Lookup {
    const path = readPath(url, skip);
    return { path, candidates: 'status' in path ? [] : this.registry.candidates(path) };
  }

  /** Gives the exchange to run, the error to answer with, or nothing for a request that is not this application's. */
  decide(
    lookup: Lookup,
    request: FastifyRequest,
    reply: FastifyReply,
    site: Site,
  ): RequestExchange | Error | undefined {
    const { path, candidates } = lookup;
    if ('status' in path) return new HttpError(path.status, path.detail);
    const question = new Question(request.method, request.url, request.headers, request);
    const choice = choose(candidates, path, question);
    if (choice?.tied && !question.isPreflight) {
      const handlers = [choice.best, choice.tied].map(({ mapping }) => mapping.definition.handler).join(' and ');
      return new Error(`[prewire/ambiguous-mapping] ${handlers} both take ${request.method} ${path.text}.`);
    }

    if (dependsOnAccept(candidates, question)) addVary(reply, 'Accept');
    const route = choice?.best.mapping.definition ?? this.#routeForNoMatch(candidates, question);
    if (!route || route instanceof Error) return route;
    const exchange = new RequestExchange(request, reply, question, path, route, choice?.best, site);
    return request.headers.origin === undefined && !route.cors && !this.#cors.hasRules
      ? exchange
      : this.#cors.apply(exchange, candidates);
  }

  /** Answers a request that has no handler to run: with `reason`, or else with a 404. */
  refuse(reason: unknown, lookup: Lookup, reply: FastifyReply, site: Site): void {
    const { request } = reply;
    const path = 'status' in lookup.path ? (readPath('/') as RequestPath) : lookup.path;
    const error = reason ?? stackless(() => new NoHandlerError(request.method, path.text));
    const question = new Question(request.method, request.url, request.headers, request);
    refuse(new RequestExchange(request, reply, question, path, this.#noRoute, undefined, site), error);
  }

  #routeForNoMatch(candidates: readonly Mapping<Route>[], question: Question): Route | Error | undefined {
    const error = explainNoMatch(candidates, question);
    const allow = allowedForOptions(error, question);
    if (allow === undefined) return error ?? this.table.fallback;
    const write: Route['write'] = ({ response }) => void response.header('allow', allow).send();
    return { ...this.#noRoute, chain: this.table.chain, write };
  }
}
