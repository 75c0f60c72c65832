import type TS from 'typescript';
import { compile, type PluginEntry } from '../../../transformer/index.js';
import { ImportRewriter } from '../compiler/imports/rewriter.js';
import { addDiagnostics } from './diagnostics.js';
import { addOutput } from './output.js';
import { markVersions } from './versions.js';

/**
 * The ts-patch plugin: `{ "transform": "prewire/transformer", "transformProgram": true }`. It hands back the same program,
 * with Prewire's errors among its diagnostics and the generated modules in its output.
 */
export default function transformProgram(
  program: TS.Program,
  _host: TS.CompilerHost | undefined,
  entry: PluginEntry,
  { ts }: { readonly ts: typeof TS },
): TS.Program {
  if (typeof (program as Partial<TS.Program>).getTypeChecker !== 'function' || entry['transformProgram'] !== true) {
    throw new Error(
      '[prewire/invalid-option] Add "transformProgram": true to the "prewire/transformer" entry in tsconfig.json.',
    );
  }
  // tsc stops at syntax errors, and Prewire's diagnostics for such a program would only mislead.
  if (program.getSyntacticDiagnostics().length > 0) return program;

  // tsc emits no file of a package, and its incremental builds would not notice a change to one.
  const compilesPackages = false;
  const compilation = compile(program, { ts, entry, compilesPackages, stripsDeclarations: true });
  const imports = new ImportRewriter(ts, program, compilesPackages);
  markVersions(program, compilation, imports);
  addDiagnostics(ts, program, compilation.diagnostics);
  addOutput(ts, program, compilation, imports);
  return program;
}
