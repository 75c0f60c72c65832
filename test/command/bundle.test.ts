import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  createProject,
  NODE_TYPES,
  readFiles,
  start,
  temporaryFolder,
  writeFiles,
  type Project,
} from '../support/project.js';
import { ANSWERS, SERVICE, SETTINGS } from './service.js';

/** Bundles into a folder that has no node_modules. */
async function ship(project: Project, name: string, ...flags: string[]) {
  const folder = temporaryFolder();
  const built = await project.prewire(
    'build',
    '--no-check',
    '--bundle',
    'src/main.ts',
    '--out',
    join(folder, name),
    ...flags,
  );
  const run = (...options: string[]) => start(folder, process.execPath, [...options, name]).ended;
  return { ...built, folder, run };
}

test.for(['app.mjs', 'app.cjs'])('%s is one file that serves everything', async (name) => {
  const project = createProject(SERVICE, { compilerOptions: NODE_TYPES });
  const { code, output, folder, run } = await ship(project, name);
  expect(code, output).toBe(0);
  expect([Object.keys(readFiles(folder)), project.read()]).toEqual([[name], {}]);
  writeFiles(folder, SETTINGS);
  const { stdout, stderr } = await run();
  expect(stderr).toBe(`${JSON.stringify(ANSWERS)}\n`);
  expect(stdout).toContain('"msg":"request completed"');
});

test('Swagger UI is in the bundle unless it is left out, and then the start says how to install it', async () => {
  const project = createProject({
    'src/main.ts': `
      import { createApplication, GetMapping, RestController } from 'prewire';
      @RestController export class Api { @GetMapping('/a') a(): number { return 1; } }
      async function main() {
        const app = await createApplication({ openapi: { ui: 'swagger' } });
        console.log((await app.fastify.inject('/docs/swagger-ui-bundle.js')).body.includes('SwaggerUIBundle'));
      }
      void main();`,
  });
  expect((await (await ship(project, 'app.mjs')).run()).output).toBe('true\n');
  const without = await ship(project, 'app.cjs', '--external', 'swagger-ui-dist');
  expect((await without.run()).output).toContain("Run 'npm install swagger-ui-dist'.");
});

test('what Fastify seldom needs is loaded when it is used, and not before', async () => {
  const project = createProject({
    'src/main.ts': `
      import Fastify from 'fastify';
      const isLoaded = () => (process as any).moduleLoadList.includes('NativeModule tls');
      const server = Fastify();
      const plugin = Object.assign(async () => {}, { [Symbol.for('plugin-meta')]: { name: 'old', fastify: '1.x' } });
      const refusal = await server.register(plugin).ready().then(() => '', (error) => error.code);
      const before = isLoaded();
      const servers = [Fastify({ https: {} }), Fastify({ http2: true })].map(({ server }) => server.constructor.name);
      const proxied = Fastify({ trustProxy: '127.0.0.1' }).get('/', async ({ ip }) => ip);
      const { body } = await proxied.inject({ url: '/', headers: { 'x-forwarded-for': '192.0.2.1' } });
      console.log(refusal, before, isLoaded(), ...servers, body);`,
  });
  const { code, output, run } = await ship(project, 'app.mjs');
  expect(code, output).toBe(0);
  expect((await run()).output).toBe('FST_ERR_PLUGIN_VERSION_MISMATCH false true Server Http2Server 192.0.2.1\n');
});

const worker = createProject({
  'src/job.ts': `import { Service } from 'prewire'; @Service export class Job { place = new Error().stack; }`,
  'src/main.ts': `
    import native from 'native';
    import { createApplication } from 'prewire';
    import { Job } from './job.js';
    const app = await createApplication();
    console.log(native, app.get(Job).place, (await app.fastify.inject('/')).statusCode);`,
});

test('an application with no controllers runs, with an external package and a source map', async () => {
  const { code, output, folder, run } = await ship(worker, 'app.mjs', '--external', 'native', '--source-map');
  expect(code, output).toBe(0);
  writeFiles(folder, { 'node_modules/native/index.js': "module.exports = 'outside';" });
  expect((await run('--enable-source-maps')).output).toMatch(/^outside Error\n.*src\/job\.ts:1:72\)[^]* 404\n$/);
});

test("the bundler's errors say what to do, in JSON too, and nothing is written", async () => {
  const { code, stdout, folder } = await ship(worker, 'app.cjs', '--json');
  const { ok, diagnostics } = JSON.parse(stdout);
  expect({ code, ok, written: readFiles(folder) }).toEqual({ code: 1, ok: false, written: {} });
  for (const advice of ['--external <package>', 'Name a .mjs file'])
    expect(diagnostics).toContainEqual({
      severity: 'error',
      code: 'bundler',
      file: 'src/main.ts',
      message: expect.stringContaining(advice),
    });
});
