/** A range of one source file, in UTF-16 offsets. */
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
  /** The export's name, followed by any namespace members. The first is '' for all of `module.exports`. */
  readonly exportPath: readonly string[];
}

/** A value that generated code can name: an export, or a global. */
export type Reference = ValueRef | { readonly name: string; readonly module?: undefined };

/** A value that the build has evaluated. */
export type Constant =
  string | number | bigint | boolean | null | undefined | readonly Constant[] | { readonly [key: string]: Constant };

/** A use of `createApplication`. */
export interface EntryPoint {
  readonly location: Location;
  readonly module: ModuleRef;
  /** Some component's file needs this file to have run first, so this file cannot import the container at its top. */
  readonly isPrerequisite: boolean;
  /** The options that it passes. Unset if they are not written out in the call. */
  readonly optionKeys: readonly string[] | undefined;
  /** The files that its `scan` names. */
  readonly scanned: readonly string[] | undefined;
  /** Excluded files whose components it includes anyway: its own file, and the files that this imports. */
  readonly testFiles: readonly string[];
  readonly parent: EntryPoint | undefined;
  readonly mapsParentControllers: boolean;
  /** The paths of the OpenAPI document and its page, if it may put them behind interceptors. */
  readonly guardedPaths: readonly string[];
  /** Where it asks for Swagger UI, if the build can see that it does. */
  readonly swaggerUi: Location | undefined;
}

/** Code for an option is generated only if some call may pass it. */
export const mayPass = (entryPoints: readonly EntryPoint[], option: string): boolean =>
  entryPoints.some(({ optionKeys }) => optionKeys?.includes(option) ?? true);

/** What to take out of one file when it is emitted: Prewire's decorators, and imports that only they needed. */
export interface Erasure {
  readonly file: string;
  readonly spans: readonly Span[];
}

/** A `// prewire-ignore` comment. */
export interface Ignore {
  readonly location: Location;
  readonly codes: readonly string[];
  /** The range in which it suppresses those codes. It is unset for a block comment, or one at the end of a line. */
  readonly covered: Span | undefined;
}
