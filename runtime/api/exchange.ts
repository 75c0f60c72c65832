import type { FastifyReply, FastifyRequest } from 'fastify';

/** Values for `urlFor`. Those that the path does not use become the query string. */
export type UrlVariables = Readonly<
  Record<string, string | number | bigint | boolean | undefined | readonly (string | number | bigint | boolean)[]>
>;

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
  readonly route: { readonly name: string; readonly pattern: string };
  /** The decoded path variables. */
  readonly pathVariables: Readonly<Record<string, string>>;
  /** `matrixVariables[variable][key]` lists the values. It is empty unless the build option of that name is on. */
  readonly matrixVariables: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>>;
  /** Builds the encoded URL of a named mapping, with the prefix that the application is mounted under. */
  urlFor(name: string, variables?: UrlVariables): string;
}
