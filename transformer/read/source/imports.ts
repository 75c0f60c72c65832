import type TS from 'typescript';

/** The given files, and all that they import, directly or not. */
export function withImports(ts: typeof TS, program: TS.Program, names: readonly string[]): Set<string> {
  const checker = program.getTypeChecker();
  const found = new Set(names);
  for (const name of found) {
    const file = program.getSourceFile(name) as (TS.SourceFile & { imports: readonly TS.Node[] }) | undefined;
    for (const specifier of file?.imports ?? []) {
      const target = checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
      if (target && !target.isDeclarationFile) found.add(target.fileName);
    }
  }
  return found;
}
