/// <reference lib="esnext.disposable" preserve="true" />
import type { Server } from 'node:http';
import type { SecureServerOptions } from 'node:http2';
import type { ServerOptions as HttpsOptions } from 'node:https';
import type { FastifyHttpOptions, FastifyInstance, FastifyListenOptions, FastifyServerOptions } from 'fastify';
import type { Class } from './decorator.js';
import type { EnvironmentOptions } from './environment.js';
import type { UrlVariables } from './exchange.js';
import type { CorsRule } from './interception.js';
import type { OpenApiDocument } from './openapi.js';
import type { HealthOptions } from './operations.js';

/** Replaces a bean with `use`. The bean itself is then never created. */
export interface Override<T = unknown> {
  /** The bean's class or a superclass, or its name. */
  readonly bean: Class<T> | string;
  /** Any of the class's public members. A method that it lacks throws an error that names it. */
  readonly use: NoInfer<Partial<Pick<T, keyof T>>>;
}

/** How an application stops. */
export interface ShutdownOptions {
  /** The signals that close it once it listens. By default SIGTERM and SIGINT. */
  readonly signals?: readonly NodeJS.Signals[];
  /** Milliseconds for the whole of closing, of which requests in flight get four fifths. By default 10,000. */
  readonly timeout?: number;
  /** Milliseconds for which it goes on serving after a signal, so that a load balancer can notice. By default 0. */
  readonly delay?: number;
}

/** Where to listen, as Fastify takes it. */
export interface ListenOptions extends FastifyListenOptions {
  /** Overrides the application's own `shutdown` options, so that values can come from a bean. */
  readonly shutdown?: ShutdownOptions;
}

/** What {@link createApplication} takes. `Beans` are the types of its overrides. */
export interface ApplicationOptions<Beans extends readonly unknown[] = readonly unknown[]> extends EnvironmentOptions {
  /**
   * The folders, files or globs that hold this application's components, relative to the calling file; `!` excludes
   * one. By default, the whole project. The build reads it, so it must be written out in the call.
   */
  readonly scan?: string | readonly string[];
  /** An application whose beans this one can use. The build must be able to follow it to its `createApplication`. */
  readonly parent?: Application;
  /** Maps the parent's controllers here too. It must be written out in the call. */
  readonly parentControllers?: boolean;
  /** Replaces beans, as in a test: `[{ bean: Mailer, use: fake }]`. One that matches no active bean is an error. */
  readonly overrides?: { readonly [Place in keyof Beans]: Override<Beans[Place]> };
  /**
   * For a test: starts only these beans, by class or by name, and what they need. A controller keeps all that guards its
   * routes. What only an overridden bean needed is not started.
   */
  readonly only?: readonly (Class | string)[] | undefined;
  /** The signals that close the application, and how long closing may take. `false` leaves signals alone. */
  readonly shutdown?: ShutdownOptions | false;
  /** A prefix such as `/shop`, under which the application's own server serves everything, native routes included. */
  readonly contextPath?: string | undefined;
  /** Global CORS rules, in order. */
  readonly cors?: readonly CorsRule[];
  /** The most bytes that a request body may have. By default 1 MiB, and 16 MiB for multipart, bytes and streams. */
  readonly bodyLimit?: number;
  /** Serves liveness and readiness endpoints, which ask the `HealthIndicator` beans. */
  readonly health?: HealthOptions | boolean;
  /** Serves the OpenAPI document and a page for reading it. */
  readonly openapi?:
    | boolean
    | {
        /** Where the document is. By default `/openapi.json`. */
        readonly path?: string;
        /** Where the page is, or `false` for none. By default `/docs`. */
        readonly page?: string | false;
        /** Which page it is. `swagger` can send requests, and needs the package `swagger-ui-dist`. By default `built-in`. */
        readonly ui?: 'built-in' | 'swagger';
        /** Runs the application's interceptors for the page and the document. The start fails if no guard covers both. */
        readonly guarded?: boolean;
        /**
         * Edits the document in place, once, before it or its page is first served. It may be async. The build's
         * `openapi.json` and `prewire openapi` do not have its changes.
         */
        readonly customize?: (document: OpenApiDocument) => void | Promise<void>;
      };
  /** Fastify's logger options, or `false` for silence. By default, only errors are logged, to standard error. */
  readonly logger?: FastifyServerOptions['logger'];
  /** Other options for the Fastify instance, such as `trustProxy`. */
  readonly fastify?: Omit<FastifyHttpOptions<Server>, 'logger' | 'http2'> & {
    /** Serves HTTP/2. Browsers need `https` for that, where `allowHTTP1` lets older clients in. */
    readonly http2?: boolean;
    /** Milliseconds after which an idle HTTP/2 session is closed. By default 72,000. */
    readonly http2SessionTimeout?: number;
    /** Serves over TLS, with Node's options for it, such as `key` and `cert`. */
    readonly https?: HttpsOptions | SecureServerOptions | null;
  };
}

/** A started container, and the server for its controllers. A bean can have it injected. */
export interface Application extends AsyncDisposable {
  /** The bean of this class or of a subclass, or the bean of this name. It throws if none fits, or several and no `@Primary`. */
  get<T = unknown>(typeOrName: Class<T> | string): T;
  /** Like `get`, but also for a lazy, prototype or request bean that is created asynchronously. */
  getAsync<T = unknown>(typeOrName: Class<T> | string): Promise<T>;
  /** The Fastify instance, created on first use: register plugins on it, or call `inject()` in tests. */
  readonly fastify: FastifyInstance;
  /** Starts serving, by default on `localhost`, and gives the server's URL. From then on, signals close the application. */
  listen(options?: ListenOptions): Promise<string>;
  /** Builds the encoded URL of a named mapping, with the `contextPath`. */
  urlFor(name: string, variables?: UrlVariables): string;
  /** Finishes the requests in flight, closes child applications, and destroys the beans. It is safe to call twice. */
  close(): Promise<void>;
}

const NOT_TRANSFORMED = `[prewire/not-transformed] This code was built without Prewire's transformer, so it has no container.
  Build it with 'prewire build', or run it with 'prewire dev'. tsc, tsx and esbuild alone cannot wire it.
  Under Vitest, add "plugins: [prewire()]", from 'prewire/vite', to its configuration.
  Under Jest, make 'prewire/jest' its "transform".
  With tspc (from ts-patch) in place of tsc, add this line under "compilerOptions" in tsconfig.json:
    "plugins": [{ "transform": "prewire/transformer", "transformProgram": true }]`;

/**
 * Creates the project's beans and returns the application. The build redirects each call to the generated container.
 */
export const createApplication: <Beans extends readonly unknown[] | []>(
  options?: ApplicationOptions<Beans>,
) => Promise<Application> = () => Promise.reject(new Error(NOT_TRANSFORMED));
