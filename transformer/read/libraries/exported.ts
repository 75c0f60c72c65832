import type TS from 'typescript';
import { invalidLibrary } from '../../diagnostics/catalogue.js';
import type { Component } from '../../model/component.js';
import type { ValueRef } from '../../model/source.js';
import { stablePerReader, targetOf, type Reader } from '../reader.js';
import { identify, instanceType } from '../types/declared-types.js';

type ExportRef = Omit<ValueRef, 'name'>;

/**
 * How to import each value that a library's package exports: through the first entry that has it, by the shortest path.
 */
const exportsOfLibraries = stablePerReader((reader): Map<TS.Symbol, ExportRef> => {
  const { ts, checker, linked } = reader;
  const found = new Map<TS.Symbol, ExportRef>();
  for (const { file, module } of linked?.entries ?? []) {
    const whole = checker.getSymbolAtLocation(file);
    // Node cannot always detect the names that a CommonJS module exports, so those are accessed through
    // `module.exports`.
    const holders = new Map(whole && [[whole, module.format === 'commonjs' ? [''] : []]]);
    for (const [holder, path] of holders) {
      for (const { name } of checker.getExportsOfModule(holder)) {
        // What is exported as a type only is no property of the module.
        const member = checker.getPropertyOfType(checker.getTypeOfSymbol(holder), name);
        const symbol = member && targetOf(reader, member);
        if (!symbol || found.has(symbol)) continue;
        found.set(symbol, { module, exportPath: [...path, name] });
        if (symbol.flags & ts.SymbolFlags.ValueModule) holders.set(symbol, [...path, name]);
      }
    }
  }
  return found;
});

export const exportedByLibrary = (reader: Reader, symbol: TS.Symbol): ExportRef | undefined =>
  exportsOfLibraries(reader).get(symbol);

/**
 * Makes generated code import the beans of libraries by their packages' names. `classes` are the declarations of all
 * the beans.
 */
export function importedByName(
  reader: Reader,
  classes: readonly TS.ClassLikeDeclaration[],
  components: readonly Component[],
): Component[] {
  const origins = new Map(
    classes.flatMap((declaration) => {
      const library = reader.linked?.outlines.get(declaration.getSourceFile());
      if (library === undefined) return [];
      const { symbol } = instanceType(reader, declaration);
      return [[identify(reader, symbol), { library, exportRef: exportedByLibrary(reader, symbol) }] as const];
    }),
  );
  return components.map((bean) => {
    const origin = origins.get(bean.factory?.factoryBeanId ?? bean.id);
    if (origin?.exportRef) return { ...bean, class: { name: bean.class.name, ...origin.exportRef } };
    if (origin && !bean.factory) reader.report(invalidLibrary.notExported(bean.location, bean.label, origin.library));
    return bean;
  });
}
