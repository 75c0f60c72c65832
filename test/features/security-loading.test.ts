import { join } from 'node:path';
import { SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { createProject, start, temporaryFolder } from '../support/project.js';

const SECRET = 'a secret of the tests, of 32 bytes or more';

const project = createProject({
  'src/api.ts': `
    import { Bean, Configuration, GetMapping, RestController } from 'prewire';
    import { JwtAuthenticator, RateLimit, type Principal } from 'prewire/security';
    @Configuration export class Security { @Bean tokens() { return new JwtAuthenticator({ secret: '${SECRET}' }); } }
    @RestController export class Api {
      @GetMapping('/me') me(caller: Principal) { return caller.name; }
      @RateLimit({ max: 1, window: '1h' }) @GetMapping('/limited') limited() {}
    }`,
  'src/main.ts': `
    import { createApplication } from 'prewire';
    void createApplication({ logger: false }).then(async (app) => {
      for (const request of process.argv.slice(2)) {
        const [url = '', token] = request.split(' ');
        const headers = token ? { authorization: 'Bearer ' + token } : {};
        console.log((await app.fastify.inject({ url, headers })).statusCode);
      }
      await app.close();
    });`,
  'hooks.mjs': `
    import { writeSync } from 'node:fs';
    export function resolve(specifier, context, next) {
      if (/^(jose|@fastify\\/rate-limit)/.test(specifier)) writeSync(2, specifier.replace(/(?<=jose).*/, '') + '\\n');
      return next(specifier, context);
    }`,
  'trace.mjs': `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`,
});

const token = await new SignJWT({ sub: 'ada' })
  .setProtectedHeader({ alg: 'HS256' })
  .setExpirationTime('1h')
  .sign(Buffer.from(SECRET));

test('jose and the rate limit plugin are each loaded only by a request that needs it', async () => {
  const built = await project.prewire('build', '--no-check');
  expect(built.code, built.output).toBe(0);
  const loadedBy = async (request) => {
    const { stdout, stderr } = await project.node('--import', './trace.mjs', 'dist/main.js', request);
    return [stdout.trim(), ...new Set(stderr.match(/^(jose|@fastify.*)$/gm))];
  };
  expect(await loadedBy('/me')).toEqual(['401']);
  expect(await loadedBy(`/me ${token}`)).toEqual(['200', 'jose']);
  expect(await loadedBy('/limited')).toEqual(['401', '@fastify/rate-limit']);
});

test.for(['app.mjs', 'app.cjs'])('both work in the bundle %s', async (name) => {
  const folder = temporaryFolder();
  const built = await project.prewire('build', '--no-check', '--bundle', 'src/main.ts', '--out', join(folder, name));
  expect(built.code, built.output).toBe(0);
  const requests = ['/me', `/me ${token}`, `/limited ${token}`, `/limited ${token}`];
  expect((await start(folder, process.execPath, [name, ...requests]).ended).output).toBe('401\n200\n204\n429\n');
});
