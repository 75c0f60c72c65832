import { createHash } from 'node:crypto';
import { readFileSync, rmdirSync, rmSync } from 'node:fs';
import { posix } from 'node:path';
import { abandonedDrafts, writeAll } from './write-all.js';

/** Holds a digest of each file that the last build wrote, so that the next removes only its own leftovers, and never a user's file. */
const LEDGER = '.prewire-outputs.json';

/** Texts, or their digests, by absolute path. */
type ByPath = ReadonlyMap<string, string>;

/** An output folder, in which a build replaces the last one only once all of it is on disk. */
export class OutputFolder {
  readonly #ledger: string;
  /** What the last `replace` left on disk, the ledger included. */
  #written: ByPath | undefined;
  /** What that ledger lists. */
  #digests: ByPath = new Map();

  /** `roots` are the folders that outputs may be in, its own first. */
  constructor(private readonly roots: readonly [string, ...string[]]) {
    this.#ledger = posix.join(roots[0], LEDGER);
  }

  /** Says whether anything has changed. */
  replace(files: ByPath): boolean {
    const oldLedger = read(this.#ledger);
    // Memory stands in for the disk, unless another build has written there since, or someone has cleared the folder.
    const known = this.#written?.get(this.#ledger) === oldLedger ? this.#written : undefined;
    const oldDigests = known ? this.#digests : this.#parseLedger(oldLedger);

    const digests = new Map<string, string>();
    for (const [path, text] of files) {
      const kept = known?.get(path) === text ? oldDigests.get(path) : undefined;
      digests.set(path, kept ?? digestOf(text));
    }
    const all = new Map(files).set(this.#ledger, this.#printLedger(digests));
    const changed = [...all].filter(([path, text]) => (known ? known.get(path) : read(path)) !== text);
    // A killed build may have been writing other files than this one does.
    const drafts = known ? [] : this.roots.flatMap((root) => abandonedDrafts(root, { isRecursive: true }));
    for (const path of drafts) this.#remove(path);
    writeAll(changed);

    for (const [path, digest] of oldDigests) {
      if (!files.has(path) && digestOf(read(path) ?? '') === digest) this.#remove(path);
    }
    [this.#written, this.#digests] = [all, digests];
    return changed.length > 0;
  }

  #printLedger(digests: ByPath): string {
    const [folder] = this.roots;
    // Nearly all are within the folder, where `relative` would be the slow way.
    const local = (path: string): string =>
      path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : posix.relative(folder, path);
    const entries = [...digests].map(([path, digest]) => [local(path), digest]);
    return `${JSON.stringify(Object.fromEntries(entries), undefined, 1)}\n`;
  }

  #parseLedger(text = '{}'): ByPath {
    try {
      const listed = Object.entries(JSON.parse(text) as Record<string, string>).map(
        ([path, digest]) => [posix.join(this.roots[0], path), digest] as const,
      );
      return new Map(listed.filter(([path]) => this.roots.some((root) => path.startsWith(`${root}/`))));
    } catch {
      // A damaged ledger only leaves leftovers where they are.
      return new Map();
    }
  }

  /** Removes a file, and the folders that this leaves empty. */
  #remove(path: string): void {
    rmSync(path, { force: true });
    try {
      for (let folder = posix.dirname(path); !this.roots.includes(folder); folder = posix.dirname(folder))
        rmdirSync(folder);
    } catch {
      // That folder holds other files.
    }
  }
}

const digestOf = (text: string): string => createHash('sha256').update(text).digest('base64url').slice(0, 16);

function read(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}
