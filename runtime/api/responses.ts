import { brand } from './brand.js';
import { called, type OnMember } from './decorator.js';
import { contentDisposition, entityTag, modificationDate, setCookie, type CookieOptions } from './headers.js';

/** A body with its status, headers and cookies. The body is written as a handler's own result would be. */
export class ResponseEntity<T = void> {
  static {
    brand(this, 'ResponseEntity');
  }

  /** The headers so far, by their names in lower case. */
  readonly headers = new Map<string, string[]>();

  constructor(
    /** What is sent, or `undefined` for nothing. */
    readonly body: T,
    /** The HTTP status. */
    readonly status = 200,
    /** The first headers. */
    headers: Readonly<Record<string, string>> = {},
  ) {
    if (!Number.isInteger(status) || status < 200 || status > 599) {
      throw new RangeError(`A ResponseEntity needs a status from 200 to 599, not ${status}.`);
    }
    for (const [name, value] of Object.entries(headers)) this.header(name, value);
  }

  /** Any status. Without a body, the entity fits every `ResponseEntity<T>`. */
  static status<T = never>(status: number, body?: T): ResponseEntity<T> {
    return new ResponseEntity(body as T, status);
  }

  /** 200 OK. */
  static ok<T = never>(body?: T): ResponseEntity<T> {
    return ResponseEntity.status(200, body);
  }

  /** 201 Created, with the `Location` of what was made. */
  static created<T = never>(location: string, body?: T): ResponseEntity<T> {
    return ResponseEntity.status(201, body).header('location', location);
  }

  /** 204 No Content. */
  static noContent(): ResponseEntity<never> {
    return ResponseEntity.status(204);
  }

  /** 404 Not Found, with no body. */
  static notFound(): ResponseEntity<never> {
    return ResponseEntity.status(404);
  }

  /** Adds a header, beside any earlier ones of that name. */
  header(name: string, value: string): this {
    const key = name.toLowerCase();
    const earlier = this.headers.get(key) ?? [];
    this.headers.set(key, [...earlier, value]);
    return this;
  }

  /** Sets a cookie. Its value is percent-encoded, and `CookieValue` decodes it. */
  cookie(name: string, value: string, options: CookieOptions = {}): this {
    return this.header('set-cookie', setCookie(name, value, options));
  }

  /** Sets `ETag`. A GET or HEAD is then answered 304 or 412 if its conditions say so. */
  etag(tag: string): this {
    return this.replace('etag', entityTag(tag));
  }

  /** Sets `Last-Modified`. A GET or HEAD is then answered 304 or 412 if its conditions say so. */
  lastModified(date: Date): this {
    return this.replace('last-modified', modificationDate(date));
  }

  /** Makes a browser save the body as a file of this name. */
  attachment(filename: string): this {
    return this.replace('content-disposition', contentDisposition(filename));
  }

  private replace(name: string, value: string): this {
    this.headers.set(name, [value]);
    return this;
  }
}

/** The state of a resource, against which conditional requests are tested. */
export interface Validators {
  /** With or without its quotes. */
  readonly etag?: string | undefined;
  /** When it last changed. HTTP compares whole seconds. */
  readonly lastModified?: Date | undefined;
}

/**
 * Answers 304 or 412 without running the handler. `method` names a method of the same class, whose parameters are bound like
 * a handler's. It returns the resource's {@link Validators}, or `undefined` if there is no such resource.
 */
export const Preconditions: (method: string) => OnMember = called;

/** What a {@link ServerSentEvent} has besides its data. */
export interface EventFields {
  /** The name that the client listens for. By default `message`. */
  readonly event?: string;
  /** A client that reconnects sends the last one back, as `Last-Event-ID`. */
  readonly id?: string | number;
  /** Milliseconds that the client waits before it reconnects. */
  readonly retry?: number;
}

/** An item of a returned `AsyncIterable` that needs a name or an id. */
export class ServerSentEvent<T = string> {
  static {
    brand(this, 'ServerSentEvent');
  }

  constructor(
    /** A string is sent as it is, and anything else as JSON. */
    readonly data: T,
    /** The event's name, id and retry time. */
    readonly fields: EventFields = {},
  ) {}
}
