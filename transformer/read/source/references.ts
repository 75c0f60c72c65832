import type TS from 'typescript';
import type { Reference, ValueRef } from '../../model/source.js';
import { exportedByLibrary } from '../libraries/exported.js';
import { isOutline, perReader, stablePerReader, memoized, targetOf, type Reader } from '../reader.js';
import { exportsOf } from './exports.js';
import { moduleOf } from './output.js';
import { sourcePackagesOf, type SourcePackage } from './source-packages.js';
import { prewireName } from './vocabulary.js';

/** The source packages that generated code may import from. */
export const referencedPackages = perReader(() => new Set<SourcePackage>());

/** How generated code can refer to a class or a constant, if it can. */
export const referenceTo = memoized((reader, symbol: TS.Symbol): Reference | undefined => {
  const { ts, checker, original } = reader;
  const file = symbol.valueDeclaration?.getSourceFile();
  if (!file) return undefined;
  const name = (symbol.valueDeclaration as TS.NamedDeclaration).name?.getText() ?? symbol.name;
  if (prewireName(reader, symbol))
    return { name, module: { path: 'prewire', isPackage: true, format: 'esm' }, exportPath: [name] };
  const owner = sourcePackagesOf(ts, original).get(file.fileName);
  if (owner) referencedPackages(reader).add(owner);
  const isEmitted = owner ? reader.compilesPackages : !original.isSourceFileFromExternalLibrary(file);
  if (!file.isDeclarationFile && !isOutline(reader, file) && isEmitted) {
    const exportPath = exportsOf(reader, file).get(symbol);
    return exportPath && { name, module: moduleOf(reader, file), exportPath };
  }
  if (checker.resolveName(name, undefined, ts.SymbolFlags.Value, false) === symbol) return { name };
  for (const [specifier, module] of importedPackages(reader)) {
    const exportPath = pathWithin(reader, module, symbol);
    if (exportPath) return { name, module: { path: specifier, isPackage: true, format: 'esm' }, exportPath };
  }
  const exported = exportedByLibrary(reader, symbol) ?? exportedByPackage(reader, symbol);
  return exported && { name, ...exported };
});

/**
 * A package's declaration files do not say how it is imported, so this uses the specifiers by which the project imports
 * it.
 */
export const importedPackages = stablePerReader((reader): Map<string, TS.Symbol> => {
  const { ts, checker, program, original, linked } = reader;
  const packages = new Map<string, TS.Symbol>();
  const packagesByFile = sourcePackagesOf(ts, original);
  for (const importer of program.getSourceFiles().filter((file) => !file.isDeclarationFile)) {
    for (const statement of importer.statements) {
      const specifier =
        ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement) ? statement.moduleSpecifier : undefined;
      if (!specifier || !ts.isStringLiteral(specifier) || specifier.text.startsWith('.')) continue;
      const module = checker.getSymbolAtLocation(specifier);
      const declaration = module?.valueDeclaration;
      if (!module || !declaration) continue;
      const imported = declaration.getSourceFile();
      if (reader.compilesPackages && packagesByFile.has(imported.fileName)) continue;
      // A package's types may also be its sources, even though Node loads the package itself.
      const isLeftToNode =
        original.isSourceFileFromExternalLibrary(imported) && !original.isSourceFileFromExternalLibrary(importer);
      if (!imported.isDeclarationFile && !isLeftToNode) continue;
      const isOfPackage = packagesByFile.has(importer.fileName) && ts.isSourceFile(declaration);
      if (isOfPackage && !resolvesTo(reader, specifier, imported)) continue;
      // What a Prewire library imports need not be installed where the application can import it.
      const isTheirs = isOutline(reader, importer) && ts.isSourceFile(declaration);
      if (!isTheirs || linked?.canImport(specifier.text, declaration)) packages.set(specifier.text, module);
    }
  }
  return new Map([...packages].sort(([a], [b]) => (a < b ? -1 : 1)));
});

/**
 * Whether a source package's import resolves to the same file from the project. Under pnpm it may find nothing, or
 * another version.
 */
function resolvesTo({ ts, program, root }: Reader, specifier: TS.StringLiteral, file: TS.SourceFile): boolean {
  const options = program.getCompilerOptions();
  const mode = program.getModeForUsageLocation(specifier.getSourceFile(), specifier);
  const found = ts.resolveModuleName(specifier.text, `${root}/index.ts`, options, ts.sys, undefined, undefined, mode);
  return found.resolvedModule?.resolvedFileName === file.fileName;
}

/** Reaches a value of a source package's own dependency through a file of that package that re-exports it. */
function exportedByPackage(reader: Reader, symbol: TS.Symbol): Omit<ValueRef, 'name'> | undefined {
  if (!reader.compilesPackages) return undefined;
  for (const [fileName, owner] of sourcePackagesOf(reader.ts, reader.original)) {
    const file = reader.original.getSourceFile(fileName) as TS.SourceFile;
    const exportPath = exportsOf(reader, file).get(symbol);
    if (!exportPath) continue;
    referencedPackages(reader).add(owner);
    return { module: moduleOf(reader, file), exportPath };
  }
  return undefined;
}

/** An export of the module, or a member of one, as in `errors.JWTExpired`. */
function pathWithin(reader: Reader, module: TS.Symbol, wanted: TS.Symbol): ValueRef['exportPath'] | undefined {
  const { ts, checker } = reader;
  const target = (symbol: TS.Symbol): TS.Symbol => targetOf(reader, symbol);
  const membersOf = (holder: TS.Symbol): TS.Symbol[] =>
    holder.flags & ts.SymbolFlags.Module ? checker.getExportsOfModule(holder) : [];
  // Node cannot always detect the names that a CommonJS module exports, so those are accessed through `module.exports`.
  const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  if (whole && target(whole) === wanted) return [''];
  const start = whole ? [''] : [];
  const exported = membersOf(module);
  const direct = exported.find((symbol) => target(symbol) === wanted);
  if (direct) return [...start, direct.name];
  for (const holder of exported) {
    const member = membersOf(target(holder)).find((symbol) => target(symbol) === wanted);
    if (member) return [...start, holder.name, member.name];
  }
  return undefined;
}
