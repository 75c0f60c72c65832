import { bareOrCalled, called, type BareOrCalled, type OnClass, type OnEither } from './decorator.js';
import type { Exchange } from './exchange.js';
import type { HttpMethod, OneOrMany } from './mapping.js';
import type { AnnotationOf } from './annotations.js';

/** Work around a handler. Each method is optional, and may be async. */
export interface HandlerInterceptor {
  /** Runs before the handler. Only `true` lets the request proceed; one stopped without a status is a 403. */
  preHandle?(exchange: Exchange): boolean | Promise<boolean>;
  /** Runs after the handler has returned `result`, and before that is written. */
  postHandle?(exchange: Exchange, result: unknown): void | Promise<void>;
  /** Runs when the request is over, however it ended, provided that this interceptor let it proceed. */
  afterCompletion?(exchange: Exchange, error: unknown): void | Promise<void>;
}

/** An OpenAPI security scheme, such as `{ type: 'http', scheme: 'bearer' }`. */
export interface SecurityScheme {
  readonly type: 'http' | 'apiKey' | 'oauth2' | 'openIdConnect' | 'mutualTLS';
  readonly [member: string]: unknown;
}

/**
 * Tells the OpenAPI document which credentials a bean checks. Where an interceptor that has a scheme is injected with
 * a list of beans, each of those has its own scheme, or else the interceptor's.
 */
export const SecurityScheme: (name: string, scheme: SecurityScheme) => OnEither = called;

/** Where an interceptor runs. A request must meet all the options. Paths are Ant patterns. */
export interface InterceptorOptions {
  /** By default, every path. */
  readonly include?: OneOrMany<string>;
  /** Takes precedence over `include`. */
  readonly exclude?: OneOrMany<string>;
  /** Only for handlers that have one of these annotations. */
  readonly on?: OneOrMany<AnnotationOf>;
  /** Not for handlers that have one of these annotations. It takes precedence over `on`. */
  readonly unless?: OneOrMany<AnnotationOf>;
  /** Runs `preHandle` before the body is read, and so before all interceptors without this option. */
  readonly beforeBody?: boolean;
  /** For `prewire routes`: whom it lets through, such as `'signed in'`. With `'anyone'`, it does not count as a guard. */
  readonly access?: string;
  /** What it adds to each of its operations in the OpenAPI document. */
  readonly openapi?: {
    /** By name. A request needs any one of them. */
    readonly security?: Readonly<Record<string, SecurityScheme>>;
    /** The description of each error status that it may respond with. */
    readonly responses?: Readonly<Record<number, string>>;
  };
}

/** Makes a {@link HandlerInterceptor} a bean and puts it before the handlers, in `@Order`. */
export const Interceptor: BareOrCalled<OnClass, [options?: InterceptorOptions]> = bareOrCalled;

/** What a page of another origin may do. */
export interface CrossOriginOptions {
  /** Origins such as `https://app.example`. By default `*`. */
  readonly origins?: OneOrMany<string>;
  /** By default the mapping's methods, or else GET, HEAD and POST. */
  readonly methods?: OneOrMany<HttpMethod | '*'>;
  /** Request headers that the page may send. By default `*`. */
  readonly allowedHeaders?: OneOrMany<string>;
  /** Response headers that the page may read. */
  readonly exposedHeaders?: OneOrMany<string>;
  /** Lets the page send cookies. It needs explicit `origins`. */
  readonly allowCredentials?: boolean;
  /** Seconds for which a browser may cache the response to a preflight. By default 1800. */
  readonly maxAge?: number;
}

/** A global CORS rule. The first whose `path` matches applies, merged with the handler's {@link CrossOrigin}. */
export interface CorsRule extends CrossOriginOptions {
  /** An Ant pattern. */
  readonly path: string;
}

/** Allows cross-origin requests to a handler, or to all handlers of a class. */
export const CrossOrigin: BareOrCalled<OnEither, [options?: CrossOriginOptions]> = bareOrCalled;
