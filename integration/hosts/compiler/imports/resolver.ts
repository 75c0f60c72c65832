import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import type TS from 'typescript';
import { outputPathOf, sourcePackagesOf } from '../../../../transformer/index.js';
import { installedPackage, matchPattern, packageNameOf, subpathImport, withPackageExtension } from './packages.js';
import { PackageImports } from './source-packages.js';

/** What an import must load: the output of a source file, a file that stays where it is, or what another specifier names. */
export type ImportTarget =
  | { readonly source: TS.SourceFile }
  | { readonly file: string; readonly isUnderRoot?: boolean }
  | { readonly specifier: string };

const RELATIVE = /^\.\.?(\/|$)/;
const stemOf = (path: string): string => path.replace(/\.[cm]?[jt]sx?$/, '');

/** The one place where a specifier, as the compiler reads it, is mapped to what runs. It serves one program. */
export class ImportResolver {
  readonly #options: TS.CompilerOptions;
  /** The files that are emitted, with their paths within the output folder. */
  readonly #paths = new Map<TS.SourceFile, string>();
  readonly #sources = new Map<string, TS.SourceFile>();
  readonly #known = new Map<string, ImportTarget | undefined>();
  /** The source folder that the output folder mirrors. */
  readonly #root: string;
  readonly #packages: PackageImports;

  constructor(
    private readonly ts: typeof TS,
    private readonly program: TS.Program,
    compilesPackages = true,
  ) {
    this.#packages = new PackageImports(ts, program);
    this.#options = program.getCompilerOptions();
    let root: string | undefined;
    for (const file of program.getSourceFiles()) {
      const isOfPackage = compilesPackages && sourcePackagesOf(ts, program).has(file.fileName);
      if (file.isDeclarationFile || (program.isSourceFileFromExternalLibrary(file) && !isOfPackage)) continue;
      const path = outputPathOf(ts, program, file);
      // JSON from outside the root, such as package.json, is not copied.
      if (path.startsWith('../')) continue;
      this.#paths.set(file, path);
      this.#sources.set(path, file);
      if (!isOfPackage) root ??= posix.join(file.fileName, '../'.repeat(path.split('/').length));
    }
    this.#root = root ?? '/';
  }

  /** Within the output folder. Unset for a file that is not emitted. */
  outputOf(file: TS.SourceFile): string | undefined {
    return this.#paths.get(file);
  }

  /** Unset if the specifier is left to Node, or to a loader. */
  resolve(specifier: string, importer: TS.SourceFile): ImportTarget | undefined {
    const key = `${posix.dirname(importer.fileName)}\0${specifier}`;
    if (!this.#known.has(key)) {
      const isRelative = RELATIVE.test(specifier);
      this.#known.set(
        key,
        this.#inPackage(specifier, importer) ??
          (isRelative ? this.#relative(specifier, importer) : this.#bare(specifier, importer)),
      );
    }
    return this.#known.get(key);
  }

  /** Where, within the output folder, the start of a computed specifier leads, if it is an alias of one folder of sources. */
  resolvePrefix(prefix: string, importer: TS.SourceFile): string | undefined {
    const { paths = {}, baseUrl, pathsBasePath } = this.#options;
    const folder = posix.dirname(importer.fileName);
    if (RELATIVE.test(prefix) || subpathImport(prefix, folder)) return undefined;
    const match = matchPattern(paths, prefix);
    const [substitution, ...others] = match?.value ?? (baseUrl === undefined ? [] : ['*']);
    if (!substitution?.endsWith('*') || others.length > 0) return undefined;
    // Where any name would match, the prefix must itself name a folder, and no package.
    const rest = match?.star ?? prefix;
    if (rest === prefix && (!prefix.includes('/') || installedPackage(prefix, folder))) return undefined;
    const base = posix.isAbsolute(substitution) ? '' : (baseUrl ?? (pathsBasePath as string));
    const start = posix.join(base, substitution).slice(0, -1) + rest;
    const leadsToSources = [...this.#paths.keys()].some(({ fileName }) => fileName.startsWith(start));
    return leadsToSources && start.startsWith(this.#root) ? start.slice(this.#root.length) : undefined;
  }

  /** The paths of the emitted scripts, within the output folder. */
  scripts(): string[] {
    return [...this.#sources.keys()].filter((path) => path.endsWith('.js'));
  }

  /** Whether an import loads the output of a source package. */
  leadsToPackage(specifier: string, importer: TS.SourceFile): boolean {
    const target = this.resolve(specifier, importer);
    return target !== undefined && 'source' in target && this.program.isSourceFileFromExternalLibrary(target.source);
  }

  #inPackage(specifier: string, importer: TS.SourceFile): ImportTarget | undefined {
    const found = this.#packages.resolve(specifier, importer);
    if (found === undefined) return undefined;
    // A package's own scripts stay where they are, and its output is elsewhere.
    const isScript = /^[.#]/.test(specifier) && /\.([cm]?js|json)$/.test(found);
    return this.#built(found) ?? (isScript ? { file: found } : undefined);
  }

  #relative(specifier: string, importer: TS.SourceFile): ImportTarget | undefined {
    const named = this.#sources.get(posix.join(this.outputOf(importer) ?? '', '..', specifier));
    if (named && !this.#options.moduleSuffixes) return { source: named };
    const found = this.#lookUp(specifier, importer);
    if (found === undefined) return undefined;
    const built = this.#built(found);
    if (built) return built;
    // JavaScript that the build does not emit is the user's to put in place, so only its ending is completed.
    const script = this.#lookUp(specifier, importer, { noDtsResolution: true }) ?? found;
    const written = posix.join(importer.fileName, '..', specifier).replace(/\/$/, '');
    const isCompletion = script.startsWith(written) && /\.([cm]?js|json)$/.test(script);
    return isCompletion ? { specifier: specifier.replace(/\/$/, '') + script.slice(written.length) } : undefined;
  }

  #bare(specifier: string, importer: TS.SourceFile): ImportTarget | undefined {
    const folder = posix.dirname(importer.fileName);
    const subpath = specifier.startsWith('#') ? subpathImport(specifier, folder) : undefined;
    if (subpath) {
      // Node follows `imports` itself, which fails only where they name a source in place of its output.
      const found = this.#lookUp(specifier, importer);
      const namesSource = found && subpath.file && /\.[cm]?tsx?$/.test(found) && stemOf(found) === stemOf(subpath.file);
      return namesSource ? this.#built(found) : undefined;
    }
    if (isBuiltin(specifier) && this.#isAmbient(specifier)) return undefined;
    const { paths = {}, baseUrl } = this.#options;
    const mayBeAlias = baseUrl !== undefined || matchPattern(paths, specifier) !== undefined;
    const aliased = mayBeAlias ? this.#alias(specifier, importer) : undefined;
    if (aliased) return aliased;
    const completed = withPackageExtension(specifier, folder);
    return completed === undefined ? undefined : { specifier: completed };
  }

  #alias(specifier: string, importer: TS.SourceFile): ImportTarget | undefined {
    const found = this.#lookUp(specifier, importer);
    if (found === undefined) return undefined;
    const installed = installedPackage(specifier, posix.dirname(importer.fileName));
    const built = this.#built(found);
    if (built) {
      // An alias may only show the compiler the sources of a package that is linked and has a build of its own.
      const isLinked = installed !== undefined && found.startsWith(`${installed}/`);
      const entry = isLinked ? this.#lookUp(specifier, importer, AS_NODE) : undefined;
      return entry !== undefined && /\.[cm]?js$/.test(entry) ? undefined : built;
    }
    // The alias supplies only the types of what Node finds by that name.
    if (installed !== undefined || isBuiltin(specifier)) return undefined;

    const script = this.#lookUp(specifier, importer, { noDtsResolution: true });
    if (script === undefined || !/\.([cm]?js|json)$/.test(script)) return undefined;
    const inPackage = /.*\/node_modules\/(.*)/.exec(script)?.[1];
    if (inPackage === undefined) return { file: script, isUnderRoot: script.startsWith(this.#root) };
    const name = [packageNameOf(inPackage), inPackage].find((one) => this.#lookUp(one, importer, AS_NODE) === script);
    return name === undefined ? { file: script } : { specifier: name };
  }

  /** A file that this project emits, or that a referenced one does. */
  #built(fileName: string): ImportTarget | undefined {
    const source = this.program.getSourceFile(fileName);
    if (source && this.#paths.has(source)) return { source };
    for (const reference of this.program.getResolvedProjectReferences() ?? []) {
      if (!reference?.commandLine.fileNames.includes(fileName)) continue;
      const outputs = this.ts.getOutputFileNames(reference.commandLine, fileName, false);
      const file = outputs.find((name) => /\.([cm]?js|json)$/.test(name));
      if (file !== undefined) return { file };
    }
    return undefined;
  }

  /** The compiler prefers `declare module 'events'` to a file of that name under `baseUrl`. */
  #isAmbient(specifier: string): boolean {
    if (specifier.startsWith('node:')) return true;
    const modules = this.program.getTypeChecker().getAmbientModules();
    return modules.some(({ name }) => name === `"${specifier}"`);
  }

  #lookUp(specifier: string, importer: TS.SourceFile, changes?: TS.CompilerOptions): string | undefined {
    const options = changes ? { ...this.#options, ...changes } : this.#options;
    return this.ts.resolveModuleName(specifier, importer.fileName, options, this.ts.sys).resolvedModule
      ?.resolvedFileName;
  }
}

/** Has the compiler look for JavaScript, and without aliases. */
const AS_NODE: TS.CompilerOptions = { paths: undefined, baseUrl: undefined, noDtsResolution: true };
