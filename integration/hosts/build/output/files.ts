import { posix } from 'node:path';
import type TS from 'typescript';
import type { Compilation } from '../../../../transformer/index.js';
import { keepConstraintComments } from '../../compiler/constraint-comments.js';
import { ImportRewriter } from '../../compiler/imports/rewriter.js';
import { OutputLayout } from '../layout.js';
import { withCommonJsGlobals } from '../transpile/commonjs-globals.js';
import type { Transpiler } from '../transpile/index.js';
import { inlineMapComment, sourceMapOf } from '../transpile/source-map.js';
import { ts } from '../typescript.js';

/** Every file of a build, by its absolute path. Source maps are written unless tsconfig.json turns them off. */
export function outputsOf(
  program: TS.Program,
  compilation: Compilation,
  transpiler: Transpiler,
  outDir: string,
): Map<string, string> {
  const { sourceMap = true, inlineSourceMap, inlineSources, declaration, composite } = program.getCompilerOptions();
  const layout = new OutputLayout(program, compilation);
  const imports = new ImportRewriter(ts, program);
  // With nothing to edit, nothing uses Prewire.
  const generated = compilation.edits.size > 0 ? [...layout.generated] : [];
  const outputs = new Map(generated.map(([path, text]) => [posix.join(outDir, path), text]));

  for (const file of layout.sources) {
    const path = posix.join(outDir, layout.pathOf(file.fileName) as string);
    if (path.endsWith('.json')) {
      // One that is outside the root, such as package.json, is found where it is.
      if (path.startsWith(`${outDir}/`) && path !== file.fileName) outputs.set(path, file.text);
      continue;
    }
    const edit = compilation.edits.get(file.fileName);
    const transpiled = withCommonJsGlobals(
      program,
      file,
      transpiler.transpile(program, file, edit, imports.rewritesOf(file)),
    );
    const sourceUrl = posix.relative(posix.dirname(path), file.fileName).replace(/[%#?]/g, encodeURIComponent);
    const map = sourceMapOf(transpiled, sourceUrl, inlineSources ? file.text : undefined);
    let link = '';
    if (inlineSourceMap) link = `${inlineMapComment(map)}\n`;
    else if (sourceMap) {
      outputs.set(`${path}.map`, map);
      link = `//# sourceMappingURL=${encodeURIComponent(posix.basename(path))}.map\n`;
    }
    outputs.set(path, transpiled.code + link);
  }
  if (declaration ?? composite) addDeclarations(program, imports, outputs);
  return outputs;
}

function addDeclarations(program: TS.Program, imports: ImportRewriter, outputs: Map<string, string>): void {
  const take = (path: string, text: string): void => {
    if (!path.endsWith('.tsbuildinfo')) outputs.set(path, text);
  };
  const onlyDeclarations = true;
  const options = program.getCompilerOptions();
  const removesOthers = options.removeComments === true;
  const afterDeclarations = [imports.declarations, keepConstraintComments(ts, { removesOthers })];
  // The compiler prints no comment at all under this option, so the transformer does the removing.
  if (removesOthers) options.removeComments = false;
  try {
    program.emit(undefined, take, undefined, onlyDeclarations, { afterDeclarations });
  } finally {
    if (removesOthers) options.removeComments = true;
  }
}
