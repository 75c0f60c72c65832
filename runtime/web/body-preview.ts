// A guard (an interceptor or an argument resolver) that tests `request.body.role` must work for a form, an upload or
// CSV as it does for JSON.

import { Input, type Decoder } from '../values/input.js';
import { isObject } from '../values/is-object.js';
import { AS_FIELD } from '../values/text-formats.js';
import type { Preview, RequestExchange } from './exchange.js';
import { noFields } from './fields.js';
import { isThenable } from './invoke.js';
import { JsonView } from './json-view.js';
import { resetStatus } from './transport.js';

/** How a route's handler reads its body. */
interface PreviewOptions {
  /** Returns the undecoded data, or a promise of it. */
  readonly read: (input: Input, exchange: RequestExchange) => unknown;
  /** Without it, values stay text. */
  readonly decode?: Decoder;
  /** The type has `@coerce`, so even a JSON body differs from what the handler gets. */
  readonly coercesJson?: boolean;
  /** The guards in which the build has found an access to the body. */
  readonly readers?: readonly object[];
}

/** The body once it has been read, or why it could not be. */
type ReadResult = { shown: unknown } & (
  | { readonly data: unknown; readonly input: Input; readonly view: JsonView; readonly decoded?: unknown }
  | { readonly error: unknown }
);

/** Makes `request.body` the data that the handler will get. */
export function previewing(options: PreviewOptions): (exchange: RequestExchange) => void {
  const readers = new Set(options.readers);
  return (exchange) => {
    const { request, requestInfo, json, bytes } = exchange;
    if (json !== undefined && !options.coercesJson) return;
    const type = bytes ? undefined : requestInfo.contentType;
    const isUpload = type?.type === 'multipart';
    if (!bytes && !isUpload && type?.subtype !== 'x-www-form-urlencoded' && !isObject(request.body)) return;
    const preview = new BodyPreview(exchange, options, readers, isUpload);
    exchange.preview = preview;
    Object.defineProperty(request, 'body', {
      configurable: true,
      enumerable: true,
      get: () => preview.look(),
      set: (value) => preview.replace(value),
    });
  };
}

/** The body is read on first access, so a request whose body no guard inspects costs nothing extra. */
class BodyPreview implements Preview {
  readonly raw: unknown;
  #result: ReadResult | undefined;
  #pending: Promise<void> | undefined;
  #isReading = false;
  /**
   * False for an upload until a guard runs: a hook must not cause it to be read before an interceptor can reject the
   * request.
   */
  #mayRead: boolean;
  /** A plugin has put the upload in `request.body`. Everything but guards keeps seeing that, in the plugin's format. */
  readonly #isAttached: boolean;
  /** Set while a guard runs. It records whether the guard accessed the body before that was available. */
  #guard: { hasMissed: boolean } | undefined;

  constructor(
    private readonly exchange: RequestExchange,
    private readonly options: PreviewOptions,
    /** For these guards, an asynchronous body is read in advance. */
    private readonly readers: Set<object>,
    isUpload: boolean,
  ) {
    this.raw = exchange.request.body;
    this.#mayRead = !isUpload;
    this.#isAttached = isUpload && this.raw !== undefined;
  }

  look(): unknown {
    if (this.#isReading || (this.#isAttached && !this.#guard)) return this.raw;
    if (this.#mayRead) this.#begin();
    if (this.#result) return this.#result.shown;
    if (this.#guard) this.#guard.hasMissed = true;
    return this.raw;
  }

  replace(value: unknown): void {
    // Ignore Fastify's assignment of its parser's result, and that of a guard that missed the body and will be called
    // again.
    if ((value === this.raw && !this.#result) || this.#guard?.hasMissed) return;
    if (this.#result) this.#result.shown = value;
    else if (this.#mayRead)
      this.#result = { data: value, view: new JsonView(value, value), shown: value, input: inputOfText() };
    else {
      // A plugin fills `request.body` in its own format. Interceptors get a new preview.
      this.exchange.preview = undefined;
      Object.defineProperty(this.exchange.request, 'body', { value, writable: true });
    }
  }

  async showTo<T>(bean: object, guard: () => T): Promise<Awaited<T>> {
    this.#mayRead = true;
    if (this.readers.has(bean)) this.#begin();
    await this.#pending;
    const run = (this.#guard = { hasMissed: false });
    const { hasStatus, response } = this.exchange;
    const { statusCode } = response;
    const stands = (): boolean => !run.hasMissed || this.exchange.hasResponded;
    try {
      const outcome = await guard();
      if (stands()) return outcome;
    } catch (error) {
      if (stands()) throw error;
    } finally {
      this.#guard = undefined;
    }
    // The build did not detect that this guard reads the body, so it decided without the body and must run again.
    this.readers.add(bean);
    if (hasStatus) response.code(statusCode);
    else resetStatus(response.raw);
    return await this.showTo(bean, guard);
  }

  dataFor(input: Input): { readonly data: unknown } | undefined {
    const result = this.#result;
    this.#mayRead = true;
    if (!result) return undefined;
    if ('error' in result) throw result.error;
    input.from('body', result.input.textFormat);
    input.size = result.input.size;
    return { data: result.view.withChanges(result.shown) };
  }

  decodedBy(decode: Decoder, data: unknown): unknown {
    const result = this.#result;
    if (!result || 'error' in result || decode !== this.options.decode) return undefined;
    return data === result.data && result.input.faultCount === 0 ? result.decoded : undefined;
  }

  #begin(): void {
    if (this.#result || this.#pending) return;
    const input = new Input();
    input.undeclared = noFields();
    const fail = (error: unknown): void => void (this.#result ??= { error, shown: this.#withText({}) });
    // A converter may access `request.body` itself.
    this.#isReading = true;
    try {
      const data = this.options.read(input, this.exchange);
      if (isThenable(data))
        this.#pending = Promise.resolve(data)
          .then((value) => this.#show(input, value))
          .catch(fail);
      else this.#show(input, data);
    } catch (error) {
      fail(error);
    }
    this.#isReading = false;
  }

  #show(input: Input, data: unknown): void {
    const decoded = this.options.decode?.(input, data, undefined);
    const view = new JsonView(data, decoded ?? data, input.undeclared);
    this.#result ??= { data, input, decoded, view, shown: this.#withText(view.value) };
  }

  /** Adds a `toString` that returns the raw text, for a guard that parses the body itself as if it were a Buffer. */
  #withText(shown: unknown): unknown {
    const { bytes, json } = this.exchange;
    if (bytes && json === undefined && typeof shown === 'object' && shown && !Object.hasOwn(shown, 'toString'))
      Reflect.defineProperty(shown, 'toString', {
        value: bytes.toString.bind(bytes),
        writable: true,
        configurable: true,
      });
    return shown;
  }
}

function inputOfText(): Input {
  const input = new Input();
  input.from('body', AS_FIELD);
  return input;
}
