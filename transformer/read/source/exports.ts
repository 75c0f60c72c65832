import type TS from 'typescript';
import { memoized, targetOf } from '../reader.js';

/** The export path of each value that a file exports, under whatever name, including through namespaces. */
export const exportsOf = memoized((reader, file: TS.SourceFile): ReadonlyMap<TS.Symbol, readonly string[]> => {
  const { ts, checker } = reader;
  const paths = new Map<TS.Symbol, readonly string[]>();
  const isTypeOnly = ({ declarations = [] }: TS.Symbol): boolean =>
    declarations.some(ts.isTypeOnlyImportOrExportDeclaration);

  function visit(exported: TS.Symbol, path: readonly string[]): void {
    const symbol = targetOf(reader, exported);
    if (paths.has(symbol) || isTypeOnly(exported)) return;
    paths.set(symbol, path);
    const isOwnNamespace = symbol.declarations?.some(
      (node) => ts.isModuleDeclaration(node) && node.getSourceFile() === file,
    );
    if (isOwnNamespace) for (const member of checker.getExportsOfModule(symbol)) visit(member, [...path, member.name]);
  }

  checker.getSymbolAtLocation(file)?.exports?.forEach((symbol) => {
    if (!(symbol.flags & ts.SymbolFlags.ExportStar)) visit(symbol, [symbol.name === 'export=' ? '' : symbol.name]);
  });
  return paths;
});
