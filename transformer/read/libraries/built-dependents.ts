// A built package's imports are not rewritten, so one that imports a source package makes Node load TypeScript.
import { posix } from 'node:path';
import type TS from 'typescript';
import { uncompiledPackage } from '../../diagnostics/catalogue.js';
import { isObject } from '../../model/json.js';
import { locate, type Reader } from '../reader.js';
import { packageJsonOf, isSourceOnly } from '../source/source-packages.js';
import { findPackage, type Package } from './packages.js';
import type { PackageContext } from './package-context.js';

/** Checks the workspace packages that `files` import. An installed package was published with all that it needs. */
export function reportBuiltDependents(reader: Reader, context: PackageContext, files: readonly TS.SourceFile[]): void {
  const { ts } = reader;
  const seen = new Set<string>();
  for (const file of files) {
    for (const { moduleSpecifier, importClause } of file.statements.filter(ts.isImportDeclaration)) {
      const [name] = /^(?:@[^/]+\/)?[^./#][^/:]*(?=\/|$)/.exec((moduleSpecifier as TS.StringLiteral).text) ?? [];
      if (name === undefined || name === 'prewire' || seen.has(name) || !importsValue(reader, importClause)) continue;
      seen.add(name);
      const found = findPackage(context, name, posix.dirname(file.fileName));
      if (!found || found.folder.includes('/node_modules/') || isSourceOnly(ts, found.folder)) continue;
      const source = loadedSourcePackage(context, found);
      if (source) reader.report(uncompiledPackage.throughBuilt(locate(reader, moduleSpecifier), name, source));
    }
  }
}

function importsValue({ ts }: Reader, clause: TS.ImportClause | undefined): boolean {
  if (clause?.phaseModifier === ts.SyntaxKind.TypeKeyword) return false;
  const bindings = clause?.name ? undefined : clause?.namedBindings;
  return !bindings || !ts.isNamedImports(bindings) || bindings.elements.some(({ isTypeOnly }) => !isTypeOnly);
}

/**
 * A dependency may provide only types, or be bundled in, so this reads the scripts beside the declarations that are in
 * use.
 */
function loadedSourcePackage(context: PackageContext, { folder }: Package): string | undefined {
  const { ts, program } = context;
  const { dependencies, peerDependencies } = packageJsonOf(ts, folder);
  const declared = [dependencies, peerDependencies].filter(isObject).flatMap(Object.keys);
  const sources = declared.filter((name) => {
    const found = findPackage(context, name, folder);
    return found !== undefined && isSourceOnly(ts, found.folder);
  });
  if (sources.length === 0) return undefined;
  const imported = program
    .getSourceFiles()
    .filter(({ fileName, isDeclarationFile }) => isDeclarationFile && fileName.startsWith(`${folder}/`))
    .map(({ fileName }) => ts.sys.readFile(fileName.replace(/\.d\.([cm]?)ts$/, '.$1js')) ?? '')
    .flatMap((script) => ts.preProcessFile(script, true, true).importedFiles);
  return sources.find((name) => imported.some(({ fileName }) => `${fileName}/`.startsWith(`${name}/`)));
}
