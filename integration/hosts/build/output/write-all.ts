import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync, type Dirent } from 'node:fs';
import { posix } from 'node:path';

/** The process's id in the name tells a later build whether the draft's writer is still at work. */
const draftOf = (path: string): string => `${path}.prewire-${process.pid}.tmp`;
const DRAFT = /\.prewire-(\d+)\.tmp$/;

/** Writes every file beside its place, and only then moves them in, so that a full disk leaves the old ones whole. */
export function writeAll(files: readonly (readonly [path: string, content: string | Uint8Array])[]): void {
  const drafted = new Set<string>();
  try {
    for (const folder of new Set(files.map(([path]) => posix.dirname(path)))) {
      mkdirSync(folder, { recursive: true });
      for (const path of abandonedDrafts(folder, { isRecursive: false })) rmSync(path, { force: true });
    }
    for (const [path, content] of files) {
      drafted.add(path);
      writeFileSync(draftOf(path), content);
    }
    for (const path of drafted) {
      renameSync(draftOf(path), path);
      drafted.delete(path);
    }
  } finally {
    for (const path of drafted) rmSync(draftOf(path), { force: true });
  }
}

/** The drafts that a killed build has left. Links and installed packages are not searched. */
export function abandonedDrafts(folder: string, { isRecursive }: { readonly isRecursive: boolean }): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (entry.isDirectory())
      return isRecursive && entry.name !== 'node_modules' ? abandonedDrafts(path, { isRecursive }) : [];
    const writer = DRAFT.exec(entry.name)?.[1];
    return writer === undefined || isOtherProcess(Number(writer)) ? [] : path;
  });
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // It is not there yet, or is not the build's to read.
    return [];
  }
}

/** In a container, each build may well have the same id. */
function isOtherProcess(id: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
