// A guard that tests `request.body.role` must stop a form, an upload or CSV just as it stops JSON.

import { Input, type Decoder } from '../values/input.js';
import { isObject } from '../values/is-object.js';
import { setField } from '../values/set-field.js';
import { asJson, withChanges } from './as-json.js';
import type { Preview, RequestExchange, Route } from './exchange.js';
import { noFields } from './fields.js';
import { isThenable } from './invoke.js';
import { resetStatus } from './transport.js';

/** Gives the data of a body that is still to be decoded, or a promise of it. */
type Read = (input: Input, exchange: RequestExchange) => unknown;

/** The body once it has been read, or why it could not be. */
type Reading =
  | { readonly data: unknown; readonly input: Input; readonly before: unknown; shown: unknown }
  | { readonly error: unknown };

/** For each route, the beans that have looked at a body that took time to read. For them it is read beforehand. */
const lookers = new WeakMap<Route, Set<object>>();

/** Makes `request.body` the data of a body that is not JSON. Without `decode` its values stay text. */
export function previewing(read: Read, decode?: Decoder): (exchange: RequestExchange) => void {
  return (exchange) => {
    const { request, question } = exchange;
    const isUpload = !exchange.bytes && question.contentType?.type === 'multipart';
    // A plugin that has read an upload into `request.body` has its own format for it.
    if (isUpload && request.raw.readableDidRead && request.body !== undefined) return;
    if (!isUpload && !exchange.bytes && !isObject(request.body)) return;
    const preview = new BodyPreview(exchange, read, decode, isUpload);
    exchange.preview = preview;
    Object.defineProperty(request, 'body', {
      configurable: true,
      enumerable: true,
      get: () => preview.look(),
      set: (value) => preview.replace(value),
    });
  };
}

/** The body is read when something first looks at it, so a request that nothing inspects costs no more. */
class BodyPreview implements Preview {
  readonly raw: unknown;
  #reading: Reading | undefined;
  #pending: Promise<void> | undefined;
  #isReading = false;
  /** While a guard runs: whether it has looked at a body that is still being read. */
  #guard: { hasLooked: boolean } | undefined;

  constructor(
    private readonly exchange: RequestExchange,
    private readonly read: Read,
    private readonly decode: Decoder | undefined,
    private readonly isUpload: boolean,
  ) {
    this.raw = exchange.request.body;
  }

  look(): unknown {
    if (this.#isReading) return this.raw;
    // An upload is not taken in for a hook, before any interceptor has had the chance to refuse it.
    if (this.#guard || !this.isUpload) this.#begin();
    if (this.#reading) return 'shown' in this.#reading ? this.#reading.shown : this.raw;
    if (!this.#guard) return this.raw;
    this.#guard.hasLooked = true;
    throw new Error('The body is still being read. This method will be called again once it is there.');
  }

  replace(value: unknown): void {
    // Fastify assigns what its parser has given.
    if (value === this.raw) return;
    if (this.#reading && 'shown' in this.#reading) return void (this.#reading.shown = value);
    this.exchange.preview = undefined;
    Object.defineProperty(this.exchange.request, 'body', { value, writable: true });
  }

  async showTo<T>(bean: object, guard: () => T): Promise<Awaited<T>> {
    const { exchange } = this;
    const { definition, response, hasStatus } = exchange;
    if (lookers.get(definition)?.has(bean)) this.#begin();
    await this.#pending;
    if (this.#reading) return await guard();

    const { statusCode } = response;
    const run = (this.#guard = { hasLooked: false });
    try {
      const outcome = await guard();
      if (!run.hasLooked) return outcome;
    } catch (error) {
      if (!run.hasLooked) throw error;
    } finally {
      this.#guard = undefined;
    }
    lookers.set(definition, (lookers.get(definition) ?? new Set()).add(bean));
    await this.#pending;
    // The guard may have caught the interruption, and begun to refuse.
    if (hasStatus) response.code(statusCode);
    else if (!exchange.isAnswered) resetStatus(response.raw);
    return await guard();
  }

  dataFor(input: Input): { readonly data: unknown } | undefined {
    const reading = this.#reading;
    if (!reading) return undefined;
    if ('error' in reading) throw reading.error;
    input.from('body', reading.input.spelling);
    input.size = reading.input.size;
    return { data: withChanges(reading.data, reading.before, reading.shown) };
  }

  #begin(): void {
    if (this.#reading || this.#pending) return;
    const input = new Input();
    input.undeclared = noFields();
    const fail = (error: unknown): void => void (this.#reading = { error });
    // A converter may look at `request.body` itself.
    this.#isReading = true;
    try {
      const data = this.read(input, this.exchange);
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
    const decoded = this.decode?.(input, data, undefined) ?? data;
    const [before, shown] = [0, 1].map(() => {
      const json = asJson(data, decoded);
      if (!isObject(json) || json === data) return json;
      // A guard may want a field that no handler does, such as a CSRF token.
      for (const [name, value] of Object.entries(input.undeclared ?? {})) setField(json, name, value);
      return json;
    });
    const { bytes } = this.exchange;
    // For a guard that parses the text by itself, as it would a Buffer's.
    if (bytes && typeof shown === 'object' && shown && !Object.hasOwn(shown, 'toString'))
      Reflect.defineProperty(shown, 'toString', {
        value: bytes.toString.bind(bytes),
        writable: true,
        configurable: true,
      });
    this.#reading = { data, input, before, shown };
  }
}
