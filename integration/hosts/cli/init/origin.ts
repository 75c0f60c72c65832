import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { withSlashes } from '../../compiler/paths.js';

interface Lockfile {
  readonly packages?: Readonly<Record<string, { readonly resolved?: string }>>;
}

const PACKAGE = resolve(fileURLToPath(new URL('../../../../../', import.meta.url)));

/** Whether code in `folder` can import Prewire. */
export function isInstalled(folder: string): boolean {
  const parent = dirname(folder);
  return existsSync(join(folder, 'node_modules/prewire/package.json')) || (parent !== folder && isInstalled(parent));
}

/**
 * The dependency specifier that installs this copy of Prewire into `folder`: its clone, or the tarball or git URL that
 * npm recorded.
 */
export function originFor(folder: string): string | undefined {
  const asFile = (path: string): string | undefined =>
    existsSync(path) ? `file:${withSlashes(relative(folder, path))}` : undefined;
  const modules = dirname(PACKAGE);
  if (basename(modules) !== 'node_modules') return asFile(PACKAGE);
  const lockfile = join(modules, '.package-lock.json');
  if (!existsSync(lockfile)) return undefined;
  const { packages } = JSON.parse(readFileSync(lockfile, 'utf8')) as Lockfile;
  const resolved = packages?.['node_modules/prewire']?.resolved;
  return resolved?.startsWith('file:') ? asFile(resolve(modules, '..', resolved.slice('file:'.length))) : resolved;
}
