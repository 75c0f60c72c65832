import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT, temporaryFolder, type Files } from '../support/project.js';
import { PETS, vitestProject } from './vitest.js';

/** Its reporter prints a line for each run: what each file that ran has seen, and the analyses since the last. */
const CONFIG = `
  import { prewire } from 'prewire/vite';
  const { Workspace } = await import(String(${JSON.stringify(pathToFileURL(join(ROOT, 'dist/integration/hosts/build/workspace.js')))}));
  const { analyse } = Workspace.prototype;
  let seen = { analyses: 0 };
  Workspace.prototype.analyse = function () { seen.analyses++; return analyse.call(this); };
  const reporter = {
    onTestModuleEnd(module) {
      const [error] = module.errors();
      const [test] = module.children.allTests();
      seen[/(\\w+)\\.test/.exec(module.moduleId)[1]] = error ? /prewire\\/[\\w-]+|TS1\\d+/.exec(error.message)?.[0] ?? error.message : test.meta().saw;
    },
    onWatcherStart() { console.log('RAN ' + JSON.stringify(seen)); seen = { analyses: 0 }; },
  };
  export default { plugins: [prewire()], test: { pool: 'threads', reporters: [reporter] } };`;

const asking = (from: string, components = '') => `
  import { test } from 'vitest';
  import { Primary, Service } from 'prewire';
  import type { Pets } from '../src/pets.js';
  ${from}
  ${components}
  test('asks', async ({ task }) => { task.meta.saw = (await (await start()).fastify.inject('/pets/1')).body; });`;
const DIRECTLY = `import { createApplication } from 'prewire'; const start = () => createApplication();`;
const pets = (name: string, marks: string) => `${marks} class ${name} implements Pets { name() { return '${name}'; } }`;
const bean = (name: string, marks: string) =>
  `import { Primary, Service } from 'prewire'; import type { Pets } from './pets.js'; ${pets(name, `${marks} export`)}`;

/** In one step: a plain write empties the file first, which a watcher may see as a change of its own. */
function save(path: string, text: string | null) {
  if (text === null) return rmSync(path);
  const draft = join(temporaryFolder(), 'draft');
  writeFileSync(draft, text);
  mkdirSync(dirname(path), { recursive: true });
  renameSync(draft, path);
}

test('watch mode follows the beans, with one analysis for each change', async () => {
  const project = vitestProject({
    ...PETS,
    'vitest.config.mjs': CONFIG,
    'test/start.ts': `import { createApplication } from 'prewire'; export const start = () => createApplication();`,
    'test/shared.test.ts': asking(`import { start } from './start.js';`),
    'test/unit.test.ts': `import { test } from 'vitest'; test('alone', ({ task }) => { task.meta.saw = 'nothing'; });`,
  });
  const watcher = project.vitest('--watch');
  async function after(changes: Files, seen: object) {
    for (const [name, text] of Object.entries(changes)) save(join(project.folder, name), text);
    const ran = JSON.parse((await watcher.next(/RAN .*\n/)).slice('RAN '.length));
    expect(ran, JSON.stringify(changes)).toEqual({ analyses: 1, ...seen });
  }

  await after({}, { shared: 'Biscuit', unit: 'nothing' });
  await after({ 'src/sql-pets.ts': PETS['src/sql-pets.ts'].replace('Biscuit', 'Changed') }, { shared: 'Changed' });
  await after({ 'src/more.ts': bean('Added', '@Service') }, { shared: 'prewire/ambiguous-bean' });
  await after({ 'src/more.ts': bean('Added', '@Service @Primary') }, { shared: 'Added' });
  await after({ 'src/more.ts': 'export class {' }, { shared: 'TS1005' });
  await after({ 'src/more.ts': null }, { shared: 'Changed' });
  await after({ 'src/deep/more.ts': bean('Deep', '@Service @Primary').replace('./', '../') }, { shared: 'Deep' });
  await after({ 'src/deep/more.ts': null }, { shared: 'Changed' });
  await after({ 'test/own.test.ts': asking(DIRECTLY, pets('Own', '@Service')) }, { own: 'prewire/ambiguous-bean' });
  await after({ 'test/own.test.ts': asking(DIRECTLY, pets('Own', '@Service @Primary')) }, { own: 'Own' });
  await after({ 'src/sql-pets.ts': null }, { shared: 'prewire/missing-bean', own: 'prewire/missing-bean' });
  await watcher.stop();
});
