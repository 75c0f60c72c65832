import Fastify from 'fastify';
import { describe, expect, onTestFinished, test } from 'vitest';
import { build, load } from '../support/build.js';
import { serve } from '../support/http.js';
import { LIBRARY } from './library.js';

const TOKEN = { authorization: 'Bearer good' };
const BROWSER = { accept: 'text/html,*/*' };

const library = build(LIBRARY);

test('the document says who may call each operation', () => {
  const { paths } = JSON.parse(library.read('prewire/openapi.json'));
  const operations = [paths['/books'].get, paths['/books'].post, paths['/me'].get];
  expect(operations.map((one) => one['x-access'])).toEqual(['anyone', 'signed in, role librarian', 'signed in']);
});

describe.each(['built-in', 'swagger'])('the %s page', (ui) => {
  test('is open unless it is guarded', async () => {
    const call = await serve(library, { openapi: { ui } });
    for (const path of ['/docs', '/openapi.json']) expect((await call(`GET ${path}`)).status).toBe(200);
  });

  test('and the document need credentials, and are not cached', async () => {
    const call = await serve(library, { openapi: { ui, guarded: true } });
    for (const line of ['GET /docs', 'HEAD /docs', 'GET /openapi.json', 'GET /%64ocs?x']) {
      for (const headers of [{}, BROWSER, { authorization: 'Bearer bad' }]) {
        const refused = await call(line, { headers });
        expect([refused.status, refused.headers['www-authenticate']], line).toEqual([401, 'Bearer']);
        expect(refused.text).not.toMatch(/book/i);
      }
      const { status, headers } = await call(line, { headers: TOKEN });
      expect([status, headers['cache-control']], line).toEqual([200, 'no-store']);
    }
    expect((await call('GET /docs')).json).toMatchObject({ status: 401 });
    expect((await call('GET /docs', { headers: BROWSER })).text).toContain('Bearer token');
  });
});

test("Swagger UI's files are public and revalidated, and no others are served", async () => {
  const call = await serve(library, { openapi: { ui: 'swagger', guarded: true, page: '/' } });
  expect((await call('GET /', { headers: TOKEN })).text).toContain('src="/swagger-ui-bundle.js"');
  const { status, headers } = await call('GET /swagger-ui.css');
  expect([status, headers['content-type']]).toEqual([200, 'text/css; charset=utf-8']);
  expect((await call('GET /swagger-ui.css', { headers: { 'if-none-match': headers.etag } })).status).toBe(304);
  expect((await call('GET /package.json')).status).toBe(404);
  await expect(library.start({ openapi: { ui: 'redoc' } })).rejects.toThrow("must be 'built-in' or 'swagger'");
});

test('an interceptor for the pages alone is not idle if they may be guarded', () => {
  const codesWith = (openapi) =>
    build({
      'app.ts': `
        @Interceptor({ include: ['/docs/**', '/spec'], exclude: '/docs/open' })
        export class Staff implements HandlerInterceptor { preHandle() { return false; } }
        @RestController export class Api { @GetMapping('/a') a() { return 1; } }`,
      'main.ts': `export const start = (isOn: boolean) => createApplication({ openapi: ${openapi} });`,
    }).codes;
  expect(codesWith("isOn && { guarded: true, path: '/spec' }")).toEqual([]);
  expect(codesWith("{ path: '/spec' }")).toEqual(['unmatched-include', 'unmatched-include']);
});

describe('behind interceptors of your own', () => {
  const project = build(`
    export const Audited = annotation();
    export const events: string[] = [];
    @Interceptor({ include: ['/docs', '/internal/**'], exclude: '/internal/open' }) @Profile('staff')
    export class Staff implements HandlerInterceptor {
      preHandle({ request }: Exchange) {
        if (!request.headers['x-staff']) throw new HttpError(401);
        return request.headers['x-staff'] === 'yes';
      }
      afterCompletion({ path }: Exchange) { events.push(path); }
    }
    @Interceptor({ on: Audited }) export class Audit implements HandlerInterceptor { preHandle() { return true; } }
    @Interceptor({ access: 'anyone' }) export class Log implements HandlerInterceptor { preHandle() { return true; } }
    @ControllerAdvice @Profile('login') export class Login {
      @ExceptionHandler toLogin(error: HttpError) { return ResponseEntity.status(303).header('location', '/login'); }
    }
    @RestController export class Api { @Audited @GetMapping('/internal/a') a() { return 1; } }`);
  const openapi = { guarded: true, path: '/internal/spec' };

  test.each([
    [[], openapi, '/internal/spec'],
    [['staff'], { guarded: true }, '/openapi.json'],
    [['staff'], { ...openapi, page: '/internal/open' }, '/internal/open'],
  ])('under %j, the start with %j fails for %s', async (profiles, openapi, path) => {
    await expect(project.start({ profiles, openapi })).rejects.toThrow(`no guard runs for '${path}'`);
  });

  test('every spelling that the router takes is guarded, under a prefix too', async () => {
    const fastify = Fastify({ routerOptions: { caseSensitive: false, ignoreTrailingSlash: true } });
    onTestFinished(() => fastify.close());
    const app = await project.start({ profiles: ['staff'], openapi });
    await fastify.register(load('prewire/fastify').prewire, { app, prefix: '/v1' });
    for (const url of ['/v1/docs', '/v1/DOCS/', '/v1/Internal/spec']) {
      const statusAs = async (staff) => (await fastify.inject({ url, headers: { 'x-staff': staff } })).statusCode;
      expect([await statusAs(''), await statusAs('no'), await statusAs('yes')], url).toEqual([401, 403, 200]);
    }
    await expect.poll(() => project.module().events).toEqual(['/docs', '/docs', '/internal/spec']);
  });

  test('controller advice can send a browser to a sign-in page', async () => {
    const call = await serve(project, { profiles: ['staff', 'login'], openapi });
    expect(await call('GET /docs', { headers: BROWSER })).toMatchObject({
      status: 303,
      headers: { location: '/login' },
    });
  });
});
