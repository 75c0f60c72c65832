import { parseAccept, parseMediaType, type MediaType } from './media-type.js';

type RequestHeaders = Readonly<Record<string, string | string[] | undefined>>;

const UNREAD: unique symbol = Symbol('unread');

/** The parts of a request, besides its path, that mappings test. Each is parsed lazily, and only once. */
export class RequestInfo {
  /** For a preflight, the method that it asks about. */
  readonly method: string;
  readonly isPreflight: boolean;
  #query: URLSearchParams | undefined;
  #accepted: readonly MediaType[] | undefined | typeof UNREAD = UNREAD;

  constructor(
    method: string,
    readonly url: string,
    readonly headers: RequestHeaders,
    /** Passed to custom conditions. If it is unset, they all hold and do not affect ranking. */
    readonly request?: unknown,
  ) {
    const asked = method === 'OPTIONS' && headers['origin'] ? this.header('access-control-request-method') : undefined;
    this.isPreflight = asked !== undefined;
    this.method = asked ?? method;
  }

  header(name: string): string | undefined {
    const value = Object.hasOwn(this.headers, name) ? this.headers[name] : undefined;
    return Array.isArray(value) ? value[0] : value;
  }

  /** The query as the URL standard reads it, whatever parser the server has. */
  get query(): URLSearchParams {
    return (this.#query ??= new URLSearchParams(/^[^?#]*(\?[^#]*)/.exec(this.url)?.[1]));
  }

  get hasBody(): boolean {
    const length = this.headers['content-length'];
    if (Number(length) > 0) return true;
    // HTTP/2 needs neither header: a request has a body unless its stream ends with the headers.
    const stream = (this.request as { raw?: { stream?: { endAfterHeaders: boolean } } } | undefined)?.raw?.stream;
    return (
      this.headers['transfer-encoding'] !== undefined || (length === undefined && stream?.endAfterHeaders === false)
    );
  }

  /** `undefined` if malformed. */
  get contentType(): MediaType | undefined {
    return parseMediaType(this.header('content-type') || 'application/octet-stream');
  }

  /** `undefined` if malformed. */
  get accepted(): readonly MediaType[] | undefined {
    if (this.#accepted === UNREAD) this.#accepted = parseAccept(this.header('accept'));
    return this.#accepted;
  }
}
