import { createRequire } from 'node:module';
import type * as Swc from '@swc/core';
import type TS from 'typescript';
import type { FileEdit } from '../../../../transformer/index.js';
import { applyEdits } from '../../compiler/edits.js';
import { applyRewrites, type Rewrite } from '../../compiler/imports/rewrite.js';
import { ts } from '../typescript.js';
import { editedText, isTextEdit } from './edited-text.js';
import { emitterOf } from './emitter.js';
import { programThatEmits } from './package-program.js';
import { mappingsIn, type Mappings } from './source-map.js';
import { swcOptions } from './swc-options.js';

const { transformSync } = createRequire(import.meta.url)('@swc/core') as typeof Swc;

/** One file as JavaScript, with the way back to the file as the user wrote it. */
export interface Transpiled extends Mappings {
  readonly code: string;
}

/** One more of the compiler's transformers, which runs last. */
type Finish = (program: TS.Program) => TS.TransformerFactory<TS.SourceFile>;

/** Turns source files into JavaScript, each only once for as long as all that it depends on stays the same. */
export class Transpiler {
  readonly #known = new WeakMap<TS.SourceFile, { readonly key: string; readonly result: Transpiled }>();

  constructor(
    private readonly finishes: readonly Finish[] = [],
    private readonly chooseEmitter: typeof emitterOf = emitterOf,
  ) {}

  /** A host that resolves imports by itself passes no `rewrites`. */
  transpile(
    program: TS.Program,
    file: TS.SourceFile,
    edit: FileEdit | undefined,
    rewrites: readonly Rewrite[] = [],
  ): Transpiled {
    const emitter = this.chooseEmitter(program, file, edit);
    const key = JSON.stringify([emitter, edit, rewrites]);
    const known = this.#known.get(file);
    if (known?.key === key && emitter !== 'program') return known.result;

    let result: Transpiled | undefined;
    if (emitter !== 'swc' || !rewrites.every((rewrite) => isTextEdit(file, rewrite))) {
      result = withCompiler(programThatEmits(program, file), file, {
        before: edit ? [applyEdits(ts, new Map([[file.fileName, edit]]))] : [],
        after: [applyRewrites(ts, () => rewrites), ...this.finishes.map((finish) => finish(program))],
      });
    }
    result ??= withSwc(editedText(file, edit, rewrites), swcOptions(file, program.getCompilerOptions()));
    this.#known.set(file, { key, result });
    return result;
  }
}

function withSwc(text: string, options: Swc.Options): Transpiled {
  const { code, map = '{}' } = transformSync(text, { sourceMaps: true, ...options });
  return { code, ...mappingsIn(map) };
}

/** What `emit` takes, in place of `emitOnlyDtsFiles`, to leave the declarations out. */
const ONLY_JAVASCRIPT = 0 as unknown as boolean;

/** Unset if the compiler declines, as it does where two sources have one output. */
function withCompiler(
  program: TS.Program,
  file: TS.SourceFile,
  transformers: TS.CustomTransformers,
): Transpiled | undefined {
  let code: string | undefined;
  let map = '{}';
  const take = (name: string, text: string): void => {
    if (/\.[cm]?jsx?$/.test(name)) code = text.replace(/\/\/# sourceMappingURL=\S*\s*$/, '');
    else if (/\.[cm]?jsx?\.map$/.test(name)) map = text;
  };
  // `emit` takes no options, so the program's are changed for as long as it runs.
  const options = program.getCompilerOptions();
  const changes: TS.CompilerOptions = {
    // The host decides where a map goes.
    sourceMap: true,
    inlineSourceMap: false,
    // As in what swc emits, the helpers are in the file, and what Node 20 cannot run is lowered.
    importHelpers: false,
    noEmitHelpers: false,
    ...(options.target === ts.ScriptTarget.ESNext && { target: ts.ScriptTarget.ES2023 }),
  };
  const before = { ...options };
  Object.assign(options, changes);
  try {
    program.emit(file, take, undefined, ONLY_JAVASCRIPT, transformers);
  } finally {
    // A key that is left behind would make the next analysis think that the options have changed.
    for (const name of Object.keys(changes)) Reflect.deleteProperty(options, name);
    Object.assign(options, before);
  }
  return code === undefined ? undefined : { code, ...mappingsIn(map) };
}
