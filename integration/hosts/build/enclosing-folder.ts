import { posix } from 'node:path';

/** The nearest folder at or above `start` that holds all of `files`. The paths are all absolute, or all relative. */
export function enclosingFolder(files: readonly string[], start: string): string {
  let folder = start;
  for (const name of files) {
    while (!name.startsWith(`${folder}/`) && folder !== posix.dirname(folder)) folder = posix.dirname(folder);
  }
  return folder;
}
