import type TS from 'typescript';
import { ts } from '../build/typescript.js';
import type { Rewrite } from '../compiler/imports/rewrite.js';
import { declaredSpecifier } from '../compiler/imports/specifiers.js';

/** Vite exports only those keys of a JSON file that could name a variable, so a build's rewrite is applied here too. */
export function jsonRewritesOf(file: TS.SourceFile): Rewrite[] {
  return file.statements.flatMap((statement): Rewrite | [] => {
    const literal = declaredSpecifier(ts, statement);
    const hasNames = ts.isImportDeclaration(statement)
      ? statement.importClause?.namedBindings
      : ts.isExportDeclaration(statement) && statement.exportClause;
    if (!hasNames || !literal?.text.endsWith('.json')) return [];
    return { start: literal.getStart(file), end: literal.end, text: literal.text, json: 'code' };
  });
}
