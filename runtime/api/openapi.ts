import { called, type OnEither } from './decorator.js';

/** Lists a controller's or a handler's operations under these tags, in place of the name of the class. */
export const ApiTags: (name: string, ...more: string[]) => OnEither = called;

/** An object of the document, which may be given any other member that OpenAPI defines. */
type Extensible<Members> = Members & Record<string, unknown>;

/** An OpenAPI 3.1 document, as the `openapi.customize` option gets it. */
export type OpenApiDocument = Extensible<{
  info: Extensible<{ title: string; version: string; description?: string }>;
  servers?: Extensible<{ url: string }>[];
  tags: Extensible<{ name: string; description?: string }>[];
  /** The operations, by path and then by method in lower case. */
  paths: Record<
    string,
    Record<string, Extensible<{ operationId: string; tags: string[]; responses: Record<string, Extensible<object>> }>>
  >;
  components: Extensible<{ schemas: Record<string, Extensible<object>> }>;
}>;
