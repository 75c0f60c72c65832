// Prewire's own features, such as `prewire/retry`, are one library inside its package. Nothing lists it: an application
// has the beans of those files that its imports lead to.
import { builtinModules } from 'node:module';
import type TS from 'typescript';
import { missingLibrary } from '../../diagnostics/catalogue.js';
import { libraryOf, type Library } from './find.js';
import { readManifest } from './manifests.js';
import type { PackageContext } from './package-context.js';
import { findPackage } from './packages.js';

const FOLDER = 'dist/features';

/** The library of features, if the project or one of its `others` may import one. */
export function findFeatures(context: PackageContext, others: readonly Library[]): Library[] {
  const found = findPackage(context, 'prewire');
  if (!found) return [];
  const folder = `${found.folder}/${FOLDER}`;
  const isImported =
    context.program.getSourceFiles().some(({ fileName }) => fileName.startsWith(`${folder}/`)) ||
    others.some(({ sources }) => [...sources.values()].some(({ outline }) => /['"]prewire\//.test(outline)));
  const manifest = isImported ? readManifest(context, found.name, folder) : undefined;
  if (!manifest) return [];
  const library = libraryOf(context, found, folder, manifest);
  const entries = new Map([...library.entries].filter(([, file]) => library.sources.has(file)));
  return [{ ...library, entries, isOnDemand: true }];
}

/** Reports each optional peer that the features in use need, and that is not installed. */
export function reportMissingPeers(context: PackageContext, files: readonly TS.SourceFile[]): void {
  const { ts, report } = context;
  const from = findPackage(context, 'prewire')?.folder;
  for (const file of files) {
    for (const { moduleSpecifier, importClause } of file.statements.filter(ts.isImportDeclaration)) {
      const [name] = /^(?:@[^/]+\/)?[^./][^/]*/.exec((moduleSpecifier as TS.StringLiteral).text) ?? [];
      if (name === undefined || name === 'prewire' || builtinModules.includes(name.replace(/^node:/, ''))) continue;
      const feature = /\/features\/([^/]+)\//.exec(file.fileName.slice(from?.length))?.[1];
      if (!importClause?.isTypeOnly && !findPackage(context, name, from))
        report(missingLibrary.peer(undefined, `'prewire/${feature}'`, name));
    }
  }
}
