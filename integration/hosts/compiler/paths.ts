// These are not taken from the transformer, so that `prewire init` can use them without loading it.
import { posix } from 'node:path';

/** A path as the compiler spells it: with forward slashes, on Windows too. */
export const withSlashes = (path: string): string => path.replaceAll('\\', '/');

/** `folder` and each one above it. */
export function upFrom(folder: string): string[] {
  const parent = posix.dirname(folder);
  return parent === folder || parent === '.' ? [folder] : [folder, ...upFrom(parent)];
}
