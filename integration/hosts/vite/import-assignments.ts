import type TS from 'typescript';
import { declaredSpecifier } from '../compiler/imports/specifiers.js';
import { ts } from '../build/typescript.js';

/**
 * Turns each `import a = require('./a')` of a source file into an ES import, since Node's `require` could not load that
 * file.
 */
export function importAssignments(program: TS.Program): TS.TransformerFactory<TS.SourceFile> {
  return ({ factory }) => {
    function asImport(statement: TS.Statement): TS.Statement {
      const original = ts.getOriginalNode(statement);
      if (!ts.isVariableStatement(statement) || !ts.isImportEqualsDeclaration(original)) return statement;
      const specifier = declaredSpecifier(ts, original);
      const module = specifier && program.getTypeChecker().getSymbolAtLocation(specifier);
      const target = module?.declarations?.find(ts.isSourceFile);
      if (!specifier || !target || target.isDeclarationFile) return statement;
      // Vitest gives what is assigned to `module.exports` as the default export.
      const clause = module?.exports?.has(ts.InternalSymbolName.ExportEquals)
        ? factory.createImportClause(undefined, original.name, undefined)
        : factory.createImportClause(undefined, undefined, factory.createNamespaceImport(original.name));
      return factory.createImportDeclaration(undefined, clause, specifier);
    }
    return (file) =>
      factory.updateSourceFile(
        file,
        ts.setTextRange(factory.createNodeArray(file.statements.map(asImport)), file.statements),
      );
  };
}
