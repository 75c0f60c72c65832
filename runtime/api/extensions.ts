// The interfaces by which a bean teaches Prewire a new kind of parameter, result or body.

import { called, type OnClass } from './decorator.js';
import type { Exchange } from './exchange.js';

/** A bean that lets `T` be bound from text, in a parameter or as a string in a body. */
export interface Converter<T> {
  /** Gives `undefined`, or throws, for text that is no `T`. The client gets a 400, and sees the text of an `HttpError`. */
  convert(text: string): T | undefined;
}

/** A bean that supplies every unmarked handler parameter of type `T`, such as the current user. */
export interface ArgumentResolver<T> {
  /** It may give `undefined` only for an optional parameter. Otherwise it should throw an `HttpError`. */
  resolve(
    exchange: Exchange,
    parameter: { readonly name: string; readonly optional: boolean },
  ): T | undefined | Promise<T | undefined>;
}

/**
 * An {@link ArgumentResolver} that also supplies the declared subtypes of `T`. Its values come from beans of type `_Source`,
 * and the build checks that one of those returns the parameter's type.
 */
export interface SubtypeResolver<T, _Source> extends ArgumentResolver<T> {
  /** For a subtype, `sources` names the beans that return it. The value must have come from one of those. */
  resolve(
    exchange: Exchange,
    parameter: { readonly name: string; readonly optional: boolean; readonly sources?: readonly string[] | undefined },
  ): T | undefined | Promise<T | undefined>;
}

/** A bean that writes the response for every handler that returns a `T`. */
export interface ResultHandler<T> {
  /** Sends `result` through `exchange.reply`. */
  handle(result: T, exchange: Exchange): unknown;
}

/**
 * A bean that wraps every result that a handler sends as JSON, in an envelope such as `{ data }`. Several run in `@Order`,
 * each on what the one before returned.
 */
export interface ResponseBodyAdvice {
  /**
   * `body` has only the fields of the handler's declared type. What this returns is limited to its own return type, in
   * which `T` stands for the body. It may be async.
   */
  beforeBodyWrite<T>(body: T, exchange: Exchange): unknown;
}

/** A bean that reads or writes bodies of one media type, for every handler whose data is assignable to `T`. */
export interface MessageConverter<T = unknown> {
  /** `value` has only the fields of the handler's declared type. */
  write?(value: T, exchange: Exchange): string | Uint8Array | Promise<string | Uint8Array>;
  /**
   * It may be async. Its result is then validated against the parameter's type, with strings converted as in a form.
   */
  read?(text: string, exchange: Exchange): unknown;
}

/** Makes a class a {@link MessageConverter} bean for `mediaType`, such as `text/csv`. */
export const MessageConverter: (mediaType: string) => OnClass = called;
