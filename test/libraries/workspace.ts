// An application beside packages that are only sources, linked as pnpm links them: each sees only what it depends on.
import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, type Files, type Project } from '../support/project.js';

const json = JSON.stringify;

const dependency = (folder: string, version: string): Files => ({
  [`${folder}/package.json`]: json({ name: 'stamp', version, exports: './index.js' }),
  [`${folder}/index.js`]: `exports.version = '${version}'; exports.Stamp = class Stamp {};`,
  [`${folder}/index.d.ts`]: 'export const version: string; export class Stamp { private brand }',
});

export const PACKAGES: Files = {
  ...dependency('node_modules/stamp', '1.0.0'),
  ...dependency('packages/shared/node_modules/stamp', '2.0.0'),

  // CommonJS, and seen only by the other package.
  'packages/core/package.json': json({ name: 'core', main: 'index.ts' }),
  'packages/core/index.ts': "export * from './clock'; export { Instant, Level } from './kinds';",
  'packages/core/kinds.ts': 'export type Instant = number; export const enum Level { Low = 1, High }',
  'packages/core/clock.ts': `import { Service } from 'prewire';
    export const loads = ((globalThis as { loads?: number[] }).loads ??= []);
    loads.push(1);
    @Service export class Clock { now(): number { return 12; } }`,

  'packages/built/package.json': json({ name: 'built', main: 'index.js', dependencies: { kinds: '*' } }),
  'packages/built/index.js': '',
  'packages/built/index.d.ts': "export type { Page } from 'kinds'; export const size: number;",

  'packages/kinds/package.json': json({ name: 'kinds', types: 'index.ts' }),
  'packages/kinds/index.ts': 'export interface Page { /** @minimum 1 */ size: number }',

  'packages/shared/package.json': json({
    name: '@acme/shared',
    type: 'module',
    exports: { '.': { import: './src/index.ts', require: './src/index.ts' }, './values/*': './src/values/*.ts' },
    imports: { '#values/*': './src/values/*.ts' },
  }),
  'packages/shared/tsconfig.json': json({
    compilerOptions: {
      plugins: [{ transform: 'prewire/transformer', libraries: ['core'], properties: { base: '/shared' } }],
    },
    include: ['src'],
  }),
  'packages/shared/src/index.ts': `export * from './mail.js'; export * from './data.js'; export { Role } from '#values/role';`,
  'packages/shared/src/values/role.ts': "export enum Role { Reader = 'reader', Writer = 'writer' }",
  'packages/shared/src/data.ts': `import { z } from 'zod';
    import { version } from 'stamp';
    export { loads } from 'core';
    export { ZodError } from 'zod';
    export const stamp = version;
    export const tag = z.object({ name: z.string().min(2) });
    export class Note { /** @maxLength 3 */ text = ''; shout(): string { return this.text.toUpperCase(); } }`,
  'packages/shared/src/mail.ts': `import { Bean, Configuration, Service } from 'prewire';
    import { Clock, Level } from 'core';
    import { Stamp } from 'stamp';
    const twice = (method: () => number, _: unknown) => function (this: unknown) { return 2 * method.call(this); };
    export interface Sender { from: string }
    @Service export class Mail {
      constructor(private readonly clock: Clock, readonly stamp: Stamp) {}
      @twice send(): number { return this.clock.now() + Level.High; }
    }
    @Configuration export class Defaults {
      @Bean stamp(): Stamp { return new Stamp(); }
      @Bean sender(): Sender { return { from: 'us' }; }
    }`,
  // Nothing imports this one.
  'packages/shared/src/health.ts': `import { ExceptionHandler, GetMapping, RestController } from 'prewire';
    import { tag, ZodError } from './data.js';
    @RestController('\${base}') export class Health {
      @GetMapping('/health') check() { return tag.parse(1); }
      @ExceptionHandler(ZodError) recover() { return 'up'; }
    }`,
  'packages/shared/src/mail.test.ts':
    "import { Service } from 'prewire'; @Service export class Fake { constructor(url: URL) {} }",
  'packages/shared/src/browser.ts': 'export const page: Document = document;',
};

export const APPLICATION: Files = {
  'src/api.ts': `import { PostMapping, RestController, type RequestBody, type Validated } from 'prewire';
    import { Mail, Note, type tag } from '@acme/shared';
    import type { Role } from '@acme/shared/values/role';
    import type { Page } from 'kinds';
    @RestController export class Api {
      constructor(private readonly mail: Mail) {}
      @PostMapping('/tags') tag(body: RequestBody<Validated<typeof tag>>) { return body; }
      @PostMapping('/notes') note(note: RequestBody<Note>) { return [note instanceof Note, note.shout(), this.mail.send()]; }
      @PostMapping('/pages') page(body: RequestBody<Page & { role: Role }>) { return body; }
    }`,
  'src/observe.ts': `import { createApplication } from 'prewire';
    import { loads, Mail, Role, stamp } from '@acme/shared';
    import { version } from 'stamp';
    export async function observe() {
      const app = await createApplication({ logger: false });
      async function post(url: string, payload: object) {
        const response = await app.fastify.inject({ method: 'POST', url, payload });
        return response.statusCode === 200 ? response.json() : response.statusCode;
      }
      const seen = {
        tags: [await post('/tags', { name: 'ab' }), await post('/tags', { name: 'a' })],
        notes: [await post('/notes', { text: 'hi' }), await post('/notes', { text: 'long' })],
        pages: [await post('/pages', { size: 1, role: Role.Writer }), await post('/pages', { size: 0, role: 'reader' })],
        health: (await app.fastify.inject('/shared/health')).body,
        isOneClass: app.get(Mail) instanceof Mail && (await import('@acme/shared/values/role')).Role === Role,
        loads: loads.length,
        stamps: [version, stamp],
      };
      await app.close();
      return seen;
    }`,
  'src/main.ts':
    "import { observe } from './observe.js'; void observe().then((seen) => console.log(JSON.stringify(seen)));",
};

export const SEEN = {
  tags: [{ name: 'ab' }, 400],
  notes: [[true, 'HI', 28], 400],
  pages: [{ size: 1, role: 'writer' }, 400],
  health: 'up',
  isOneClass: true,
  loads: 1,
  stamps: ['1.0.0', '2.0.0'],
};

export function linkPackages<Linked extends Project>(project: Linked): Linked {
  const { folder } = project;
  for (const [path, target] of Object.entries({
    'node_modules/@acme/shared': join(folder, 'packages/shared'),
    'node_modules/built': join(folder, 'packages/built'),
    'node_modules/kinds': join(folder, 'packages/kinds'),
    'packages/shared/node_modules/core': join(folder, 'packages/core'),
    'packages/shared/node_modules/zod': join(ROOT, 'node_modules/zod'),
  })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    symlinkSync(target, join(folder, path), 'junction');
  }
  return project;
}
