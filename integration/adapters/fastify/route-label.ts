import type { IncomingMessage } from 'node:http';
import type { FastifyInstance } from 'fastify';
import { matchPattern } from '../../../runtime/mapping/pattern.js';
import { RequestInfo } from '../../../runtime/mapping/request-info.js';
import { choose } from '../../../runtime/mapping/registry.js';
import type { PathLookup } from '../../../runtime/web/dispatcher.js';
import { isLogging } from './fault-log.js';
import { overrideRouteOptions } from './patches/route-options.js';

const LABEL = Symbol('prewire.label');

/**
 * Route settings that turn off the handler and hook spans of `@fastify/otel`. It labels those once, when the route is
 * added, so they would all say `/*`.
 */
export const WITHOUT_WILDCARD_SPANS = { instrumentHandler: false, instrumentHooks: false };

/**
 * Makes log lines and `request.routeOptions`, which tracers and metrics read, show the matched pattern and not the
 * wildcard route. They read it before the request is dispatched, so the label ignores custom conditions.
 */
export function labelRequests(
  scope: FastifyInstance,
  prefix: string,
  lookUp: (raw: IncomingMessage) => PathLookup,
  hasDefaultHandler: boolean,
): void {
  function patternOf(raw: IncomingMessage): string | undefined {
    const { path, candidates, isOutside } = lookUp(raw);
    if (isOutside || 'status' in path) return undefined;
    const best = choose(candidates, path, new RequestInfo(raw.method ?? '', raw.url ?? '', raw.headers))?.best;
    if (best) return best.variants[0].declared.text;
    const [nearest] = candidates;
    if (!nearest) return hasDefaultHandler ? '/**' : undefined;
    return nearest.variants.flat().find(({ pattern }) => matchPattern(pattern, path))?.declared.text;
  }

  /** A tracer asks several times for each hook. */
  function labelOf(raw: IncomingMessage & { [LABEL]?: string | undefined }): string | undefined {
    const pattern = (raw[LABEL] ??= patternOf(raw));
    return pattern === undefined ? undefined : prefix + pattern;
  }

  overrideRouteOptions(scope, (request, options) => {
    const url = labelOf(request.raw) ?? options.url;
    const config: typeof options.config & { otel?: unknown } = { ...options.config, url: url as string };
    // The server's own hooks are labelled for each request, so their spans can stay on.
    if (config.otel === WITHOUT_WILDCARD_SPANS) config.otel = undefined;
    return { ...options, url, config };
  });

  if (!isLogging(scope.log)) return;
  const { childLoggerFactory } = scope;
  scope.setChildLoggerFactory(function (logger, bindings, options, raw) {
    return childLoggerFactory.call(this, logger, Object.assign({}, bindings, { route: labelOf(raw) }), options, raw);
  });
}
