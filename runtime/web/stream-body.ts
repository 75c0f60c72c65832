import { PassThrough, type TransformCallback, type Writable } from 'node:stream';
import { incompleteBody, isDeclaredOver, limitOf, tooLarge, UPLOAD_LIMIT } from './body.js';
import type { BodyReader, RequestExchange } from './exchange.js';
import { refuse } from './invoke.js';
import { http2StreamOf, isOver } from './transport.js';

/** Leaves the body unread in `exchange.payload`, a stream that fails with a 413 when it passes the limit. */
export const streamBody: BodyReader = (exchange, payload, done) => {
  const limit = limitOf(exchange, UPLOAD_LIMIT);
  if (isDeclaredOver(exchange, limit)) exchange.bodyError = tooLarge(limit);
  else if (exchange.requestInfo.hasBody) {
    const body = new BodyStream(limit, (error) => answerFailure(exchange, error));
    const { raw } = exchange.response;
    const http2 = http2StreamOf(raw);
    // The handler may never read the body, so the connection is drained.
    (http2 ?? raw).once('finish', () => payload.unpipe(body).resume());
    http2?.prependOnceListener('aborted', () => body.writableEnded || body.destroy(incompleteBody()));
    exchange.payload = payload.on('error', (cause) => body.destroy(incompleteBody(cause))).pipe(body);
  }
  done();
};

/** Responds in place of a handler that waits for a body that will never end. */
function answerFailure(exchange: RequestExchange, error: Error): void {
  // Asking for `reply` guards it, in case the handler does return.
  const { raw } = exchange.reply;
  if (raw.writableEnded || isOver(raw)) return;
  if (exchange.hasResponded) exchange.failSending(error);
  else refuse(exchange, error);
}

/**
 * A body whose failure neither ends the process nor goes unnoticed. Node tells only the `error` listeners that a stream
 * has at that moment: not the destination of a `pipe`, and not a reader that starts later.
 */
class BodyStream extends PassThrough {
  /** The streams that end when this one does. */
  readonly #destinations = new Set<Writable>();
  #size = 0;

  constructor(
    private readonly limit: number,
    private readonly onUnhandled: (error: Error) => void,
  ) {
    super();
    this.on('error', (error) => this.#passOn(error));
  }

  override _transform(chunk: Buffer, _encoding: BufferEncoding, next: TransformCallback): void {
    next((this.#size += chunk.length) > this.limit ? tooLarge(this.limit) : null, chunk);
  }

  override pipe<T extends NodeJS.WritableStream>(destination: T, options?: { end?: boolean | undefined }): T {
    const stream = destination as NodeJS.WritableStream;
    const isEnded = options?.end !== false && stream !== process.stdout && stream !== process.stderr;
    if (isEnded && 'destroy' in stream) this.#destinations.add(stream as Writable);
    return super.pipe(destination, options);
  }

  override unpipe(destination?: NodeJS.WritableStream): this {
    if (destination) this.#destinations.delete(destination as Writable);
    else this.#destinations.clear();
    return super.unpipe(destination);
  }

  #passOn(error: Error): void {
    if (this.listenerCount('error') > 1) return;
    if (this.listenerCount('data') + this.listenerCount('end') === 0) return this.#repeatForReader(error);
    const destinations = [...this.#destinations];
    // `pipe` has a listener of its own on each destination.
    this.unpipe();
    const isHandled = destinations.some((destination) => destination.listenerCount('error') > 0);
    for (const destination of destinations) destination.on('error', () => undefined).destroy(error);
    if (!isHandled) this.onUnhandled(error);
  }

  #repeatForReader(error: Error): void {
    const onListener = (event: string | symbol): void => {
      if (event !== 'data' && event !== 'end') return;
      this.off('newListener', onListener);
      process.nextTick(() => this.emit('error', error));
    };
    this.on('newListener', onListener);
  }
}
