/** Within the folder of a library's declaration files. */
export const MANIFEST_PATH = 'prewire/manifest.json';

/** It rises only when an earlier release would misread a manifest. Every later release must still read version 1. */
export const MANIFEST_VERSION = 1;

/** What a library ships. This is a stored format: docs/libraries.md describes it. */
export interface Manifest {
  readonly version: typeof MANIFEST_VERSION;
  /** The release that wrote it. */
  readonly prewire: string;
  /** The libraries that this one names. */
  readonly libraries: readonly string[];
  /** Defaults for the placeholders in its paths. */
  readonly properties?: Readonly<Record<string, string>>;
  /** By the declaration file's path within the folder of declarations. */
  readonly sources: Readonly<Record<string, Source>>;
}

export interface Source {
  /** The source file's path from the folder of declarations. It need not be shipped. */
  readonly path: string;
  /** Its text, less the function bodies that say nothing to the build. */
  readonly outline: string;
}

/** A library that a project takes components from. */
export interface UsedLibrary {
  readonly name: string;
  readonly manifest: Manifest;
  /** Its source files, as locations name them. */
  readonly files: readonly string[];
  /** In their place, if it is only sources. These are files of the program, in which a host can show a fault. */
  readonly sourceFiles?: readonly string[] | undefined;
}
