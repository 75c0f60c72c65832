import { STATUS_CODES } from 'node:http';
import type { FastifyReply } from 'fastify';
import { HttpError } from '../api/errors.js';
import { checkHeaders, forgetBody } from './response-headers.js';
import type { MountContext } from './mount-context.js';
import { breakOff } from './transport.js';

/** Returns the `HttpError` for an error that is meant for the client. */
type Classifier = (error: unknown) => HttpError | undefined;

/** A 503 by which the server sheds load. Logging each would add to that load. */
export class Overloaded extends HttpError {
  constructor(headers: HttpError['headers'] = {}) {
    super(503, undefined, { headers });
  }
}

/** Describes a request for a log, without its query, which may hold secrets. */
export const describeRequest = ({
  method,
  url = '',
}: {
  method?: string | undefined;
  url?: string | undefined;
}): string => `${method} ${url.replace(/\?.*/s, '')}`;

/**
 * Responds with RFC 9457 problem details, and never throws. An error's text is shown only if the error is meant for the
 * client.
 */
export function sendProblem(
  error: unknown,
  reply: FastifyReply,
  mount: Pick<MountContext, 'logFault'>,
  classify: Classifier = asHttpError,
): void {
  const log = (fault: unknown): void =>
    mount.logFault(reply.request, fault, `${describeRequest(reply.request)} failed`);
  const known = classifySafely(classify, error);
  if (!known || (known.status >= 500 && !(known instanceof Overloaded))) log(error);
  const { raw } = reply;
  // After a failed attempt to write the head, Node keeps that status's reason phrase, and whether it allows a body.
  const wasTried = Object.hasOwn(raw, 'statusMessage');
  const isBodiless = wasTried && (raw.statusCode === 204 || raw.statusCode === 304);
  if (wasTried) raw.statusMessage = '';
  // The first attempt may fail on the error's own headers or members, and the second on what the reply had before.
  for (const problem of [known ?? INTERNAL, INTERNAL]) {
    if (raw.headersSent) break;
    try {
      const body = prepareProblem(problem, reply);
      return void (isBodiless ? reply.send() : reply.type('application/problem+json; charset=utf-8').send(body));
    } catch (fault) {
      log(fault);
    }
  }
  if (!raw.writableEnded) breakOff(raw);
}

const INTERNAL = { status: 500, detail: undefined, headers: {}, problem: {} };

/** Anything can be thrown, also an object whose getters throw. */
function classifySafely(classify: Classifier, error: unknown): HttpError | undefined {
  try {
    const known = classify(error);
    return known && known.status >= 400 ? known : undefined;
  } catch {
    return undefined;
  }
}

/** Sets the status and the headers, and returns the body. */
function prepareProblem(
  { status, detail, headers, problem }: HttpError | typeof INTERNAL,
  reply: FastifyReply,
): string {
  const body = JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], ...problem, status, detail });
  forgetBody(reply);
  try {
    checkHeaders(reply.code(status).headers(headers));
  } catch (fault) {
    for (const name of Object.keys(headers)) reply.removeHeader(name);
    throw fault;
  }
  return body;
}

/**
 * A `statusCode` alone is not trusted: HTTP clients put another server's status there. Fastify's own errors and those of
 * `http-errors` are about this request.
 */
function asHttpError(error: unknown): HttpError | undefined {
  if (error instanceof HttpError) return error;
  const { code, expose } = Object(error) as { code?: unknown; expose?: unknown };
  return expose === true || String(code).startsWith('FST_') ? byStatusCode(error) : undefined;
}

/** For what hooks and plugins throw, whose `statusCode` is trusted if it is a 4xx or a 503. */
export function byStatusCode(error: unknown): HttpError | undefined {
  if (error instanceof HttpError) return error;
  const { statusCode, message, headers } = Object(error) as { statusCode?: number; message?: string; headers?: never };
  if (statusCode === 503) return new Overloaded(headers ?? {});
  const isClients = Number.isInteger(statusCode) && Math.floor(Number(statusCode) / 100) === 4;
  return isClients ? new HttpError(Number(statusCode), message, { cause: error, headers: headers ?? {} }) : undefined;
}
