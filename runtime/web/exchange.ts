import type { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { HttpError } from '../api/errors.js';
import type { Exchange, UrlVariables } from '../api/exchange.js';
import type { CorsSettings } from '../mapping/cors-rule.js';
import type { MappingDefinition, Match } from '../mapping/mapping.js';
import { matrixOf } from '../mapping/matrix.js';
import { captureVariables, indexOfVariable } from '../mapping/pattern.js';
import type { Question } from '../mapping/question.js';
import type { RequestPath } from '../mapping/request-path.js';
import type { Variables } from '../mapping/segment.js';
import type { Decoder, Input } from '../values/input.js';
import { isAbort, noteFailure } from './failure.js';
import { guard, type ReplyOwner } from './guarded-reply.js';
import { sendProblem } from './problem.js';
import { forgetBody } from './response-headers.js';
import type { Site } from './site.js';
import { hold } from './sources.js';
import { breakOff, CUT_SHORT, isBrokenOff, isStatusSet, resetStatus } from './transport.js';

/** A request whose route is chosen. Users see it as an `Exchange`; the rest is for the runtime and generated code. */
export class RequestExchange implements Exchange, ReplyOwner {
  /** The route, or the exception handler that has taken over. */
  responder: Responder;
  isBodyTaken = false;
  /** The body, unless it is empty or is left as a stream in `payload`. */
  bytes: Buffer | undefined = undefined;
  json: unknown = undefined;
  payload: Readable | undefined = undefined;
  /** Set where `request.body` shows a body that is not JSON. */
  preview: Preview | undefined = undefined;
  /** Why the body could not be taken in. It is thrown in the handler's place, so that interceptors have their say first. */
  bodyError: HttpError | undefined = undefined;
  answer: ReplyOwner['answer'] = 'open';
  /** Why an answer that was handed to the reply did not go out whole. */
  sendError: unknown = undefined;
  /** Takes back the headers that were meant for a success. */
  withdraw: (() => void) | undefined = undefined;
  /** The server has given the request up, by closing or at a time limit. */
  isCutShort = false;
  /** The handler has an `AbortSignal`, by which it can be woken. */
  hasSignal = false;
  #variables: Variables | undefined;
  #matrix: Exchange['matrixVariables'] | undefined;
  #isShared = false;
  #hasFailedSending = false;

  constructor(
    readonly request: FastifyRequest,
    /** The reply, for the runtime's own use. */
    readonly response: FastifyReply,
    readonly question: Question,
    readonly requestPath: RequestPath,
    readonly definition: Route,
    /** Unset for the default handler and for automatic OPTIONS answers. */
    readonly match: Match | undefined,
    readonly site: Site,
  ) {
    this.responder = definition;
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

  /** Whether the answer is in other hands: those of the user's code, or of Fastify's error handling. */
  get isAnswered(): boolean {
    return this.answer !== 'open' || (this.#isShared && (this.response.sent || this.response.raw.headersSent));
  }

  /** Whether the user's code has set a status. */
  get hasStatus(): boolean {
    return this.#isShared && isStatusSet(this.response.raw);
  }

  /** Forgets the answer that was being prepared, and leaves a new one to `responder`. */
  startOver(responder: Responder): void {
    this.responder = responder;
    this.withdraw?.();
    resetStatus(this.response.raw);
    forgetBody(this.response);
    if (this.bodyError) this.response.headers(this.bodyError.headers);
  }

  /** Sees to it that a stream in `result` is released, whatever becomes of the request. */
  hold(result: unknown): void {
    if (typeof result === 'object') hold(result, this.response.raw, this);
  }

  cutShort(): void {
    this.isCutShort = true;
    this.response.raw.emit(CUT_SHORT);
  }

  /** Whether `error` is only how work ends once nobody waits for it. */
  isCalledOffBy(error: unknown): boolean {
    return (this.isCutShort || isBrokenOff(this.response.raw)) && isAbort(error);
  }

  logFault(error: unknown, what: string): void {
    if (!this.isCalledOffBy(error)) this.site.logFault(this.request, error, `${this.definition.handler} ${what}`);
  }

  failSending(error: unknown): void {
    const { request, response, site } = this;
    this.sendError ??= error;
    noteFailure(request, error);
    if (response.raw.headersSent || response.sent || this.#hasFailedSending) {
      this.logFault(error, 'failed after its answer had begun');
      return response.raw.writableEnded ? undefined : breakOff(response.raw);
    }
    // The 500 is sent the same way, and may fail too.
    this.#hasFailedSending = true;
    if (this.answer === 'sent') this.answer = 'open';
    this.withdraw?.();
    sendProblem(error, response, site);
  }

  get rawBody(): Buffer | undefined {
    return this.bytes;
  }

  get path(): string {
    return this.requestPath.text;
  }

  get route(): Exchange['route'] {
    return { name: this.definition.name, pattern: this.match?.variants[0].declared.text ?? '/**' };
  }

  get pathVariables(): Variables {
    return (this.#variables ??= this.match ? captureVariables(this.match.variants[0].pattern, this.requestPath) : {});
  }

  /** Unless `pathVariables` has been made, and perhaps changed, a whole segment is read straight from the path. */
  pathVariable(name: string): string | undefined {
    const index = this.match && !this.#variables ? indexOfVariable(this.match.variants[0].pattern, name) : -1;
    if (index >= 0) return this.requestPath.segments[index];
    return Object.hasOwn(this.pathVariables, name) ? this.pathVariables[name] : undefined;
  }

  get matrixVariables(): Exchange['matrixVariables'] {
    const pattern = this.site.matrixVariables ? this.match?.variants[0].pattern : undefined;
    return (this.#matrix ??= pattern ? matrixOf(pattern, this.requestPath) : {});
  }

  urlFor(name: string, variables?: UrlVariables): string {
    return this.site.urlFor(name, variables);
  }
}

// A route's functions take the exchange, and the exchange holds its route, so the two are declared together.

/** What turns a method's result into an answer. */
export interface Responder {
  readonly status?: number;
  /** It is given `encode`, and gives a promise where writing takes time. */
  write(exchange: RequestExchange, result: unknown, encode: Encoder | undefined): unknown;
  readonly encode?: Encoder;
}

/** One entry of the generated registry. */
export interface Route extends MappingDefinition, Responder {
  /** For `urlFor`. */
  readonly name: string;
  /** `Class.method`, for logs. */
  readonly handler: string;
  readonly cors?: CorsSettings;
  readonly chain?: Chain | undefined;
  readonly recover?: Recovery | undefined;
  /** Without it, the body is never read. */
  readonly body?: BodyReader;
  readonly bodyLimit?: number;
  /** Where the handler takes data that may come in another format than JSON, this sets the exchange's `preview`. */
  readonly preview?: (exchange: RequestExchange) => void;
  /** Binds the parameters and calls the handler. */
  handle(exchange: RequestExchange): unknown;
}

/** Takes in a request's body, or notes on the exchange why it cannot, and then calls `done`. */
export type BodyReader = (exchange: RequestExchange, payload: Readable, done: () => void) => void;

/** A body that is not plain JSON, as guards see it in `request.body`. */
export interface Preview {
  /** What `request.body` was before. */
  readonly raw: unknown;
  /** Calls `guard`. If that unexpectedly looks at a body that takes time to read, it is called again with the body. */
  showTo<T>(bean: object, guard: () => T): Promise<Awaited<T>>;
  /** What guards have seen, with their changes, for binding to decode. Nothing if none has looked. */
  dataFor(input: Input): { readonly data: unknown } | undefined;
  /** What `decode` has already made of this very `data` for the guards, if it found no fault. */
  decodedBy(decode: Decoder, data: unknown): unknown;
}

/** Runs an exchange's handler between interceptors. */
export type Chain = (exchange: RequestExchange) => void;

/** Gives an error to an `@ExceptionHandler`. If one takes it, the promise settles when that has answered, and never rejects. */
export type Recovery = (exchange: RequestExchange, error: unknown) => Promise<void> | undefined;

/** Generated from a type. It cuts a value down to what the type declares. */
export type Encoder = (value: never) => unknown;
