import { posix } from 'node:path';
import type TS from 'typescript';
import { emittedFiles, outputPathOf, type Compilation } from '../../../transformer/index.js';
import { ts } from './typescript.js';

/** What a relative import of emitted code leads to: a generated module, or the output of a source file. */
export type OutputTarget = { readonly generated: string } | { readonly source: string };

/** Maps source files and generated modules to their output paths. A host that writes no files resolves imports with it. */
export class OutputLayout {
  /** The files that are emitted. */
  readonly sources: readonly TS.SourceFile[];
  /** The texts of the generated modules, by their paths within the output folder. */
  readonly generated: ReadonlyMap<string, string>;
  readonly #paths = new Map<string, string>();
  readonly #sources = new Map<string, string>();

  constructor(program: TS.Program, { modules }: Compilation) {
    this.sources = emittedFiles(ts, program);
    this.generated = new Map(modules.map(({ path, text }) => [path, text]));
    for (const file of this.sources) {
      const path = outputPathOf(ts, program, file);
      this.#paths.set(file.fileName, path);
      this.#sources.set(path, file.fileName);
    }
  }

  /** The path of a source file's output, within the output folder. */
  pathOf(source: string): string | undefined {
    return this.#paths.get(source);
  }

  /** `from` is a path within the output folder. */
  resolve(from: string, specifier: string): OutputTarget | undefined {
    if (!specifier.startsWith('.')) return undefined;
    // A generated ES module names files by URL.
    const decoded = specifier.replace(/%[\dA-F]{2}/g, (escape) => String.fromCharCode(parseInt(escape.slice(1), 16)));
    for (const path of [decoded, specifier].map((text) => posix.join(posix.dirname(from), text))) {
      const source = this.#sources.get(path);
      if (source !== undefined) return { source };
      if (this.generated.has(path)) return { generated: path };
    }
    return undefined;
  }
}
