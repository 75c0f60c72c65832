import type TS from 'typescript';
import { isOutline, type KeptResults, type Reader } from '../reader.js';
import { outdatedFiles, snapshotOf, type Snapshot } from './snapshot.js';

/**
 * What earlier builds of a project have read. A file's results are kept while it and all that it imports are unchanged. They
 * hold nothing of a type checker, so they do not keep an old program in memory.
 */
export class Readings implements KeptResults {
  #snapshot: Snapshot | undefined;
  readonly #results = new Map<TS.SourceFile, Map<unknown, Map<TS.Node, unknown>>>();
  readonly #facts = new Map<string, string>();
  /** The files that the last `update` has found out of date. */
  #outdated: ReadonlySet<string> | undefined;

  in(file: TS.SourceFile): ReturnType<KeptResults['in']> {
    return this.#results.get(file);
  }

  /** Drops the results that the changes since the last build may affect. Call it before anything is read. */
  update(reader: Reader): void {
    const snapshot = snapshotOf(reader);
    const outdated = this.#snapshot && outdatedFiles(this.#snapshot, snapshot);
    for (const file of this.#results.keys()) if (outdated?.has(file.fileName) ?? true) this.#results.delete(file);
    // A library's outlines are parsed anew for each build.
    for (const file of reader.program.getSourceFiles())
      if (!this.#results.has(file) && !isOutline(reader, file)) this.#results.set(file, new Map());
    [this.#snapshot, this.#outdated] = [snapshot, outdated];
  }

  /** Drops all results if a fact of the whole project has changed, or one of the `files` that it is read from. */
  dependOn(fact: string, value: unknown, files: readonly string[] = []): void {
    const text = JSON.stringify([value, files]);
    const isChanged = this.#facts.get(fact) !== text || files.some((name) => this.#outdated?.has(name));
    if (isChanged) for (const results of this.#results.values()) results.clear();
    this.#facts.set(fact, text);
  }
}
