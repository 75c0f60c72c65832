import type { FastifyInstance } from 'fastify';
import type { ApplicationOptions } from '../../../runtime/api/application.js';
import { readPath } from '../../../runtime/mapping/request-path.js';
import type { ContextPath } from '../../../runtime/web/dispatcher.js';
import type { Server } from '../../../runtime/web/server.js';
import { beforeReady } from './patches/before-ready.js';
import { setRootPrefix } from './patches/root-prefix.js';

/** Segments that need no escape in a URL, and that Fastify's router does not read as a pattern. */
const PLAIN_PATH = /^(?:\/(?!\.\.?(?:\/|$))[\w.~@-]+)*\/?$/;

/** Makes `createServer` follow the `contextPath` option. Only an application that may pass it loads this. */
export const withContextPath =
  (createServer: (options: ApplicationOptions, contextPath?: ContextPath) => Server) =>
  (options: ApplicationOptions): Server =>
    createServer(options, contextPathOf(options.contextPath));

function contextPathOf(option: unknown = ''): ContextPath | undefined {
  if (typeof option !== 'string' || !PLAIN_PATH.test(option)) {
    throw new TypeError(
      `contextPath must be a plain path such as '/shop', not ${JSON.stringify(option)}. Start it with a slash, and use ASCII letters, digits and - . _ ~ @.`,
    );
  }
  const prefix = option.replace(/\/$/, '');
  if (!prefix) return undefined;
  const segments = prefix.split('/').slice(1);
  const start = `${prefix}/`;
  return {
    prefix,
    read(target) {
      if (target.startsWith(start)) return readPath(target.slice(prefix.length));
      const whole = readPath(target);
      if ('status' in whole) return whole;
      return segments.every((one, place) => whole.segments[place] === one)
        ? readPath(target, segments.length)
        : undefined;
    },
    applyTo(fastify) {
      setRootPrefix(fastify, prefix);
      beforeReady(fastify, () => void fastify.after(() => redirectBarePrefix(fastify, prefix)));
    },
  };
}

/** A plugin's wildcard, such as that of static files with their index page, takes `/shop/` but not `/shop`. */
function redirectBarePrefix(fastify: FastifyInstance, prefix: string): void {
  const isTaken = (url: string): boolean => fastify.findRoute({ method: 'GET', url }) !== null;
  if (isTaken(`${prefix}/`) && !isTaken(prefix))
    fastify.get('', ({ url }, reply) => reply.redirect(`${prefix}/${/\?.*/.exec(url)?.[0] ?? ''}`));
}
