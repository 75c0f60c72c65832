import { createRequire } from 'node:module';
import type * as Swc from '@swc/core';
import type TS from 'typescript';
import type { FileEdit } from '../../../transformer/emit/index.js';
import { applyEdits } from '../../compiler/edits.js';
import { applyRewrites, type Rewrite } from '../../compiler/imports/rewriter.js';
import { ts } from '../typescript.js';
import { editedText, endsLine } from './edited-text.js';
import { needsCompiler } from './needs-compiler.js';
import { mappingsIn, type Mappings } from './source-map.js';
import { swcOptions } from './swc-options.js';

const { transformSync } = createRequire(import.meta.url)('@swc/core') as typeof Swc;

/** One file as JavaScript, with the way back to the file as the user wrote it. */
export interface Transpiled extends Mappings {
  readonly code: string;
}

/** Turns source files into JavaScript, each only once for as long as it and its edits stay the same. */
export class Transpiler {
  readonly #known = new WeakMap<TS.SourceFile, { readonly key: string; readonly result: Transpiled }>();

  /** A host that resolves imports by itself passes no `rewrites`. */
  transpile(
    program: TS.Program,
    file: TS.SourceFile,
    edit: FileEdit | undefined,
    rewrites: readonly Rewrite[] = [],
  ): Transpiled {
    const movesCode = !rewrites.every((rewrite) => endsLine(file, rewrite));
    if (movesCode || needsCompiler(program, file, () => hasOwnDecorators(file, edit)))
      return withCompiler(program, file, edit, rewrites);
    const key = JSON.stringify([edit, rewrites]);
    const known = this.#known.get(file);
    if (known?.key === key) return known.result;
    const options = { sourceMaps: true, ...swcOptions(file, program.getCompilerOptions()) };
    const { code, map = '{}' } = transformSync(editedText(file, edit, rewrites), options);
    const result = { code, ...mappingsIn(map) };
    this.#known.set(file, { key, result });
    return result;
  }
}

/** Whether any decorator is left once Prewire's are erased. */
export function hasOwnDecorators(file: TS.SourceFile, edit: FileEdit | undefined): boolean {
  const erased = new Set(edit?.erase.map(({ end }) => end));
  const search = (node: TS.Node): boolean =>
    ts.isDecorator(node)
      ? !erased.has(node.end)
      : file.text.slice(node.pos, node.end).includes('@') && ts.forEachChild(node, search) === true;
  return search(file);
}

function withCompiler(
  program: TS.Program,
  file: TS.SourceFile,
  edit: FileEdit | undefined,
  rewrites: readonly Rewrite[],
): Transpiled {
  let code = '';
  let map = '{}';
  const take = (name: string, text: string): void => {
    if (/\.[cm]?jsx?$/.test(name)) code = text.replace(/\/\/# sourceMappingURL=\S*\s*$/, '');
    else if (/\.[cm]?jsx?\.map$/.test(name)) map = text;
  };
  // The host decides where a map goes, so one is asked for whatever tsconfig.json says, and `emit` takes no options.
  const options = program.getCompilerOptions();
  const { sourceMap, inlineSourceMap } = options;
  Object.assign(options, { sourceMap: true, inlineSourceMap: false });
  program.emit(file, take, undefined, false, {
    before: edit ? [applyEdits(ts, new Map([[file.fileName, edit]]))] : [],
    after: [applyRewrites(ts, () => rewrites)],
  });
  Object.assign(options, { sourceMap, inlineSourceMap });
  return { code, ...mappingsIn(map) };
}
