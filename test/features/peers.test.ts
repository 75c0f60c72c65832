// The project is outside the checkout, where Node's resolution does not lead to the packages that the checkout has.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/project.js';

const { dependencies, bin } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

const FILES = {
  'package.json': '{ "type": "module" }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      module: 'nodenext',
      types: ['node'],
      skipLibCheck: true,
      outDir: 'dist',
      plugins: [{ transform: 'prewire/transformer', transformProgram: true }],
    },
  }),
  'main.ts': `
    import { Bean, Configuration, createApplication, Service } from 'prewire';
    import { JobListener } from 'prewire/bullmq';
    import 'prewire/cache';
    import { TransactionalPool } from 'prewire/pg';
    import { Transactional } from 'prewire/transactions';
    @Configuration export class Database { @Bean pool() { return new TransactionalPool({}); } }
    @Service export class Mail { @JobListener('mail') @Transactional async send(to: string) {} }
    export const start = () => createApplication({ openapi: { ui: 'swagger' } });`,
};

/** Runs the command in a project that has none of the optional peers. */
function run(files, ...args) {
  const folder = mkdtempSync(join(tmpdir(), 'prewire-peers-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries({ ...FILES, ...files })) writeFileSync(join(folder, name), text);
  for (const path of ['package.json', 'dist'])
    cpSync(join(ROOT, path), join(folder, 'node_modules/prewire', path), { recursive: true });
  for (const name of [...Object.keys(dependencies), 'fastify', '@types/node']) {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }

  const command = [join(ROOT, bin.prewire), ...args];
  return { folder, ...spawnSync(process.execPath, command, { cwd: folder, encoding: 'utf8' }) };
}

test('missing optional peers are the only errors, each with its install command', () => {
  const { status, stdout, stderr } = run({}, 'check');
  expect(status).toBe(1);
  expect((stdout + stderr).match(/(?<=error TS\d+: ).*|Run .*/g)).toEqual([
    "[prewire/missing-library] 'prewire/bullmq' needs the packages 'bullmq' and 'ioredis', which are not installed.",
    "Run 'npm install bullmq ioredis'.",
    "[prewire/missing-library] 'prewire/pg' needs the packages 'pg' and '@types/pg', which are not installed.",
    "Run 'npm install pg @types/pg'.",
    "[prewire/missing-library] Swagger UI needs the package 'swagger-ui-dist', which is not installed.",
    "Run 'npm install swagger-ui-dist'.",
  ]);
});

test('so is the package of an annotation that is used', () => {
  const main = `
    import { createApplication, GetMapping, RestController } from 'prewire';
    import { RateLimit } from 'prewire/security';
    @RestController export class Api { @RateLimit({ max: 1, window: '1s' }) @GetMapping('/') all() {} }
    export const start = () => createApplication();`;
  const { status, stdout, stderr } = run({ 'main.ts': main }, 'check');
  expect(status).toBe(1);
  expect(stdout + stderr).toMatch(/error.*missing-library.*@RateLimit.*\n.*Run 'npm install @fastify\/rate-limit'/);
});

test('security without JWT and rate limits is bundled without either package', () => {
  const main = `
    import { Component, createApplication, GetMapping, RestController } from 'prewire';
    import { SecurityContext, type Authenticator } from 'prewire/security';
    @Component export class Nobody implements Authenticator { authenticate() { return undefined; } }
    @RestController export class Api { constructor(readonly security: SecurityContext) {} @GetMapping('/') all() {} }
    const app = await createApplication({ logger: false });
    console.log((await app.fastify.inject('/')).statusCode);`;
  const { folder, status, stdout, stderr } = run(
    { 'main.ts': main },
    'build',
    '--bundle',
    'main.ts',
    '--out',
    'app.mjs',
  );
  expect([status, /warning/i.test(stdout + stderr)], stdout + stderr).toEqual([0, false]);
  expect(readFileSync(join(folder, 'app.mjs'), 'utf8')).not.toMatch(/ERR_JOSE|x-ratelimit/);
  expect(spawnSync(process.execPath, ['app.mjs'], { cwd: folder, encoding: 'utf8' }).stdout).toBe('401\n');
});
