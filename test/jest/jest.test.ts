// Runs the real Jest, with the configuration that docs/testing.md gives.
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { parsePage } from '../docs/pages.js';
import { createProject, NODE_TYPES, start } from '../support/project.js';

const MODULES = join(import.meta.dirname, 'node_modules');
const { blocks } = await parsePage('docs/testing.md');
const RECIPE = blocks.find(({ text }) => text.startsWith('// jest.config.cjs')).text;

/** The limit only catches a hang, on a machine that may be busy. */
const FLAGS = ['--no-watchman', '--testTimeout=240000'];

function projectOf(files, setup) {
  const project = createProject({ 'jest.config.cjs': RECIPE, ...files }, setup);
  symlinkSync(join(MODULES, '@jest'), join(project.folder, 'node_modules/@jest'), 'junction');
  const cache = `--cacheDirectory=${join(project.folder, 'node_modules/.cache/jest')}`;
  const jest = (...args) =>
    start(project.folder, process.execPath, [join(MODULES, 'jest/bin/jest.js'), cache, ...FLAGS, ...args], {
      FORCE_COLOR: '0',
    });
  /** What each file printed for its failures, which is empty if it passed. */
  async function results(...args) {
    const { stdout, output } = await jest('--json', ...args).ended;
    expect(stdout, output).toMatch(/^\{/);
    const { testResults } = JSON.parse(stdout);
    return Object.fromEntries(testResults.map(({ name, message }) => [name.slice(project.folder.length + 1), message]));
  }
  return { ...project, jest, results };
}

describe('a CommonJS project, laid out as for NestJS', () => {
  const project = projectOf(
    {
      'application.yaml': 'greeting: Hello',
      'src/clock.ts': 'export function hour() { return 1; }',
      'src/pets.service.ts': `
        import { Service, type Value } from 'prewire';
        import { Retryable } from 'prewire/retry';
        import { hour } from './clock';
        @Service
        export class PetService {
          private calls = 0;
          constructor(private readonly greeting: Value<string, 'greeting'>) {}
          greet(name: string) { return this.greeting + ' ' + name + ' at ' + hour(); }
          @Retryable({ attempts: 2, delay: 1 }) async flaky() { if (++this.calls < 2) throw new Error('again'); return this.calls; }
          fail() { throw new Error('on line 11'); }
        }`,
      'src/pets.controller.ts': `
        import { PostMapping, RestController, type RequestBody } from 'prewire';
        import { PetService } from './pets.service';
        @RestController('/pets')
        export class PetController {
          constructor(private readonly pets: PetService) {}
          @PostMapping() add(pet: RequestBody<{ name: string }>) { return { text: this.pets.greet(pet.name) }; }
        }`,
      'src/unit.spec.ts': `
        import * as clock from './clock';
        import { PetService } from './pets.service';
        test('a bean is a plain class', () => {
          jest.spyOn(clock, 'hour').mockReturnValue(9);
          expect(new PetService('Hi').greet('Rex')).toBe('Hi Rex at 9');
        });`,
      'src/mock.spec.ts': `
        import { jest } from '@jest/globals';
        import { createApplication } from 'prewire';
        import { PetService } from './pets.service';
        jest.mock('./clock', () => ({ hour: () => 7 }));
        test('a mock reaches the beans', async () => {
          await using app = await createApplication();
          expect(app.get(PetService).greet('Rex')).toBe('Hello Rex at 7');
        });`,
      'src/slice.spec.ts': `
        import { createApplication, Interceptor } from 'prewire';
        import { PetController } from './pets.controller';
        import { PetService } from './pets.service';
        @Interceptor class Closed { preHandle({ request }: any) { return 'key' in request.headers; } }
        test('only, with a component of this file', async () => {
          const greet = jest.fn(() => 'fake');
          await using app = await createApplication({ only: [PetController], overrides: [{ bean: PetService, use: { greet } }] });
          const post = (headers: {}) => app.fastify.inject({ method: 'POST', url: '/pets', body: { name: 'Rex' }, headers });
          expect([(await post({})).statusCode, (await post({ key: '1' })).json()]).toEqual([403, { text: 'fake' }]);
        });`,
      'src/jwt.spec.ts': `
        import { createHmac } from 'node:crypto';
        import { Component, createApplication } from 'prewire';
        import { JwtAuthenticator } from 'prewire/security';
        const secret = 'a secret of thirty-two characters';
        @Component class Tokens extends JwtAuthenticator { constructor() { super({ secret, issuer: 'a', audience: 'a' }); } }
        test('a feature that loads a package of ES modules', async () => {
          await using app = await createApplication();
          const parts = [{ alg: 'HS256' }, { sub: 'ada', iss: 'a', aud: 'a', exp: 2 ** 32 }];
          const signed = parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
          const status = async (key: string) => {
            const authorization = 'Bearer ' + signed + '.' + createHmac('sha256', key).update(signed).digest('base64url');
            return (await app.fastify.inject({ method: 'POST', url: '/pets', body: { name: 'Rex' }, headers: { authorization } })).statusCode;
          };
          expect([await status(secret), await status('another')]).toEqual([200, 401]);
        });`,
      'test/app.e2e-spec.ts': `
        import { createApplication } from 'prewire';
        import { PetService } from '../src/pets.service';
        test('the whole application, over a socket', async () => {
          await using app = await createApplication({ openapi: true, shutdown: false });
          const url = await app.listen({ port: 0, host: '127.0.0.1' });
          const post = (body: object) => fetch(url + '/pets', { method: 'POST', body: JSON.stringify(body), headers: { 'content-type': 'application/json' } });
          expect(await (await post({ name: 'Rex' })).json()).toEqual({ text: 'Hello Rex at 1' });
          expect((await post({ name: 1 })).status).toBe(400);
          expect((await app.fastify.inject('/openapi.json')).json().paths).toHaveProperty(['/pets']);
          expect(await app.get(PetService).flaky()).toBe(2);
        });`,
      'src/thrown.spec.ts':
        "import { PetService } from './pets.service'; test('throws', () => new PetService('').fail());",
      'src/syntax.spec.ts': "test('unclosed', () => {",
      'src/wiring.spec.ts': `
        import { createApplication, Service } from 'prewire';
        class Absent {}
        @Service class Needy { constructor(absent: Absent) {} }
        test('starts', () => createApplication());`,
    },
    {
      type: 'commonjs',
      compilerOptions: { ...NODE_TYPES, module: 'commonjs', experimentalDecorators: true, emitDecoratorMetadata: true },
    },
  );
  let results;
  beforeAll(async () => {
    results = await project.results(
      '--maxWorkers=2',
      '--testRegex=spec\\.ts$',
      '--coverage',
      '--coverageReporters=json',
    );
  });

  test.for(['src/unit.spec.ts', 'src/mock.spec.ts', 'src/slice.spec.ts', 'src/jwt.spec.ts', 'test/app.e2e-spec.ts'])(
    '%s passes',
    (name) => {
      expect(results[name]).toBe('');
    },
  );

  test.for([
    ['src/thrown.spec.ts', 'src/pets.service.ts:11:'],
    ['src/syntax.spec.ts', "'}' expected"],
    ['src/wiring.spec.ts', '[prewire/missing-bean]'],
  ])('%s fails alone, with %s', ([name, text]) => {
    expect(results[name]).toContain(text);
  });

  test('coverage counts the sources, and no generated file is left', () => {
    const coverage = JSON.parse(readFileSync(join(project.folder, 'coverage/coverage-final.json'), 'utf8'));
    const own = Object.keys(coverage).filter((path) => path.startsWith(project.folder));
    expect(own.map((path) => path.slice(project.folder.length + 1)).sort()).toEqual([
      'src/clock.ts',
      'src/pets.controller.ts',
      'src/pets.service.ts',
    ]);
    expect(readdirSync(join(project.folder, 'node_modules/.cache/prewire'))).toEqual([]);
  });
});

describe('a project of ES modules', () => {
  const samples = blocks.filter(({ lang, text }) => lang === 'ts' && text.includes("from 'vitest';"));

  test("passes the manual's own samples", async () => {
    const files = samples.map(({ text, line }) => [`src/line-${line}.test.ts`, text.replace(/.* from 'vitest';/, '')]);
    const project = projectOf(Object.fromEntries(files), { compilerOptions: NODE_TYPES });
    expect(files.length).toBeGreaterThan(2);
    expect(await project.results('--runInBand')).toEqual(Object.fromEntries(files.map(([name]) => [name, ''])));
  });

  test('in watch mode, follows a bean that no test imports', async () => {
    const project = projectOf(
      {
        'src/start.ts': "import { createApplication } from 'prewire'; export const start = () => createApplication();",
        'src/late.test.ts':
          "import { start } from './start.js'; test('late', async () => void (await start()).get('late'));",
      },
      { compilerOptions: NODE_TYPES },
    );
    const jest = project.jest('--watchAll', '--runInBand');
    await jest.next(/There is no bean named 'late'[^]*Ran all test suites/);
    project.write({ 'src/late.ts': "import { Service } from 'prewire'; @Service export class Late {}" });
    await jest.next(/Tests: +1 passed/);
    project.write({ 'src/late.ts': 'export class Late {' });
    await jest.next(/'}' expected[^]*Tests: +1 failed/);
    await jest.stop();
  });
});
