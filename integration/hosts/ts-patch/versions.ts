import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import type TS from 'typescript';
import { ownFiles, type Compilation } from '../../../transformer/index.js';
import type { ImportRewriter } from '../compiler/imports/rewriter.js';

const MARK = '+prewire:';

const hashOf = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('base64url');

/** The file that is emitted again whenever the generated modules change. */
function anchorOf(program: TS.Program, { edits }: Compilation): TS.SourceFile | undefined {
  const files = ownFiles(program);
  return files.find((file) => edits.get(file.fileName)?.redirects.length) ?? files.at(-1);
}

/**
 * An incremental build emits only the files whose version has changed, but Prewire's output also depends on other
 * files. So a file's version includes a hash of its edits and rewritten imports, and the anchor's also covers the
 * generated modules.
 */
export function markVersions(program: TS.Program, compilation: Compilation, imports: ImportRewriter): void {
  const { modules, edits, manifests } = compilation;
  const files = program.getSourceFiles().filter((file) => !file.isDeclarationFile) as (TS.SourceFile & {
    version?: string;
  })[];
  const anchor = anchorOf(program, compilation);
  const failure = failureOnDisk(program, compilation);
  for (const file of files) {
    const [own] = file.version?.split(MARK) ?? [];
    if (own === undefined) continue;
    const inputs = [
      edits.get(file.fileName),
      file === anchor ? [modules, manifests] : undefined,
      file === anchor || edits.get(file.fileName)?.redirects.length ? failure : undefined,
      ...imports.rewritesOf(file),
    ];
    file.version = inputs.some(Boolean) ? own + MARK + hashOf(inputs) : own;
  }
}

/**
 * The modification time of the failing container that a failed build left on disk, if there is one. That build may have
 * written no build info, and then the versions alone would say that there is nothing to emit.
 */
function failureOnDisk(program: TS.Program, { modules }: Compilation): number | undefined {
  const { outDir } = program.getCompilerOptions();
  const [container] = modules;
  if (!outDir || !container) return undefined;
  const path = `${outDir}/${container.path}`;
  const time = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  const text = time === undefined ? '' : readFileSync(path, 'utf8');
  return text !== container.text && text.includes('[prewire/build-failed]') ? time : undefined;
}

/**
 * `tsc -b` rebuilds a project only if a declaration file of a reference has changed, and those have no decorators. So
 * one of a library's declaration files carries the hash of its manifests.
 */
export function declarationMarker(
  program: TS.Program,
  compilation: Compilation,
): (write: TS.WriteFileCallback) => TS.WriteFileCallback {
  if (compilation.manifests.length === 0) return (write) => write;
  const anchor = anchorOf(program, compilation);
  const comment = `// Prewire manifest ${hashOf(compilation.manifests)}\n`;
  return (write) => (name, text, hasByteOrderMark, onError, sources, data) => {
    if (sources?.[0]?.fileName !== anchor?.fileName || !/\.d\.[cm]?ts$/.test(name))
      return write(name, text, hasByteOrderMark, onError, sources, data);
    // tsc compares only what is before the source map's URL. It also leaves notes in `data`, which must stay the same object.
    const positions = (data ?? {}) as { sourceMapUrlPos?: number };
    const end = positions.sourceMapUrlPos ?? text.length;
    if (positions.sourceMapUrlPos !== undefined) positions.sourceMapUrlPos += comment.length;
    write(name, text.slice(0, end) + comment + text.slice(end), hasByteOrderMark, onError, sources, data);
  };
}
