/** Within the folder of a library's declaration files. */
export const MANIFEST_PATH = 'prewire/manifest.json';

/** It rises only when an earlier release would misread a manifest. Every later release must still read version 1. */
export const MANIFEST_VERSION = 1;

/** What a library ships. This is a stored format: docs/libraries.md describes it. */
export interface Manifest {
  readonly version: typeof MANIFEST_VERSION;
  /** The release that wrote it. */
  readonly prewire: string;
  /** The libraries that this one depends on. */
  readonly libraries: readonly string[];
  /** Defaults for the placeholders in its paths. */
  readonly properties?: Readonly<Record<string, string>>;
  /** By the declaration file's path within the folder of declarations. */
  readonly sources: Readonly<Record<string, ManifestSource>>;
}

export interface ManifestSource {
  /** The source file's path from the folder of declarations. It need not be shipped. */
  readonly path: string;
  /** Its text, without the function bodies that the build does not need. */
  readonly outline: string;
}

/** A library that a project takes components from. */
export interface UsedLibrary {
  readonly name: string;
  readonly manifest: Manifest;
  /** Its source files, as locations name them. */
  readonly files: readonly string[];
  /**
   * Set, instead of `files`, for a source package. These are files of the program, so a host can show diagnostics in
   * them.
   */
  readonly sourceFiles?: readonly string[] | undefined;
}
