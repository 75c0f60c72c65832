import type { FastifyRequest } from 'fastify';
import { HttpError } from '../api/errors.js';
import type { CorsRule } from '../api/interception.js';
import {
  DEFAULT_MAX_AGE,
  givesCredentialsToAll,
  mergeSettings,
  toSettings,
  type CorsSettings,
} from '../mapping/cors-rule.js';
import type { Mapping } from '../mapping/mapping.js';
import { matchPattern, parsePattern, type Pattern } from '../mapping/pattern.js';
import { readingsOf } from '../mapping/readings.js';
import { contenders } from '../mapping/registry.js';
import { RequestExchange, type Route } from './exchange.js';
import { addVary, lists, namesIn } from './header-lists.js';

const VARY = 'Origin, Access-Control-Request-Method, Access-Control-Request-Headers';
const DEFAULT_METHODS = ['GET', 'HEAD', 'POST'];

/** For a preflight that cannot tell which handler is meant. The real request is checked again. */
const ANYTHING: CorsSettings = { origins: ['*'], methods: ['*'], allowedHeaders: ['*'], allowCredentials: true };

/** A preflight carries no credentials, so no interceptor runs for it. */
const PREFLIGHT: Route = {
  name: 'OPTIONS',
  handler: 'OPTIONS',
  paths: [],
  handle: () => undefined,
  write: ({ response }) => void response.send(),
};

/** An application's global CORS rules, which merge with those of its handlers. */
export class CorsPolicy {
  readonly hasRules: boolean;
  readonly #rules: readonly { readonly pattern: Pattern; readonly settings: CorsSettings }[];

  constructor(rules: readonly CorsRule[]) {
    this.hasRules = rules.length > 0;
    this.#rules = rules.map((rule) => {
      const settings = toSettings(rule);
      if (givesCredentialsToAll(settings)) throw credentialsError(`The CORS rule for ${rule.path}`);
      return { pattern: parsePattern(rule.path), settings };
    });
  }

  /** Sets the CORS headers. Returns the exchange to continue with, or the error that rejects the request. */
  apply(exchange: RequestExchange, candidates: readonly Mapping<Route>[]): RequestExchange | Error {
    const { request, response, requestInfo, requestPath, definition, match, mount } = exchange;
    const global = this.#globalRuleFor(exchange);
    const settings = global && definition.cors ? mergeSettings(global, definition.cors) : (global ?? definition.cors);
    if (settings) addVary(response, VARY);
    if (settings && isCrossOrigin(request)) {
      if (givesCredentialsToAll(settings)) return credentialsError(`${definition.handler}, with its global CORS rule,`);
      const matches = requestInfo.isPreflight ? contenders(candidates, requestPath, requestInfo) : [];
      const isUnclear = matches.length > 1 && matches.every(({ mapping }) => mapping.definition.cors);
      const rejection = allow(isUnclear ? { ...global, ...ANYTHING } : settings, exchange, isUnclear && !global);
      if (rejection) return new HttpError(403, rejection);
    }
    if (!requestInfo.isPreflight) return exchange;
    return new RequestExchange(request, response, requestInfo, requestPath, PREFLIGHT, match, mount);
  }

  #globalRuleFor({ requestPath, match }: RequestExchange): CorsSettings | undefined {
    const readings = this.hasRules ? readingsOf(requestPath, match?.variants[0]) : [];
    return this.#rules.find(({ pattern }) => readings.some((path) => matchPattern(pattern, path)))?.settings;
  }
}

const credentialsError = (subject: string): Error =>
  new Error(`[prewire/invalid-cors] ${subject} allows credentials from origin '*'. List the origins.`);

function isCrossOrigin(request: FastifyRequest): boolean {
  const { origin } = request.headers;
  if (origin === undefined) return false;
  // Under `Referrer-Policy: no-referrer` a browser hides even its own origin. No page can set the second header.
  if (origin === 'null' && request.headers['sec-fetch-site'] === 'same-origin') return false;
  const { protocol, host } = request;
  const withoutDefaultPort = (url: string): string => url.replace(/^(http:.*):80$|^(https:.*):443$/, '$1$2');
  return withoutDefaultPort(origin.toLowerCase()) !== withoutDefaultPort(`${protocol}://${host.toLowerCase()}`);
}

/**
 * Writes the headers that allow the request, or returns why it is not allowed. With `isUncacheable`, there is no
 * max-age.
 */
function allow(
  settings: CorsSettings,
  { request, response, requestInfo }: RequestExchange,
  isUncacheable: boolean,
): string | undefined {
  const { origins = ['*'], methods = DEFAULT_METHODS, allowedHeaders = ['*'], exposedHeaders = [] } = settings;
  const origin = request.headers.origin as string;
  if (!lists(origins, origin.replace(/\/$/, ''))) return 'This origin may not call this path.';
  if (!methods.includes('*') && !methods.includes(requestInfo.method)) {
    return `Another origin may not send ${requestInfo.method} to this path.`;
  }

  if (requestInfo.isPreflight) {
    const asked = namesIn(requestInfo.header('access-control-request-headers') ?? '');
    const granted = asked.filter((name) => lists(allowedHeaders, name));
    if (asked.length > 0 && granted.length === 0) return 'Another origin may not send these headers to this path.';
    response.header('access-control-allow-methods', methods.includes('*') ? requestInfo.method : methods.join(', '));
    if (granted.length > 0) response.header('access-control-allow-headers', granted.join(', '));
    if (!isUncacheable) response.header('access-control-max-age', settings.maxAge ?? DEFAULT_MAX_AGE);
  }
  response.header('access-control-allow-origin', origins.includes('*') && !settings.allowCredentials ? '*' : origin);
  if (exposedHeaders.length > 0) response.header('access-control-expose-headers', exposedHeaders.join(', '));
  if (settings.allowCredentials) response.header('access-control-allow-credentials', 'true');
  return undefined;
}
