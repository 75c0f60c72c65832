import { finished, PassThrough, Readable } from 'node:stream';
import type { Multipart } from '@fastify/multipart';
import { HttpError } from '../../../runtime/api/errors.js';
import { upload } from '../../../runtime/values/files.js';
import {
  incompleteBody,
  DATA_LIMIT,
  isAborted,
  isDeclaredOver,
  limitOf,
  tooLarge,
  UPLOAD_LIMIT,
} from '../../../runtime/web/body.js';
import type { RequestExchange } from '../../../runtime/web/exchange.js';
import { JsonBytes, type MultipartPart } from '../../../runtime/web/parts.js';
import { rejectContentEncoding } from '../../../runtime/web/typed-body.js';
import { takeOverParts, type ParseParts } from './patches/multipart-parts.js';

export const MAX_PARTS = 1000;

const isJsonField = (type: string | undefined, filename: string | undefined): boolean =>
  filename === undefined && type?.startsWith('application/json') === true;

/**
 * The plugin parses a JSON field of any size, which can fill the heap. Treating it as a file leaves the parsing to
 * `nestParts`.
 */
const isPartAFile = (_name?: string, type?: string, filename?: string): boolean =>
  filename !== undefined || type === 'application/octet-stream' || isJsonField(type, filename);

/** The multipart body of one request. It is read once, by binding or by the plugin's hook, whichever comes first. */
export class Upload {
  /** Set once all parts are read. */
  received: MultipartPart[] | undefined;
  readonly #parse: ParseParts;
  readonly #parsed: Multipart[] = [];
  #parts: Promise<MultipartPart[]> | undefined;

  constructor(
    private readonly exchange: RequestExchange,
    private readonly payload: Readable,
    /** Unset if the user has registered the plugin, and so sets the limit. */
    private readonly maxParts: number | undefined,
  ) {
    this.#parse = takeOverParts(exchange.request, () => this.#replay());
  }

  /** The parts as they were sent, with flat names. */
  parts(): Promise<MultipartPart[]> {
    return (this.#parts ??= this.#read().then((parts) => (this.received = parts)));
  }

  /** Yields nothing for an invalid body. Binding reports the error, after the interceptors have run. */
  async *#replay(): AsyncIterableIterator<Multipart> {
    yield* await this.parts().then(
      () => this.#parsed,
      () => [],
    );
  }

  async #read(): Promise<MultipartPart[]> {
    const { exchange, payload } = this;
    // The client may have left while an async argument resolver was awaited.
    if (isAborted(exchange)) throw incompleteBody();
    const limit = limitOf(exchange, UPLOAD_LIMIT);
    if (isDeclaredOver(exchange, limit)) throw tooLarge(limit);

    // The plugin limits each part, and this limits their sum.
    let size = 0;
    const limited = new PassThrough({
      transform: (chunk: Buffer, _encoding, next) =>
        next((size += chunk.length) > limit ? tooLarge(limit) : null, chunk),
    });
    const failure = new Promise<never>((_, reject) => {
      limited.on('error', reject);
      finished(payload, { writable: false }, (cause) => cause && limited.destroy(incompleteBody(cause)));
    });
    try {
      const parts = await Promise.race([this.#collect(payload.pipe(limited), limit), failure]);
      // HTTP/2 ends a cancelled request's body as if it were complete, and the plugin reads an empty body as an empty form.
      if (isAborted(exchange)) throw incompleteBody();
      return parts;
    } catch (error) {
      // Otherwise the plugin would go on parsing after the error.
      payload.unpipe(limited);
      throw this.#explain(error, limit);
    }
  }

  async #collect(body: Readable, limit: number): Promise<MultipartPart[]> {
    const { request } = this.exchange;
    const { headers } = request;
    const isSmall = this.payload === request.raw && Number(headers['content-length']) <= DATA_LIMIT;
    const options = { limits: { fileSize: limit, fieldSize: limit }, ...(!isSmall && { isPartAFile }) };

    const parts: MultipartPart[] = [];
    for await (const part of this.#parse(body, options)) {
      const { fieldname: name = '' } = part;
      this.#parsed.push(part);
      if (part.type === 'field') {
        parts.push([name, part.value]);
        continue;
      }
      const bytes = await part.toBuffer();
      const { filename, mimetype } = part;
      // The plugin's `onFile` option expects a stream that is still unread.
      Object.assign(part, { file: Readable.from([bytes], { objectMode: false }) });
      if (isJsonField(mimetype, filename)) parts.push([name, new JsonBytes(bytes)]);
      // A browser sends a nameless, empty file for an input in which none was chosen.
      else if (filename || bytes.length > 0) parts.push([name, upload(bytes, filename ?? '', mimetype)]);
    }
    return parts;
  }

  #explain(error: unknown, limit: number): HttpError {
    if (error instanceof HttpError) return error;
    const { code = '', message } = error as { code?: string; message: string };
    const headers = { connection: 'close' };
    if (code === 'FST_REQ_FILE_TOO_LARGE') return tooLarge(limit);
    const counted = /^FST_(PARTS|FILES|FIELDS)_LIMIT$/.exec(code)?.[1]?.toLowerCase();
    if (counted) {
      const amount = this.maxParts === undefined ? 'too many' : `more than ${this.maxParts}`;
      return new HttpError(413, `The body has ${amount} ${counted}.`, { headers });
    }
    if (this.payload === this.exchange.request.raw) rejectContentEncoding(this.exchange);
    return new HttpError(400, `The multipart body is malformed: ${message}.`, { cause: error, headers });
  }
}
