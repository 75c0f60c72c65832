import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { modulesFolder } from '../folders.mjs';
import { runToEnd } from './process.mjs';

export const command = join(modulesFolder, 'prewire/dist/integration/hosts/cli/main.js');

/** What `prewire build` uses to fill an empty output folder. */
export function measureBuild(folder, ...flags) {
  rmSync(join(folder, 'dist'), { recursive: true, force: true });
  return runToEnd(folder, [command, 'build', '--json', ...flags]);
}
