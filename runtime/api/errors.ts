import { brand } from './brand.js';

/** What an {@link HttpError} can add to its response. */
export interface HttpErrorOptions extends ErrorOptions {
  /** Response headers, such as `WWW-Authenticate`. */
  readonly headers?: Readonly<Record<string, string>>;
  /** More members for the problem body, which may also replace its `type` and `title`. */
  readonly problem?: Readonly<Record<string, unknown>>;
}

/** Thrown to respond with `status` and an RFC 9457 problem body. The client sees `detail`. */
export class HttpError extends Error {
  static {
    brand(this, 'HttpError');
  }

  /** Headers to send with the response. */
  readonly headers: Readonly<Record<string, string>>;
  /** More members for the problem body. */
  readonly problem: Readonly<Record<string, unknown>>;

  constructor(
    /** The HTTP status, from 400 to 599. */
    readonly status: number,
    /** What went wrong, in words for the client. */
    readonly detail?: string,
    options: HttpErrorOptions = {},
  ) {
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new RangeError(`An HttpError needs a status from 400 to 599, not ${status}.`);
    }
    super(detail ?? `HTTP ${status}`, options);
    this.name = new.target.name;
    this.headers = options.headers ?? {};
    this.problem = options.problem ?? {};
  }
}

/** 404: no mapping matches the request. */
export class NoHandlerError extends HttpError {
  static {
    brand(this, 'NoHandlerError');
  }

  constructor(method: string, path: string) {
    super(404, `No handler takes ${method} ${path}.`);
  }
}

/** 405: the path is mapped, but not for this method. */
export class MethodNotAllowedError extends HttpError {
  static {
    brand(this, 'MethodNotAllowedError');
  }

  constructor(
    method: string,
    /** The methods that the path is mapped for. */
    readonly allowed: readonly string[],
  ) {
    const allow = allowed.join(', ');
    super(405, `This path does not take ${method}. Use ${allow}.`, { headers: { allow }, problem: { allowed } });
  }
}

/** 415: no handler reads the request's `Content-Type`. */
export class UnsupportedMediaTypeError extends HttpError {
  static {
    brand(this, 'UnsupportedMediaTypeError');
  }

  constructor(
    contentType: string | undefined,
    /** The media types that would have been read. */
    readonly supported: readonly string[],
  ) {
    const fault = contentType ? `Content-Type '${contentType}' is not supported.` : 'Content-Type is missing.';
    const accept = supported.join(', ');
    super(415, accept ? `${fault} Send ${accept}.` : fault, {
      headers: accept ? { accept } : {},
      problem: { supported },
    });
  }
}

/** 406: no handler writes what the request's `Accept` asks for. */
export class NotAcceptableError extends HttpError {
  static {
    brand(this, 'NotAcceptableError');
  }

  constructor(
    /** The media types that could have been written. */
    readonly available: readonly string[],
  ) {
    const fault = 'Nothing that Accept asks for is available.';
    super(406, available.length > 0 ? `${fault} Accept ${available.join(', ')}.` : fault, { problem: { available } });
  }
}

/** 400: the query fits the `params` of no mapping for this path. */
export class UnsatisfiedParamsError extends HttpError {
  static {
    brand(this, 'UnsatisfiedParamsError');
  }

  constructor(
    /** The `params` of each mapping that was otherwise right. */
    readonly expected: readonly (readonly string[])[],
  ) {
    const choices = expected.map((params) => params.join(' and ')).join(', or ');
    super(400, `The query must satisfy ${choices}.`, { problem: { expected } });
  }
}

/** One thing wrong with a request's input. */
export interface BindingFault {
  /** The part of the request. */
  readonly in: 'path' | 'query' | 'header' | 'cookie' | 'matrix' | 'body';
  /** The name of the value, or the path to it: `owner.phones[0]`. It is empty for the body as a whole. */
  readonly path: string;
  /** For code that writes its own messages. The default problem body leaves it out. */
  readonly kind: 'missing' | 'empty' | 'wrong-type' | 'invalid';
  /** What is wrong, such as `must be an integer`. */
  readonly message: string;
}

/** 400: the request's input does not fit the handler's parameters. */
export class BindingError extends HttpError {
  static {
    brand(this, 'BindingError');
  }

  constructor(
    /** Everything that is wrong. */
    readonly errors: readonly BindingFault[],
  ) {
    const [first] = errors;
    const more = errors.length > 1 ? `, and ${errors.length - 1} more` : '';
    super(400, first && `${first.path || `The ${first.in}`} ${first.message}${more}.`, {
      problem: { errors: errors.map((fault) => ({ in: fault.in, path: fault.path, message: fault.message })) },
    });
  }
}
