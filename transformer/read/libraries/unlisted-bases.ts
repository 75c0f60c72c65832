import type TS from 'typescript';
import { unlistedLibrary } from '../../diagnostics/catalogue.js';
import { labelOf } from '../beans/components.js';
import { isOutline, locate, type Reader } from '../reader.js';
import { lineageOf } from '../types/declared-types.js';
import { importedLibraries, libraryOf, type Library } from './find.js';
import { findDeclarations, readManifest } from './manifests.js';
import type { PackageContext } from './package-context.js';
import { findPackage } from './packages.js';

/** Reports beans that extend a decorated class of a library that is not listed, whose declarations have no decorators. */
export function reportUnlistedBases(
  reader: Reader,
  context: PackageContext,
  beans: readonly TS.ClassLikeDeclaration[],
): void {
  let libraries: Library[] | undefined;
  for (const bean of beans.filter((one) => !isOutline(reader, one.getSourceFile()))) {
    for (const base of lineageOf(reader, bean).filter((one) => one.getSourceFile().isDeclarationFile)) {
      const { fileName } = base.getSourceFile();
      const library = (libraries ??= readImported(context)).find(({ sources }) => sources.has(fileName));
      if (!library || !hasDecorators(reader, library.sources.get(fileName)?.outline ?? '', labelOf(base))) continue;
      reader.report(
        unlistedLibrary.base(locate(reader, bean.name ?? bean), labelOf(bean), labelOf(base), library.name),
      );
      break;
    }
  }
}

/** A faulty manifest is no error here, as the library is not in use. */
const readImported = (context: PackageContext): Library[] =>
  importedLibraries(context).flatMap((name) => {
    const found = findPackage(context, name);
    const folder = found && findDeclarations(context, found);
    const manifest = folder && readManifest({ ...context, report: () => undefined }, name, folder);
    return manifest ? [libraryOf(context, found, folder, manifest)] : [];
  });

function hasDecorators({ ts }: Reader, outline: string, name: string): boolean {
  const { statements } = ts.createSourceFile('outline.ts', outline, ts.ScriptTarget.Latest);
  const declaration = statements.filter(ts.isClassDeclaration).find((one) => one.name?.text === name);
  const nodes = declaration ? [declaration, ...declaration.members] : [];
  return nodes.some((node) => ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined);
}
