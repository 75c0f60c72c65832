import type { FastifyRequest } from 'fastify';

// Prewire handles errors itself, so they never reach Fastify's `onError` hooks. A tracer finds them on the request
// instead.

const FAILURE = Symbol('prewire.failure');
const MAX_CAUSES = 8;

type Failed = FastifyRequest & { [FAILURE]?: { readonly error: unknown } };

export function noteFailure(request: Failed, error: unknown): void {
  request[FAILURE] = { error };
}

/** The last thing that was thrown for a request, which may be `undefined` itself. */
export const failureOf = (request: Failed): { readonly error: unknown } | undefined => request[FAILURE];

/** An error, and then each cause of the one before. */
export function withCauses(error: unknown): unknown[] {
  const causes = [error];
  for (const cause of causes)
    if (cause instanceof Error && cause.cause && causes.length < MAX_CAUSES) causes.push(cause.cause);
  return causes;
}

/** The error codes with which a signal, a stream and Fastify's handler timeout abort work. */
const ABORT_CODES: unknown[] = ['ABORT_ERR', 'ERR_CANCELED', 'ERR_STREAM_PREMATURE_CLOSE', 'FST_ERR_HANDLER_TIMEOUT'];

/** Whether an error only means that work was aborted. */
export function isAbort(error: unknown): boolean {
  try {
    return withCauses(error).some((cause) => {
      const { name, code } = Object(cause) as { name?: unknown; code?: unknown };
      return name === 'AbortError' || ABORT_CODES.includes(code);
    });
  } catch {
    return false;
  }
}
