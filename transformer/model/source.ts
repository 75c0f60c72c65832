/** A stretch of one source file, in UTF-16 offsets. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Location extends Span {
  readonly file: string;
  /** For messages: `src/pets.ts:8`. */
  readonly label: string;
}

export type ModuleFormat = 'esm' | 'commonjs';

/** A module that generated code can import. */
export interface ModuleRef {
  /** The emitted file's path within the output folder, or a package's specifier. */
  readonly path: string;
  readonly isPackage: boolean;
  /** It is a file of a source package, which is emitted with the project but is not its own. */
  readonly isFromPackage?: boolean;
  readonly format: ModuleFormat;
}

/** An exported class or other value. */
export interface ValueRef {
  readonly name: string;
  readonly module: ModuleRef;
  /** The export's name, and then the way through namespaces. The first is '' for all of `module.exports`. */
  readonly exportPath: readonly string[];
}

/** A value that generated code can name: an export, or a global. */
export type Reference = ValueRef | { readonly name: string; readonly module?: undefined };

/** A value that the build has worked out. */
export type Constant =
  string | number | bigint | boolean | null | undefined | readonly Constant[] | { readonly [key: string]: Constant };

/** A use of `createApplication`. */
export interface Entry {
  readonly location: Location;
  readonly module: ModuleRef;
  /** Its file must have run before some component's file can load, so it cannot import the container first. */
  readonly isPrerequisite: boolean;
  /** The options that it passes. Unset if they are not written out in the call. */
  readonly optionKeys: readonly string[] | undefined;
  /** The files that its `scan` names. */
  readonly scanned: readonly string[] | undefined;
  /** The excluded files whose components it has all the same: its own, and those that this imports. */
  readonly testFiles: readonly string[];
  readonly parent: Entry | undefined;
  readonly mapsParentControllers: boolean;
}

/** Code for an option is generated only if some call may pass it. */
export const mayPass = (entries: readonly Entry[], option: string): boolean =>
  entries.some(({ optionKeys }) => optionKeys?.includes(option) ?? true);

/** What to take out of one file when it is emitted: Prewire's decorators, and imports that only they needed. */
export interface Erasure {
  readonly file: string;
  readonly spans: readonly Span[];
}

/** A `// prewire-ignore` comment. */
export interface Ignore {
  readonly location: Location;
  readonly codes: readonly string[];
  /** The part of its file in which it silences them. It is unset for a block comment, or one at the end of a line. */
  readonly covered: Span | undefined;
}
