import { posix } from 'node:path';
import type TS from 'typescript';
import { formatOf, isSourceOnly, sourcePackagesOf } from '../../../../transformer/index.js';
import { installedPackage } from './packages.js';

/** The imports that lead into a source package, or from one file of it to another. Node could follow none from the output. */
export class PackageImports {
  readonly #isSourceOnly = new Map<string, boolean>();

  constructor(
    private readonly ts: typeof TS,
    private readonly program: TS.Program,
  ) {}

  /** The name of the file that such an import loads. */
  resolve(specifier: string, importer: TS.SourceFile): string | undefined {
    const owner = sourcePackagesOf(this.ts, this.program).get(importer.fileName);
    const isInternal = /^[.#]/.test(specifier);
    if (isInternal && !owner) return undefined;
    const isWithin = owner && (isInternal || `${specifier}/`.startsWith(`${owner.name}/`));
    if (!isWithin && !this.#namesSourcePackage(specifier, importer)) return undefined;
    // Of a script with declarations beside it, the script is what runs.
    const found = this.#lookUp(specifier, importer, false);
    return found !== undefined && /\.d\.[cm]?ts$/.test(found) ? this.#lookUp(specifier, importer, true) : found;
  }

  #namesSourcePackage(specifier: string, importer: TS.SourceFile): boolean {
    const folder = installedPackage(specifier, posix.dirname(importer.fileName));
    if (folder === undefined) return false;
    if (!this.#isSourceOnly.has(folder)) this.#isSourceOnly.set(folder, isSourceOnly(this.ts, folder));
    return this.#isSourceOnly.get(folder) as boolean;
  }

  /** The importer's own format comes first. A dynamic import, or a `createRequire`, has the other. */
  #lookUp(specifier: string, importer: TS.SourceFile, noDtsResolution: boolean): string | undefined {
    const { ts } = this;
    const options = { ...this.program.getCompilerOptions(), noDtsResolution };
    const modes = [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const;
    // Under node10, a mode would turn on `exports`, which the program itself has not followed.
    const hasModes = options.moduleResolution !== ts.ModuleResolutionKind.Node10;
    const ordered = formatOf(ts, options, importer) === 'esm' ? modes : modes.toReversed();
    for (const mode of hasModes ? ordered : [undefined]) {
      const found = ts.resolveModuleName(specifier, importer.fileName, options, ts.sys, undefined, undefined, mode);
      if (found.resolvedModule) return found.resolvedModule.resolvedFileName;
    }
    return undefined;
  }
}
