import type { Readable } from 'node:stream';
import type { FastifyRequest } from 'fastify';

type PartsMethod = FastifyRequest['parts'];

/** Parses `body` as the request's multipart body. */
export type ParseParts = (body: Readable, options: Parameters<PartsMethod>[0]) => ReturnType<PartsMethod>;

/**
 * Makes `request.parts` call `replay`, and returns the parser of `@fastify/multipart` for use on any stream.
 *
 * Reason: the plugin parses only `request.raw`, which is still compressed where a hook has replaced the payload. And with
 * `attachFieldsToBody` it reads the parts before the handler does, and may keep only their content.
 * Relies on: the plugin's hook calls `request.parts`, and that takes the stream and its headers from `this.raw`.
 */
export function takeOverParts(request: FastifyRequest, replay: () => ReturnType<PartsMethod>): ParseParts {
  const { parts } = request;
  request.parts = replay;
  return (body, options) => {
    const raw = Object.assign(body, { headers: request.headers });
    return parts.call(Object.create(request, { raw: { value: raw } }), options);
  };
}
