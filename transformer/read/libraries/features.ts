// Prewire's own features, such as `prewire/retry`, are one library inside its package. Nothing lists it: an application
// has the beans of those files that its imports lead to.
import type TS from 'typescript';
import { missingLibrary } from '../../diagnostics/catalogue.js';
import { isObject } from '../../model/json.js';
import { packageJsonOf } from '../source/source-packages.js';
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

/** Reports, for each feature in use, the optional peers that it needs and that are not installed. */
export function reportMissingPeers(context: PackageContext, files: readonly TS.SourceFile[]): void {
  const { ts, report } = context;
  const from = findPackage(context, 'prewire')?.folder;
  if (from === undefined) return;
  const { peerDependencies } = packageJsonOf(ts, from);
  const isMissing = (name: string): boolean =>
    isObject(peerDependencies) && Object.hasOwn(peerDependencies, name) && !findPackage(context, name, from);

  const byFeature = new Map<string, Set<string>>();
  for (const file of files) {
    const feature = `prewire/${/\/features\/([^/]+)\//.exec(file.fileName.slice(from.length))?.[1]}`;
    for (const name of packagesLoadedBy(ts, file).filter(isMissing))
      byFeature.set(feature, (byFeature.get(feature) ?? new Set<string>()).add(name));
  }
  for (const [feature, names] of byFeature) {
    // Types alone are not asked for, as a production install has none.
    const types = [...names].map((name) => `@types/${name}`).filter(isMissing);
    report(missingLibrary.peer(undefined, `'${feature}'`, [...[...names].sort(), ...types]));
  }
}

const packagesLoadedBy = (ts: typeof TS, file: TS.SourceFile): string[] =>
  file.statements
    .filter(ts.isImportDeclaration)
    .filter(({ importClause }) => !importClause?.isTypeOnly)
    .flatMap(
      ({ moduleSpecifier }) => /^(?:@[^/]+\/)?[^/]+/.exec((moduleSpecifier as TS.StringLiteral).text)?.[0] ?? [],
    );
