import type TS from 'typescript';
import type { Compilation } from '../../../transformer/index.js';
import { keepConstraintComments } from '../compiler/constraint-comments.js';
import { applyEdits } from '../compiler/edits.js';
import { applyRewrites } from '../compiler/imports/rewrite.js';
import type { ImportRewriter } from '../compiler/imports/rewriter.js';
import { declarationMarker } from './versions.js';

/** Makes `program.emit` apply the edits, rewrite imports, and write the generated modules along with the first JavaScript that it writes. */
export function addOutput(ts: typeof TS, program: TS.Program, compilation: Compilation, imports: ImportRewriter): void {
  const { modules, edits } = compilation;
  const withMarker = declarationMarker(program, compilation);
  const { outDir, noEmit, emitDeclarationOnly } = program.getCompilerOptions();
  const emit = program.emit.bind(program) as (...values: unknown[]) => TS.EmitResult;
  let owesModules = Boolean(outDir) && !noEmit && !emitDeclarationOnly;

  // An incremental build passes more arguments than the public signature has, and 0 for "JavaScript only".
  program.emit = (file, writeFile, token, onlyDeclarations, transformers, ...rest: unknown[]) => {
    const before = [applyEdits(ts, edits), ...(transformers?.before ?? [])];
    const after = [applyRewrites(ts, (source) => imports.rewritesOf(source)), ...(transformers?.after ?? [])];
    const afterDeclarations = [
      imports.declarations,
      keepConstraintComments(ts, { removesOthers: false }),
      ...(transformers?.afterDeclarations ?? []),
    ];
    const result = emit(
      file,
      writeFile && withMarker(writeFile),
      token,
      onlyDeclarations,
      { before, after, afterDeclarations },
      ...rest,
    );
    if (owesModules && !onlyDeclarations && !result.emitSkipped) {
      owesModules = false;
      for (const { path, text } of modules) {
        if (ts.sys.readFile(`${outDir}/${path}`) !== text) ts.sys.writeFile(`${outDir}/${path}`, text);
      }
    }
    return result;
  };
}
