import type TS from 'typescript';
import { formatOf, type FileEdit } from '../../../../transformer/index.js';
import { ts } from '../typescript.js';
import { showsCommonJs } from './commonjs.js';
import { needsOtherFiles } from './other-files.js';
import { syntaxOf } from './syntax.js';

/**
 * swc is several times as fast, and serves wherever its output behaves as tsc's does. What the `compiler` emits of a file holds
 * until the file changes, and what the whole `program` emits may change with any other file.
 */
export type Emitter = 'swc' | 'compiler' | 'program';

export function emitterOf(program: TS.Program, file: TS.SourceFile, edit: FileEdit | undefined): Emitter {
  const options = program.getCompilerOptions();
  const { isDelicate, hasFields, decoratorEnds } = syntaxOf(file);
  const erased = new Set(edit?.erase.map(({ end }) => end));
  const isDecorated = decoratorEnds.some((end) => !erased.has(end));
  if ((isDecorated && options.emitDecoratorMetadata) || needsOtherFiles(program, file)) return 'program';
  if (isDecorated || isDelicate) return 'compiler';
  // Where fields must be lowered to definitions, swc makes other ones, and in another order.
  const { useDefineForClassFields, target = ts.ScriptTarget.ESNext } = options;
  if (hasFields && useDefineForClassFields && target < ts.ScriptTarget.ES2022) return 'compiler';
  if (options.jsx === ts.JsxEmit.Preserve && file.fileName.endsWith('x')) return 'compiler';
  return formatOf(ts, options, file) === 'commonjs' && showsCommonJs(program, file) ? 'compiler' : 'swc';
}
