import type { Component, NearMiss } from './component.js';
import type { GlobalCorsRule } from './controller.js';
import type { Manifest, UsedLibrary } from './manifest.js';
import type { EntryPoint, Erasure, Ignore, ModuleRef } from './source.js';

/** All that the later phases know of a program. It is plain data, with nothing of the compiler's in it. */
export interface Project {
  /** The project's own and then each library's, by file name and then in source order. */
  readonly components: readonly Component[];
  /** Classes marked as beans that could not be read. A dependency on one of them is not reported as missing. */
  readonly broken: readonly Pick<Component, 'name' | 'types'>[];
  /** By `keyOfWanted`, for each wanted type that no bean has. */
  readonly nearMisses: Readonly<Record<string, readonly NearMiss[]>>;
  readonly entryPoints: readonly EntryPoint[];
  readonly corsRules: readonly GlobalCorsRule[];
  /**
   * Modules to load before the components' own, so that each import cycle is entered at a module where it loads
   * correctly.
   */
  readonly preloads: readonly ModuleRef[];
  readonly erasures: readonly Erasure[];
  readonly ignores: readonly Ignore[];
  readonly libraries: readonly UsedLibrary[];
  /** Set if the project is a library. The path is from the output folder. */
  readonly publication: { readonly path: string; readonly manifest: Manifest } | undefined;
}

export const EMPTY_PROJECT: Project = {
  components: [],
  broken: [],
  nearMisses: {},
  entryPoints: [],
  corsRules: [],
  preloads: [],
  erasures: [],
  ignores: [],
  libraries: [],
  publication: undefined,
};
