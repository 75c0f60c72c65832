import type { FastifyServerOptions } from 'fastify';
import compilers from '../late-loading/schema-compilers.cjs';
import type * as HeaderSchema from './patches/header-schema.js';

type Compilers = NonNullable<NonNullable<FastifyServerOptions['schemaController']>['compilersFactory']>;
type Compile = (route: { schema: unknown; httpPart?: string }) => unknown;
type CompilerFactory = (...settings: unknown[]) => Compile;

/** Loads one of Fastify's default compilers when a native route first has a schema. */
function onFirstUse(load: () => unknown): CompilerFactory {
  let build: CompilerFactory | undefined;
  return (...settings) => {
    const compile = (build ??= (load() as () => CompilerFactory)())(...settings);
    const { withLowerCaseNames } = compilers.headerSchema() as typeof HeaderSchema;
    return (route) =>
      compile(route.httpPart === 'headers' ? { ...route, schema: withLowerCaseNames(route.schema) } : route);
  };
}

/** Prewire's routes have no schemas, and loading Ajv and fast-json-stringify would take a tenth of start-up. */
export const lazyCompilers = {
  buildValidator: onFirstUse(compilers.validator),
  buildSerializer: onFirstUse(compilers.serializer),
} as unknown as Compilers;
