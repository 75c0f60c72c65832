import { SpanStatusCode, type Attributes, type Span } from '@opentelemetry/api';
import type { FastifyReply } from 'fastify';
import { failureOf } from '../../../runtime/web/failure.js';
import { isOver, whenOver } from '../../../runtime/web/transport.js';

/** Calls `action` once, when the response is sent or the client has left. */
export function onResponseEnd({ raw }: FastifyReply, action: () => void): void {
  let isDone = false;
  const once = (): void => {
    if (!isDone) action();
    isDone = true;
  };
  // This must run before the listener in which the HTTP instrumentation ends its span.
  if (!isOver(raw)) raw.on('finish', once).prependListener('close', once);
  whenOver(raw, once);
}

/** Marks `span` as failed for a 5xx, or for a response that an error aborted. Returns the attributes of the outcome. */
export function recordOutcome(span: Span, { request, raw }: FastifyReply): Attributes {
  if (!raw.headersSent) return {};
  const failure = failureOf(request);
  const status = { 'http.response.status_code': raw.statusCode };
  if (raw.statusCode < 500 && (raw.writableEnded || !failure)) return status;

  span.setStatus({ code: SpanStatusCode.ERROR });
  return { ...status, 'error.type': recordException(span, failure?.error) || String(raw.statusCode) };
}

/** Returns the error's type. This runs in a listener, where a getter that throws would end the process. */
function recordException(span: Span, error: unknown): string | undefined {
  try {
    if (error instanceof Error || typeof error === 'string') span.recordException(error);
    return error instanceof Error ? error.constructor.name : undefined;
  } catch {
    return undefined;
  }
}
