import { expect, test } from 'vitest';
import { createProject, NODE_TYPES } from '../support/project.js';
import { builderOf } from './in-process.js';

const LANGUAGE = {
  'src/types.ts': `
    export interface Shape { sides: number }
    export class OnlyAsType {}
    export const enum Size { Small = 1, Large = Small * 4 }
    export declare const enum Declared { Value = 7 }`,
  'src/typed.ts': `export type { OnlyAsType } from './types.js';`,
  'src/barrel.ts': `export { Shape, Size } from './types.js';`,
  'src/second-barrel.ts': `export { OnlyAsType } from './typed.js'; export const second = 2;`,
  'src/ambient.d.ts': `declare const enum Global { Answer = 42 }`,
  'src/global-enum.ts': `export const answer = Global.Answer;`,
  'src/declared-enum.ts': `import * as types from './types.js'; export const declared = types.Declared['Value'];`,
  'src/module.mts': `export const esm = typeof import.meta.url;`,
  'src/common.cts': `import path = require('node:path'); export = { separator: path.posix.sep };`,
  'src/data.json': '\uFEFF{ "name": "data" }',
  'src/odd #1 100% é/first bean.ts': [
    "\uFEFFimport { Service } from 'prewire';",
    '@Service export class Thrower {',
    "  fail() { const face = '😀é'; throw new Error(face); }",
    '}',
  ].join('\r\n'),
  'src/line.ts': `import { Service } from 'prewire'; @Service() export class OneLine { fail() { throw new Error(); } }`,
};

const main = (attributes: string) => `
  import { createApplication } from 'prewire';
  import { Size } from './barrel.js';
  import common from './common.cjs';
  import data from './data.json' ${attributes};
  import { declared } from './declared-enum.js';
  import { answer } from './global-enum.js';
  import { second } from './second-barrel.js';
  void createApplication().then(async (app) => {
    const places = ['thrower', 'oneLine'].map((name) => {
      try { app.get<{ fail(): void }>(name).fail(); } catch (error) { return /[^/]+:\\d+:\\d+/.exec((error as Error).stack!)![0]; }
    });
    const { esm } = await import('./module.mjs');
    console.log(JSON.stringify([Size.Large, answer, declared, second, common.separator, data.name, esm, ...places]));
  });`;

test.for([
  ['module', "with { type: 'json' }"],
  ['commonjs', ''],
] as const)('the language runs in a %s package, and stack traces name the source', async ([type, attributes]) => {
  const compilerOptions = { ...NODE_TYPES, declaration: true, resolveJsonModule: true };
  const project = createProject({ ...LANGUAGE, 'src/main.ts': main(attributes) }, { type, compilerOptions });
  expect(builderOf(project)()).toEqual([]);
  const { stdout, stderr } = await project.node('--enable-source-maps', 'dist/main.js');
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual([4, 42, 7, 2, '/', 'data', 'string', 'first bean.ts:3:38', 'line.ts:1:85']);
  expect(project.read()).toMatchObject({
    'line.d.ts': expect.stringContaining('export declare class OneLine'),
    'module.d.mts': expect.stringContaining('esm'),
    'common.d.cts': expect.stringContaining('export ='),
  });
});

test('code without semicolons does not run together where an import or a decorator is erased', async () => {
  const project = createProject({
    'src/names.ts': `
      export const seen: string[] = []
      import { Service } from 'prewire'
      // A comment hides nothing.
      ['statement'].forEach((name) => seen.push(name))
      @Service export class Names {}`,
    'src/main.ts': `
      import { createApplication, GetMapping, PostConstruct, PreDestroy, RestController } from 'prewire'
      import { seen } from './names.js'
      @RestController export class Loose {
        first = {}
        @PostConstruct @PreDestroy /* Nor does this. */ *generator() { yield 'generator' }
        second = 2
        @GetMapping('/in') in() { return 'in' }
        get
        @GetMapping('/plain') plain() { return 'plain' }
      }
      const loose = (await createApplication()).get(Loose)
      console.log(JSON.stringify([...seen, ...loose.generator(), loose.in(), loose.plain(), loose]))`,
  });
  // The container would not run the generator's body.
  expect(builderOf(project, false)()).toEqual(['idle-decorator']);
  const fields = { first: {}, second: 2 };
  expect(await project.run()).toEqual(['statement', 'generator', 'in', 'plain', fields]);
});

const STANDARD = `
  const note = (_: unknown, context: DecoratorContext) => { context.addInitializer(() => void seen.push(context.kind)); };`;
const LEGACY = `
  const note = (_: object, key?: string) => void seen.push(key ?? 'class');
  Object.assign(Reflect, { metadata: (key: string, value: Function[]) => () => { if (key === 'design:paramtypes') seen.push(...value.map(({ name }) => name)); } });`;

test.for([
  ['standard', STANDARD, {}, ['class', 'method', 'field', 1]],
  ['standard, for ESNext', STANDARD, { target: 'esnext' }, ['class', 'method', 'field', 1]],
  ['experimental', LEGACY, { experimentalDecorators: true }, ['field', 'run', 'class', 1]],
  [
    'experimental, with metadata',
    LEGACY,
    { experimentalDecorators: true, emitDecoratorMetadata: true },
    ['field', 'run', 'Clock', 'class', 1],
  ],
] as const)("users' own decorators run: %s", async ([, decorator, compilerOptions, expected]) => {
  const project = createProject(
    {
      'src/clock.ts': `import { Service } from 'prewire'; @Service export class Clock { now = 1; }`,
      'src/job.ts': `
        import { Service } from 'prewire';
        import { Clock } from './clock.js';
        export const seen: string[] = []; ${decorator}
        @Service @note export class Job {
          @note field = 0;
          constructor(readonly clock: Clock) {}
          @note run() { return this.clock.now; }
        }`,
      'src/main.ts': `
        import { createApplication } from 'prewire';
        import { Job, seen } from './job.js';
        const now = (await createApplication()).get(Job).run();
        console.log(JSON.stringify([...seen, now]));`,
    },
    { compilerOptions },
  );
  expect(builderOf(project, false)()).toEqual([]);
  expect(await project.run()).toEqual(expected);
});
