import type { MatchOptions } from '../../runtime/mapping/mapping.js';
import type { ApiInfo } from '../../runtime/values/openapi.js';

/** The settings of the plugin entry, checked and with their defaults. */
export interface BuildOptions {
  readonly match: MatchOptions;
  /** Every warning is an error. */
  readonly strict: boolean;
  /**
   * Any object body accepts a form. Otherwise, only where the mapping, a `@Controller` or a file field calls for one.
   */
  readonly forms: boolean;
  /** Values for `${key:default}` placeholders. */
  readonly properties: ReadonlyMap<string, string>;
  /** Globs of the files whose components are ignored. */
  readonly exclude: readonly string[];
  /** The sets of profiles under which all dependencies must be satisfied. By default, each named profile on its own. */
  readonly profiles: readonly (readonly string[])[] | undefined;
  readonly openapi: ApiInfo;
  /** The build writes a manifest, and leaves missing dependencies to the applications that use the library. */
  readonly isLibrary: boolean;
  /** The packages whose components it takes. */
  readonly libraries: readonly string[];
}

/** The `info` of the OpenAPI document. */
export const DEFAULT_EXCLUDE: readonly string[] = ['**/*.{test,spec}.*', '**/__tests__/**'];
