import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { createProject, PLUGIN, temporaryFolder, tsconfig, type Files, type Project } from '../support/project.js';

const plugin = (name: string, order: number) => `
  import { Component, Order } from 'prewire';
  import type { Plugin } from './plugin.js';
  @Component @Order(${order}) export class ${name} implements Plugin { readonly name: string = '${name}'; }`;

const START = {
  'src/plugin.ts': `export interface Plugin { readonly name: string }`,
  'src/paths.ts': `export const LIST = '/old';`,
  'src/first.ts': plugin('First', 1),
  'src/main.ts': `
    import { createApplication } from 'prewire';
    const app = await createApplication();
    const answers: Record<string, unknown> = {};
    for (const path of ['/old', '/new', '/new/']) {
      const response = await app.fastify.inject(path);
      if (response.statusCode === 200) answers[path] = response.json();
    }
    console.log(JSON.stringify(answers));`,
  'src/controller.ts': `
    import { GetMapping, RestController } from 'prewire';
    import { LIST } from './paths.js';
    import type { Plugin } from './plugin.js';
    @RestController export class Plugins {
      constructor(private readonly plugins: Plugin[]) {}
      @GetMapping(LIST) list(): string[] { return this.plugins.map((plugin) => plugin.name); }
    }`,
};

/** Nothing imports the components, and no edit of a decorator changes a declaration file: tsc alone sees no link. */
const STEPS: { title: string; changes: Files; answers?: object }[] = [
  { title: 'the first build', changes: {}, answers: { '/old': ['First'] } },
  {
    title: 'an added file',
    changes: { 'src/second.ts': plugin('Second', 2) },
    answers: { '/old': ['First', 'Second'] },
  },
  {
    title: 'an edited decorator and constant',
    changes: { 'src/second.ts': plugin('Second', 0), 'src/paths.ts': `export const LIST = '/new';` },
    answers: { '/new': ['Second', 'First'] },
  },
  { title: 'a deleted file', changes: { 'src/first.ts': null }, answers: { '/new': ['Second'] } },
  {
    title: 'a changed build option',
    changes: { 'tsconfig.json': tsconfig({ plugins: [{ ...PLUGIN, trailingSlashMatch: true }] }) },
    answers: { '/new': ['Second'], '/new/': ['Second'] },
  },
];

const BROKEN = `
  import { Service } from 'prewire';
  export interface Absent { absent: true }
  @Service export class Needy { constructor(readonly absent: Absent) {} }`;

const cleanOutputs: Record<string, string>[] = [];
beforeAll(async () => {
  let files: Files = START;
  for (const { changes, answers } of STEPS) {
    files = Object.fromEntries(Object.entries({ ...files, ...changes }).filter(([, text]) => text !== null));
    const project = createProject(files);
    await project.build();
    expect(await project.run()).toEqual(answers);
    cleanOutputs.push(project.read());
  }
});

// tsc never removes the output of a deleted source, so a rebuilt folder may hold more files than a clean one.
const expectClean = (project: Project, step: number) =>
  expect(project.read(), STEPS[step].title).toMatchObject(cleanOutputs[step]);

test.each(['--incremental', '-b'])('tspc %s gives what a clean build gives', async (mode) => {
  const project = createProject(START);
  const args = mode.split(' ');
  for (const [step, { changes }] of STEPS.entries()) {
    project.write(changes);
    await project.build(...args);
    expectClean(project, step);
  }

  project.write({ 'src/needy.ts': BROKEN });
  for (const run of ['first', 'second']) {
    const { code, stdout } = await project.tspc(...args);
    expect(stdout, run).toMatch(/src\/needy\.ts\(4,\d+\): error TS\d+: \[prewire\/missing-bean\]/);
    expect(code, run).not.toBe(0);
  }

  project.write({ 'src/needy.ts': null });
  await project.build(...args);
  expectClean(project, STEPS.length - 1);

  if (args.includes('-b')) expect((await project.tspc(...args, '--verbose')).stdout).toContain('is up to date');
});

test.for(['5.9', '6.0'] as const)(
  'on TypeScript %s, no mode of tspc trusts what a failed one left',
  async (typescript) => {
    const files = {
      'src/needy.ts': BROKEN,
      'src/main.ts': `import { createApplication } from 'prewire'; await createApplication(); console.log('"started"');`,
    };
    const project = createProject(files, { typescript });
    async function expectFailure(...args: string[]) {
      const { code, stdout } = await project.tspc(...args);
      expect([code !== 0, stdout], args.join()).toEqual([true, expect.stringContaining('[prewire/missing-bean]')]);
    }
    for (const mode of ['--incremental', '-b', '--incremental']) await expectFailure(mode);

    project.write({ 'src/needy.ts': 'export {};' });
    await project.build('--incremental');
    project.write({ 'src/needy.ts': BROKEN });
    await expectFailure();
    project.write({ 'src/needy.ts': 'export {};' });
    await project.build('--incremental');
    expect(await project.run()).toBe('started');
  },
);

/**
 * `tsc -b --watch` dates a build by the exact time, and skips an edit that is no newer. Files are dated by a clock that lags some
 * milliseconds, so an edit straight after a build can seem older than it.
 */
async function letFileClockCatchUp() {
  const now = Date.now();
  const probe = join(temporaryFolder(), 'probe');
  await vi.waitUntil(() => {
    writeFileSync(probe, 'now');
    return statSync(probe).mtimeMs > now + 1;
  }, 60_000);
}

test.each(['--watch', '-b --incremental --watch'])('tspc %s gives what a clean build gives', async (mode) => {
  const project = createProject(START);
  const watcher = project.watch(...mode.split(' ').slice(0, -1));
  async function rebuilt(): Promise<string> {
    const report = await watcher.next(/[^]*?Found \d+ errors?\. Watching/);
    await letFileClockCatchUp();
    // tsc may notice that a file is gone before it reads the folder again. It says so, and then builds once more.
    return report.includes('error TS6053') ? rebuilt() : report;
  }
  for (const [step, { changes }] of STEPS.entries()) {
    project.write(changes);
    expect(await rebuilt()).toContain('Found 0 errors');
    expectClean(project, step);
  }

  for (const changes of [{ 'src/needy.ts': BROKEN }, { 'src/unrelated.ts': 'export {};' }]) {
    project.write(changes);
    expect(await rebuilt()).toMatch(/\[prewire\/missing-bean\][^]*Found 1 error/);
  }

  project.write({ 'src/needy.ts': null });
  expect(await rebuilt()).toContain('Found 0 errors');
  expectClean(project, STEPS.length - 1);
  await watcher.stop();
});
