import type { FastifyReply, FastifyRequest } from 'fastify';
import type { AnnotationOf } from './annotations.js';
import type { Class } from './decorator.js';

/** Values for `urlFor`. Those that the path does not use become the query string. */
export type UrlVariables = Readonly<
  Record<string, string | number | bigint | boolean | undefined | readonly (string | number | bigint | boolean)[]>
>;

/** The method that handles a request. */
export interface HandlerInfo {
  /** The controller's class. */
  readonly type: Class;
  readonly beanName: string;
  readonly methodName: string;
}

// It is declared as a class so that `{ ...route }` is typed as it behaves: with the fields, and without the methods.

/** The mapping that has won a request. */
export declare abstract class RouteInfo {
  /** The name for `urlFor`. Default names may repeat. */
  readonly name: string;
  /** Which of the mapping's patterns matched. */
  readonly pattern: string;
  /** The value of an annotation on the handler, or else on its class. */
  abstract annotation<T>(annotation: AnnotationOf<T>): T | undefined;
  /** It is `undefined` where Prewire responds by itself, as to OPTIONS or with a 404. */
  abstract handler(): HandlerInfo | undefined;
}

/** One request and its response, as handlers and interceptors see them. */
export interface Exchange {
  /** Fastify's request. */
  readonly request: FastifyRequest;
  /** Fastify's reply. Once a handler sends it, the handler's result is ignored. */
  readonly reply: FastifyReply;
  /** The bytes of a body that has been read whole, as for checking a signature. Unset for a stream or an upload. */
  readonly rawBody?: Buffer | undefined;
  /** The decoded path that was matched: without the mount prefix, the query, `;` parameters and doubled slashes. */
  readonly path: string;
  /** The mapping that took the request, and which of its patterns matched. */
  readonly route: RouteInfo;
  /** The decoded path variables. */
  readonly pathVariables: Readonly<Record<string, string>>;
  /** `matrixVariables[variable][key]` lists the values. It is empty unless the build option of that name is on. */
  readonly matrixVariables: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>>;
  /** Builds the encoded URL of a named mapping, with the prefix that the application is mounted under. */
  urlFor(name: string, variables?: UrlVariables): string;
}
