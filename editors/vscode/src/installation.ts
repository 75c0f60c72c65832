import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The `prewire` command of the package that code in `folder` would import. */
export function findCommand(folder: string): string | undefined {
  const manifest = join(folder, 'node_modules/prewire/package.json');
  if (!existsSync(manifest)) return dirname(folder) === folder ? undefined : findCommand(dirname(folder));
  const { bin } = JSON.parse(readFileSync(manifest, 'utf8')) as { bin?: { prewire?: string } };
  return bin?.prewire && join(dirname(manifest), bin.prewire);
}
