import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { modulesFolder } from '../folders.mjs';
import { median } from '../report/statistics.mjs';
import { runToEnd, spawnProbed } from './process.mjs';

export const command = join(modulesFolder, 'prewire/dist/integration/hosts/cli/main.js');

/** What `prewire build` uses to fill an empty output folder. */
export function measureBuild(folder, ...flags) {
  rmSync(join(folder, 'dist'), { recursive: true, force: true });
  return runToEnd(folder, [command, 'build', '--json', ...flags]);
}

const EDITS = 5;

/**
 * What a new `prewire dev` uses between an `edit` of the file at `path` and the restart, without the application's own start:
 * for the first edit, and the median of several in a row.
 */
export async function measureRebuilds(folder, path, edit) {
  const child = spawnProbed(folder, [command, 'dev']);
  const closed = once(child, 'close');
  const [urls, reports] = [child.stdout, child.stdio[3]].map((input) =>
    createInterface({ input })[Symbol.asyncIterator](),
  );
  async function cpuAtNextStart() {
    if ((await urls.next()).done) throw new Error(`prewire dev ended unexpectedly in ${folder}.`);
    child.kill('SIGUSR2');
    return JSON.parse((await reports.next()).value).cpuMs;
  }

  const file = join(folder, path);
  const original = readFileSync(file, 'utf8');
  try {
    const costs = [];
    for (let before = await cpuAtNextStart(); costs.length < EDITS; before += costs.at(-1)) {
      writeFileSync(file, edit(original, costs.length));
      costs.push((await cpuAtNextStart()) - before);
    }
    return { first: costs[0], median: median(costs) };
  } finally {
    child.kill();
    await closed;
    writeFileSync(file, original);
  }
}
