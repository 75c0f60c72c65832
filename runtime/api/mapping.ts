import type { FastifyRequest } from 'fastify';
import type { ComponentOptions } from './container.js';
import {
  bareOrCalled,
  bareOrCalledWithClasses,
  called,
  type BareOrCalled,
  type Class,
  type OnClass,
  type OnEither,
  type OnMember,
} from './decorator.js';
import type { Exchange } from './exchange.js';

/** One value or a list of them. */
export type OneOrMany<T> = T | readonly T[];

/** An HTTP method that a mapping can name. */
export type HttpMethod = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS' | 'TRACE';

/** The conditions under which a handler takes a request. */
export interface MappingOptions {
  /** Ant patterns: `?`, `*`, `**`, `{name}` and `{name:regex}`. */
  readonly path?: OneOrMany<string>;
  /** By default, every method but OPTIONS. */
  readonly method?: OneOrMany<HttpMethod>;
  /** Query conditions, all of which must hold: `name`, `!name`, `name=value` or `name!=value`. */
  readonly params?: OneOrMany<string>;
  /** Header conditions, written like `params`. */
  readonly headers?: OneOrMany<string>;
  /** Media types, one of which must include the request's `Content-Type`. A leading `!` negates one. */
  readonly consumes?: OneOrMany<string>;
  /** Media types, one of which the request must `Accept`. A leading `!` negates one. */
  readonly produces?: OneOrMany<string>;
  /** The name for `urlFor`. By default, the capitals of the class name, `#` and the method: `PC#find`. */
  readonly name?: string;
}

type ControllerStereotype = BareOrCalled<
  OnClass,
  [pathOrOptions?: string | (ComponentOptions & { readonly path?: OneOrMany<string> })]
>;
type VerbMapping = BareOrCalled<OnMember, [pathOrOptions?: OneOrMany<string> | Omit<MappingOptions, 'method'>]>;

/** A bean with handlers, whose returned strings name views. A string argument is the path prefix. */
export const Controller: ControllerStereotype = bareOrCalled;

/** A bean with handlers, whose returned strings are response bodies. A string argument is the path prefix. */
export const RestController: ControllerStereotype = bareOrCalled;

/** Maps requests to a method. On a class, it combines with the mapping of each of its handlers. */
export const RequestMapping: BareOrCalled<OnEither, [pathOrOptions?: OneOrMany<string> | MappingOptions]> =
  bareOrCalled;

/** Maps GET requests, and HEAD requests that no HEAD mapping takes. */
export const GetMapping: VerbMapping = bareOrCalled;

/** Maps POST requests. */
export const PostMapping: VerbMapping = bareOrCalled;

/** Maps PUT requests. */
export const PutMapping: VerbMapping = bareOrCalled;

/** Maps PATCH requests. */
export const PatchMapping: VerbMapping = bareOrCalled;

/** Maps DELETE requests. */
export const DeleteMapping: VerbMapping = bareOrCalled;

/** Gives this method every request that would otherwise be a 404. An application has at most one. */
export const DefaultHandler: BareOrCalled<OnMember> = bareOrCalled;

/** The status of a successful response. On a class, it is the default for all of its handlers. */
export const ResponseStatus: (status: number) => OnEither = called;

/** A bean that is one handler. Map it with `@RequestMapping` on the class. */
export interface RequestHandler {
  /** Its return type decides the response, as that of any handler does. */
  handleRequest(exchange: Exchange): unknown;
}

/** A bean whose {@link ExceptionHandler} methods serve every controller, in `@Order`, and requests that match none. */
export const ControllerAdvice: BareOrCalled<OnClass> = bareOrCalled;

/** Handles errors of these classes, or of the class of the method's error parameter. The most specific class wins. */
export const ExceptionHandler: BareOrCalled<OnMember, Class<Error>[]> = bareOrCalledWithClasses;

/** The most bytes that the body of a handler, or of all handlers of a class, may have. */
export const BodyLimit: (bytes: number) => OnEither = called;

/** A bean that decides a custom mapping condition. `Value` is what each mapping passes to {@link RequestCondition}. */
export interface RequestMatcher<Value> {
  /** Whether a mapping that declares `value` can take the request. The body is not read yet. */
  matches(value: Value, request: FastifyRequest): boolean;
  /** Ranks two mappings that both match: negative if `a` is better, zero for a tie. */
  compare?(a: Value, b: Value, request: FastifyRequest): number;
  /** Merges the class's value with the method's, once at start. Without it, the method's value wins. */
  combine?(ofClass: Value, ofMethod: Value): Value;
}

/** Adds a custom condition to a class or a method: the bean `matcher` tests each request against the constant `value`. */
export const RequestCondition: <Value>(matcher: Class<RequestMatcher<Value>>, value: NoInfer<Value>) => OnEither =
  called;
