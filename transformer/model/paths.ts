import { posix } from 'node:path';

// The compiler spells every path with forward slashes, on Windows too, and so does the build.

export const withSlashes = (path: string): string => path.replaceAll('\\', '/');

/**
 * The relative path from a folder to a file, which are both absolute or both relative. A drive letter counts as a
 * folder.
 */
export const pathFrom = (folder: string, file: string): string =>
  posix.relative(`/${withSlashes(folder)}`, `/${withSlashes(file)}`);
