// The parts of OpenAPI 3.1 that the build writes and the server shows. A member that is `undefined` is left out of the JSON.

import type { Rules } from './rules.js';

type Optional<T> = { readonly [Key in keyof T]?: T[Key] | undefined };

/** A reference to a named schema. Names are assigned last, so it is an object until it is serialized. */
export type Pointer = string | { toJSON(): string };

export type Schema = Optional<
  Omit<Rules, 'coerce' | 'pattern' | 'format'> & {
    pattern: string;
    format: string;
    $ref: Pointer;
    type: string | readonly string[];
    enum: readonly (string | number | boolean | null)[];
    items: Schema;
    prefixItems: readonly Schema[];
    properties: Readonly<Record<string, Schema>>;
    required: readonly string[];
    patternProperties: Readonly<Record<string, Schema>>;
    additionalProperties: Schema;
    allOf: readonly Schema[];
    anyOf: readonly Schema[];
    oneOf: readonly Schema[];
    not: Schema;
    discriminator: { readonly propertyName: string; readonly mapping: Readonly<Record<string, Pointer>> };
    contentEncoding: string;
    contentMediaType: string;
    description: string;
    deprecated: boolean;
    default: unknown;
    examples: readonly unknown[];
  }
>;

export interface ApiParameter extends Optional<{
  description: string;
  deprecated: true;
  style: string;
  explode: boolean;
}> {
  readonly name: string;
  readonly in: 'path' | 'query' | 'header' | 'cookie';
  readonly required: boolean;
  readonly schema: Schema;
}

/** By media type. */
export type Content = Readonly<Record<string, { readonly schema: Schema }>>;

/** The schemes that a request needs together, by name. */
export type SecurityRequirement = Readonly<Record<string, readonly string[]>>;

export interface ApiOperation extends Optional<{
  security: readonly SecurityRequirement[];
  /** Who may call it, in the words of `prewire routes`. */
  'x-access': string;
  summary: string;
  description: string;
  deprecated: true;
  parameters: readonly ApiParameter[];
  requestBody: { readonly description: string | undefined; readonly required: boolean; readonly content: Content };
}> {
  readonly operationId: string;
  readonly tags: readonly string[];
  readonly responses: Readonly<Record<string, { readonly description: string; readonly content: Content | undefined }>>;
}

export interface ApiInfo {
  readonly title: string;
  readonly version: string;
  readonly description?: string;
}

export interface OpenApiDocument {
  readonly openapi: string;
  readonly info: ApiInfo;
  readonly servers?: readonly { readonly url: string }[];
  readonly tags: readonly { readonly name: string; readonly description: string | undefined }[];
  /** By path, and then by method. */
  readonly paths: Readonly<Record<string, Readonly<Record<string, ApiOperation>>>>;
  readonly components: {
    readonly schemas: Readonly<Record<string, Schema>>;
    readonly securitySchemes?: Readonly<Record<string, unknown>> | undefined;
  };
}
