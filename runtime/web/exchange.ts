import type { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { HttpError } from '../api/errors.js';
import type { Exchange, UrlVariables } from '../api/exchange.js';
import type { CorsSettings } from '../mapping/cors-rule.js';
import type { MappingDefinition, Match } from '../mapping/mapping.js';
import { captureVariables, indexOfVariable } from '../mapping/pattern.js';
import type { RequestInfo } from '../mapping/request-info.js';
import type { RequestPath } from '../mapping/request-path.js';
import type { PathVariables } from '../mapping/segment.js';
import type { Decoder, Input } from '../values/input.js';
import { isAbort, noteFailure } from './failure.js';
import { guard, type ReplyOwner } from './guarded-reply.js';
import { sendProblem } from './problem.js';
import { forgetBody } from './response-headers.js';
import type { MountContext } from './mount-context.js';
import { hold } from './sources.js';
import { breakOff, ABANDONED, isBrokenOff, isStatusSet, resetStatus } from './transport.js';
import { MatchedRoute, type RouteDescription } from './route-info.js';

/** A request whose route is chosen. Users see it as an `Exchange`; the rest is for the runtime and generated code. */
export class RequestExchange implements Exchange, ReplyOwner {
  /** The route, or the exception handler that has taken over. */
  resultWriter: ResultWriter;
  isBodyTaken = false;
  /** The body, unless it is empty or is left as a stream in `payload`. */
  bytes: Buffer | undefined = undefined;
  json: unknown = undefined;
  payload: Readable | undefined = undefined;
  /** Set where `request.body` shows a body that is not JSON. */
  preview: Preview | undefined = undefined;
  /** Why the body could not be read. It is thrown where the handler would run, so that interceptors run first. */
  bodyError: HttpError | undefined = undefined;
  answer: ReplyOwner['answer'] = 'open';
  /** Why a response that was passed to the reply was not sent completely. */
  sendError: unknown = undefined;
  /** Removes the headers that were set for a successful response. */
  resetHeaders: (() => void) | undefined = undefined;
  /** The server has abandoned the request, because it is closing or a time limit has passed. */
  isAbandoned = false;
  /** The handler takes an `AbortSignal`, through which it can be cancelled. */
  hasSignal = false;
  #variables: PathVariables | undefined;
  #matrix: Exchange['matrixVariables'] | undefined;
  #isShared = false;
  #hasFailedSending = false;

  constructor(
    readonly request: FastifyRequest,
    /** The reply, for the runtime's own use. */
    readonly response: FastifyReply,
    readonly requestInfo: RequestInfo,
    readonly requestPath: RequestPath,
    readonly definition: Route,
    /** Unset for the default handler and for automatic OPTIONS responses. */
    readonly match: Match | undefined,
    readonly mount: MountContext,
  ) {
    this.resultWriter = definition;
  }

  get reply(): FastifyReply {
    if (!this.#isShared) guard(this.response, this);
    this.#isShared = true;
    return this.response;
  }

  /** Until someone has asked for `reply`, it has only the headers that the runtime and hooks have set. */
  get isReplyShared(): boolean {
    return this.#isShared;
  }

  /** Whether the user's code, or Fastify's error handling, has taken over the response. */
  get hasResponded(): boolean {
    return this.answer !== 'open' || (this.#isShared && (this.response.sent || this.response.raw.headersSent));
  }

  /** Whether the user's code has set a status. */
  get hasStatus(): boolean {
    return this.#isShared && isStatusSet(this.response.raw);
  }

  /** Discards the response that was being prepared, so that `resultWriter` can write a new one. */
  startOver(resultWriter: ResultWriter): void {
    this.resultWriter = resultWriter;
    this.resetHeaders?.();
    resetStatus(this.response.raw);
    forgetBody(this.response);
    if (this.bodyError) this.response.headers(this.bodyError.headers);
  }

  /** Ensures that a stream in `result` is released, however the request ends. */
  hold(result: unknown): void {
    if (typeof result === 'object') hold(result, this.response.raw, this);
  }

  abandon(): void {
    this.isAbandoned = true;
    this.response.raw.emit(ABANDONED);
  }

  /** Whether `error` is just the abort error of a request that was abandoned or whose client has left. */
  isCancellation(error: unknown): boolean {
    return (this.isAbandoned || isBrokenOff(this.response.raw)) && isAbort(error);
  }

  logFault(error: unknown, what: string): void {
    const { payload, response } = this;
    const isAbortedUpload = payload?.errored && payload.errored === error && isBrokenOff(response.raw);
    if (isAbortedUpload || this.isCancellation(error)) return;
    this.mount.logFault(this.request, error, `${this.definition.handler} ${what}`);
  }

  failSending(error: unknown): void {
    const { request, response, mount } = this;
    this.sendError ??= error;
    noteFailure(request, error);
    if (response.raw.headersSent || response.sent || this.#hasFailedSending) {
      this.logFault(error, 'failed after its answer had begun');
      return response.raw.writableEnded ? undefined : breakOff(response.raw);
    }
    // The 500 is sent the same way, and may fail too.
    this.#hasFailedSending = true;
    if (this.answer === 'sent') this.answer = 'open';
    this.resetHeaders?.();
    sendProblem(error, response, mount);
  }

  get rawBody(): Buffer | undefined {
    return this.bytes;
  }

  get path(): string {
    return this.requestPath.text;
  }

  get route(): Exchange['route'] {
    return new MatchedRoute(this.definition, this.match?.variants[0].declared.text ?? '/**', this.mount);
  }

  get pathVariables(): PathVariables {
    return (this.#variables ??= this.match ? captureVariables(this.match.variants[0].pattern, this.requestPath) : {});
  }

  /** Reads a whole-segment variable straight from the path, unless `pathVariables` exists and may have been changed. */
  pathVariable(name: string): string | undefined {
    const index = this.match && !this.#variables ? indexOfVariable(this.match.variants[0].pattern, name) : -1;
    if (index >= 0) return this.requestPath.segments[index];
    return Object.hasOwn(this.pathVariables, name) ? this.pathVariables[name] : undefined;
  }

  get matrixVariables(): Exchange['matrixVariables'] {
    const pattern = this.match?.variants[0].pattern;
    return (this.#matrix ??= (pattern && this.mount.matrixOf?.(pattern, this.requestPath)) ?? {});
  }

  urlFor(name: string, variables?: UrlVariables): string {
    return this.mount.urlFor(name, variables);
  }
}

// A route's functions take the exchange, and the exchange holds its route, so the two are declared together.

/** Turns a method's result into a response. */
export interface ResultWriter {
  readonly status?: number;
  /** It receives `encode`, and returns a promise if writing is asynchronous. */
  write(exchange: RequestExchange, result: unknown, encode: Encoder | undefined): unknown;
  readonly encode?: Encoder;
}

/** One entry of the generated registry. */
export interface Route extends MappingDefinition, ResultWriter, RouteDescription {
  /** `Class.method`, for logs. */
  readonly handler: string;
  readonly cors?: CorsSettings;
  readonly chain?: Chain | undefined;
  /** Runs the interceptors that come before the body is read, and calls `readBody` if they let the request through. */
  readonly admit?: (exchange: RequestExchange, readBody: () => void) => void;
  readonly recover?: ExceptionResolver | undefined;
  /** Without it, the body is never read. */
  readonly body?: BodyReader;
  readonly bodyLimit?: number;
  /** Where the handler takes data that may come in another format than JSON, this sets the exchange's `preview`. */
  readonly preview?: (exchange: RequestExchange) => void;
  /** Binds the parameters and calls the handler. */
  handle(exchange: RequestExchange): unknown;
}

/** Reads a request's body, or records on the exchange why it cannot, and then calls `done`. */
export type BodyReader = (exchange: RequestExchange, payload: Readable, done: () => void) => void;

/** A body that is not plain JSON, as guards (interceptors and argument resolvers) see it in `request.body`. */
export interface Preview {
  /** What `request.body` was before. */
  readonly raw: unknown;
  /**
   * Calls `guard`. If that unexpectedly accesses a body that must be read asynchronously, it is called again with the
   * body.
   */
  showTo<T>(bean: object, guard: () => T): Promise<Awaited<T>>;
  /** The data that guards have seen, with their changes, for binding to decode. `undefined` if none accessed it. */
  dataFor(input: Input): { readonly data: unknown } | undefined;
  /** The cached result of `decode` for this same `data`, if it was decoded for the guards and was valid. */
  decodedBy(decode: Decoder, data: unknown): unknown;
}

/** Runs an exchange's handler between interceptors. */
export type Chain = (exchange: RequestExchange) => void;

/**
 * Passes an error to an `@ExceptionHandler`. If one handles it, the promise settles when that has responded, and never
 * rejects.
 */
export type ExceptionResolver = (exchange: RequestExchange, error: unknown) => Promise<void> | undefined;

/** Generated from a type. It keeps only the fields that the type declares. */
export type Encoder = (value: never) => unknown;
