import type { FastifyInstance } from 'fastify';
import { matchPattern, type Pattern } from '../../../runtime/mapping/pattern.js';
import { readPath } from '../../../runtime/mapping/request-path.js';
import type { Dispatcher } from '../../../runtime/web/dispatcher.js';
import { isLogging } from './fault-log.js';
import { prefixOf } from './mount.js';

const ANY_METHOD = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** Values that a literal route is unlikely to contain, so that only a route with a parameter or a wildcard matches them. */
const SAMPLE_VALUES = ['90817', 'qzxjv'];
const VARIABLE_OR_WILDCARD = /\{(?:[^{}]|\{[^{}]*\})*\}|\*+/g;

/** Warns of each mapping that a native route shadows. Fastify's router tries native routes before the wildcard route. */
export function reportHiddenMappings(
  scope: FastifyInstance,
  dispatcher: Dispatcher,
  mayHaveNativeRoutes: () => boolean,
): void {
  const prefix = prefixOf(scope);
  scope.addHook('onReady', (done) => {
    if (!mayHaveNativeRoutes()) return done();
    for (const { definition, variants, methods } of dispatcher.registry.mappings) {
      for (const [variant] of variants) {
        if (!variant) continue;
        const method = (methods.length > 0 ? methods : ANY_METHOD).find((name) =>
          isHidden(variant.declared, (path) => isTakenNatively(scope, name, prefix + path, prefix)),
        );
        if (!method) continue;
        const message =
          `[prewire/hidden-mapping] A Fastify route takes ${method} ${prefix}${variant.declared.text} before ` +
          `${definition.handler} can. Remove one of the two, or mount the application under a prefix.`;
        if (isLogging(scope.log)) scope.log.warn('%s', message);
        else process.emitWarning(message);
      }
    }
    done();
  });
}

/**
 * Whether a native route takes every example path that matches the pattern. If a regex rejects all examples, all are
 * tested.
 */
function isHidden(pattern: Pattern, isTaken: (path: string) => boolean): boolean {
  const examples = SAMPLE_VALUES.map((sample) => examplePath(pattern, sample));
  if (!examples.some(isTaken)) return false;
  const fitting = examples.filter((example) => {
    const path = readPath(example);
    return !('status' in path) && matchPattern(pattern, path);
  });
  return (fitting.length > 0 ? fitting : examples).every(isTaken);
}

function examplePath({ segments, trailingSlash }: Pattern, sample: string): string {
  const fill = (text: string): string => text.replace(VARIABLE_OR_WILDCARD, sample).replaceAll('?', sample.charAt(0));
  const path = segments.map(({ kind, text }) => `/${encodeURI(kind === 'literal' ? text : fill(text))}`).join('');
  return trailingSlash ? `${path}/` : path;
}

/** Another wildcard route shadows the application's only if it is deeper, that is, if its `*` matches less of the path. */
function isTakenNatively(scope: FastifyInstance, method: string, url: string, prefix: string): boolean {
  const found = scope.findRoute({ method, url }) as { params: Record<string, string | undefined> } | null;
  const rest = found?.params['*'];
  return found !== null && (rest === undefined || encodeURI(rest).length < url.length - prefix.length - 1);
}
