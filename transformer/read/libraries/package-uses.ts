// Finds which source packages a project uses, and reports the uses that would have no effect.
import type TS from 'typescript';
import { uncompiledPackage, unlistedLibrary } from '../../diagnostics/catalogue.js';
import { loadsOf } from '../applications/module-loads.js';
import { labelOf } from '../beans/components.js';
import { factoriesOf, resultLineageOf } from '../beans/factories.js';
import type { KnownClass } from '../beans/near-misses.js';
import { superclassesOf } from '../decorators/stereotypes.js';
import { locate, ownFiles, type Reader } from '../reader.js';
import { referencedPackages } from '../source/references.js';
import { sourcePackagesOf, type SourcePackage } from '../source/source-packages.js';
import type { Library } from './find.js';

/** The files that hold a library's beans. */
export function filesOfLibrary(reader: Reader, { name, source }: Library): TS.SourceFile[] {
  if (!source) return [...(reader.linked?.outlines ?? [])].flatMap(([file, library]) => (library === name ? file : []));
  return packageFiles(reader).filter(
    ({ fileName }) => packageOf(reader, fileName)?.folder === source.folder && !source.isExcluded(fileName),
  );
}

/** The files of all source packages. Their decorators are erased whether or not their beans are used. */
export const packageFiles = ({ ts, original }: Reader): TS.SourceFile[] =>
  [...new Set(sourcePackagesOf(ts, original).values())]
    .flatMap(({ files }) => files)
    .filter(({ fileName }) => !fileName.endsWith('.json'));

export const packageOf = ({ ts, original }: Reader, fileName: string): SourcePackage | undefined =>
  sourcePackagesOf(ts, original).get(fileName);

/** Runs after everything else is read, when the packages that generated code imports are known. */
export function reportPackageUses(
  reader: Reader,
  ofLibraries: readonly TS.SourceFile[],
  classes: readonly KnownClass[],
): void {
  if (sourcePackagesOf(reader.ts, reader.original).size === 0) return;
  const own = ownFiles(reader.original);
  const uses = loadedPackages(reader, [...own, ...ofLibraries]);
  if (!reader.compilesPackages) {
    for (const [{ name, files }, specifier] of uses) {
      // A listed library has an error already, and only the first package of a chain of imports is reported.
      if (own.includes(specifier.getSourceFile()) && !files.some((file) => ofLibraries.includes(file)))
        reader.report(uncompiledPackage.underTspc(locate(reader, specifier), name));
    }
    return;
  }

  // A class that a bean extends, or that a `@Bean` method returns, is used even if its package is not listed.
  const beans = classes.filter(({ status }) => status === 'bean').map(({ declaration }) => declaration);
  const made = beans.flatMap((bean) => factoriesOf(reader, bean)).flatMap((method) => resultLineageOf(reader, method));
  const used = new Set([...superclassesOf(reader, beans), ...made]);
  const idle = classes.filter(({ status, declaration }) => status === 'unlisted' && !used.has(declaration));
  for (const [found, specifier] of uses) {
    const rows = idle
      .filter(({ declaration }) => packageOf(reader, declaration.getSourceFile().fileName) === found)
      .map(({ declaration }) => ({
        message: labelOf(declaration),
        location: locate(reader, declaration.name ?? declaration),
      }));
    if (rows.length > 0) reader.report(unlistedLibrary.hasBeans(locate(reader, specifier), found.name, rows));
  }
}

/** The source packages whose code runs, each with the first import that names it. An import of types alone runs nothing. */
function loadedPackages(reader: Reader, start: readonly TS.SourceFile[]): Map<SourcePackage, TS.Node> {
  const { ts, checker } = reader;
  const uses = new Map<SourcePackage, TS.Node>();
  const files = new Set(start);
  for (const file of files) {
    for (const specifier of (file as TS.SourceFile & { imports?: readonly TS.Node[] }).imports ?? []) {
      const target = checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
      const found = target && packageOf(reader, target.fileName);
      if (!found || uses.has(found) || found === packageOf(reader, file.fileName)) continue;
      const isLoaded =
        ts.isCallExpression(specifier.parent) ||
        referencedPackages(reader).has(found) ||
        loadsOf(reader, file).imports.includes(target);
      if (!isLoaded) continue;
      uses.set(found, specifier);
      for (const next of found.files) files.add(next);
    }
  }
  return uses;
}
