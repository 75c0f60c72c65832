import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { FileEdit } from '../../../transformer/index.js';
import type { OutputLayout } from '../build/layout.js';
import { withSlashes } from '../compiler/paths.js';

const RELATIVE_REQUIRE = /\brequire\('(\.(?:[^'\\]|\\.)*)'\)/g;

const callPathOf = (source: string, place: number): string =>
  `calls/${createHash('sha256').update(source).digest('hex').slice(0, 16)}-${place}.cjs`;

/**
 * The generated modules on disk, since Jest loads only files. They are within the project, from where its packages can be
 * found, and belong to one process, because each of Jest's workers may have seen other test files.
 */
export class GeneratedFiles {
  readonly #folder: string;

  constructor(projectFolder: string) {
    const cache = posix.join(projectFolder, 'node_modules/.cache/prewire');
    mkdirSync(cache, { recursive: true });
    this.#folder = withSlashes(mkdtempSync(`${cache}/jest-`));
    process.once('exit', () => rmSync(this.#folder, { recursive: true, force: true }));
  }

  /**
   * Writes the modules, and returns the edits that lead to them. Each call of `createApplication` gets a file that forwards
   * to its container: Jest keeps a source's output until that source changes, but a container's path may change sooner.
   */
  write(layout: OutputLayout, edits: ReadonlyMap<string, FileEdit>): Map<string, FileEdit> {
    const requireOf = (from: string, specifier: string): string | undefined => {
      const target = layout.resolve(from, specifier);
      const path = target && ('source' in target ? target.source : posix.join(this.#folder, target.generated));
      return path && `require(${JSON.stringify(path)})`;
    };
    for (const [path, text] of layout.generated) {
      const linked = text.replace(
        RELATIVE_REQUIRE,
        (call, quoted: string) => requireOf(path, quoted.replace(/\\(.)/g, '$1')) ?? call,
      );
      this.#save(path, linked);
    }
    const redirected = (name: string, { erase, redirects }: FileEdit): FileEdit => ({
      erase,
      redirects: redirects.map((redirect, place) => {
        const container = requireOf(layout.pathOf(name) ?? '', redirect.specifier);
        return { ...redirect, specifier: this.#save(callPathOf(name, place), `module.exports = ${container};\n`) };
      }),
    });
    return new Map([...edits].map(([name, edit]) => [name, redirected(name, edit)]));
  }

  /** Makes the calls in a source throw. Jest may still have its output from before the error. */
  fail(source: string, message: string): void {
    for (let place = 0; existsSync(posix.join(this.#folder, callPathOf(source, place))); place++)
      this.#save(callPathOf(source, place), `throw new Error(${JSON.stringify(message)});\n`);
  }

  #save(path: string, text: string): string {
    const file = posix.join(this.#folder, path);
    mkdirSync(posix.dirname(file), { recursive: true });
    if (!existsSync(file) || readFileSync(file, 'utf8') !== text) writeFileSync(file, text);
    return file;
  }
}
