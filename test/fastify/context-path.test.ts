import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import { beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';
import { prewire, userServer } from './servers.js';

const SOURCE = `
  @RestController
  export class Pets {
    @GetMapping({ path: '/pets/{id}', name: 'pet' }) find(id: PathVariable<Int>, exchange: Exchange) {
      return { path: exchange.path, self: exchange.urlFor('pet', { id }), label: exchange.request.routeOptions.url };
    }
    @PostMapping('/pets') add(pet: RequestBody<{ name: string }>) { return pet; }
    @GetMapping('/admin/secret') secret() { return 'secret'; }
  }
  @RestController @Profile('home') export class Home { @GetMapping('/') home() { return 'home'; } }
  @RestController @Profile('default-handler') export class Rest { @DefaultHandler rest({ path }: Exchange) { return 'rest ' + path; } }
  @Controller export class Pages { @GetMapping('/old') old(): 'redirect:/pets/1' { return 'redirect:/pets/1'; } }
  @Interceptor({ include: '/admin/**' })
  export class Guard implements HandlerInterceptor { preHandle(): boolean { throw new HttpError(401); } }
  @ControllerAdvice
  export class Unknown { @ExceptionHandler @ResponseStatus(404) unknown(error: NoHandlerError) { return { advised: true }; } }`;

let project, call;
beforeAll(async () => {
  project = build({ 'app.ts': SOURCE, 'public/index.html': 'index', 'public/site.css': 'css' });
  expect(project.report).toBe('');
  call = await serve(project, {
    contextPath: '/shop',
    profiles: ['home'],
    health: true,
    openapi: true,
    cors: [{ path: '/pets/**', origins: ['https://a.example'] }],
    prepare: (fastify) => void fastify.get('/version', () => '1.0'),
  });
});

const statusOf = async (line, through = call) => (await through(line)).status;

test('serves everything under the prefix, and nothing outside it', async () => {
  const paths = ['', '/', '/pets/1', '/version', '/health/live', '/health/ready', '/openapi.json', '/docs'];
  for (const path of paths) {
    expect([path, await statusOf(`GET /shop${path}`)]).toEqual([path, 200]);
    for (const other of ['', '/other', '/shopping'])
      expect([path, await statusOf(`GET ${other + path || '/'}`)]).toEqual([path, 404]);
  }
  expect((await call('POST /shop/pets', { json: { name: 'Rex' } })).json).toEqual({ name: 'Rex' });
  expect([await statusOf('DELETE /shop/pets'), await statusOf('DELETE /pets')]).toEqual([405, 404]);
});

test('URLs that the application writes have the prefix, and its own rules see paths without it', async () => {
  const { json, headers } = await call('GET /shop/pets/1', { headers: { origin: 'https://a.example' } });
  expect(json).toEqual({ path: '/pets/1', self: '/shop/pets/1', label: '/shop/pets/{id}' });
  expect(headers['access-control-allow-origin']).toBe('https://a.example');
  expect((await call('GET /shop/old')).headers.location).toBe('/shop/pets/1');
  expect((await call.app.fastify.inject(call.app.urlFor('pet', { id: 2 }))).json().self).toBe('/shop/pets/2');
  expect((await call('GET /shop/openapi.json')).json.servers).toEqual([{ url: '/shop' }]);
  expect((await call('GET /shop/docs')).text).toContain('/shop/openapi.json');
});

describe('an unknown path', () => {
  test('goes to the controller advice, inside the prefix and outside', async () => {
    for (const path of ['/shop/nothing', '/nothing'])
      expect(await call(`GET ${path}`)).toMatchObject({ status: 404, text: '{"advised":true}' });
  });

  test("goes to the user's own not-found handler", async () => {
    const prepare = (fastify) => void fastify.setNotFoundHandler((_request, reply) => reply.code(404).send('mine'));
    const own = await serve(project, { contextPath: '/shop', prepare });
    expect([(await own('GET /shop/nothing')).text, (await own('GET /pets/1')).text]).toEqual(['mine', 'mine']);
  });

  test('goes to the default handler only inside the prefix', async () => {
    const rest = await serve(project, { contextPath: '/a/b/', profiles: ['default-handler'] });
    expect([(await rest('GET /a/b/c')).text, (await rest('GET /a/b')).text]).toEqual(['rest /c', 'rest /']);
    for (const line of ['GET /a', 'GET /a/c/d', 'POST /c', 'PROPFIND /c/d/e'])
      expect([line, await statusOf(line, rest)]).toEqual([line, 404]);
  });
});

test.each([
  [[], 302, '/shop/?a=1'],
  [['default-handler'], 302, '/shop/?a=1'],
  [['home'], 200, undefined],
])(
  'static files move too, and the bare prefix leads to the home page, with profiles %j',
  async (profiles, status, location) => {
    const prepare = (fastify) => void fastify.register(fastifyStatic, { root: join(project.folder, 'src/public') });
    const site = await serve(project, { contextPath: '/shop', profiles, prepare });
    expect([(await site('GET /shop/site.css')).text, await statusOf('GET /site.css', site)]).toEqual(['css', 404]);
    expect((await site('GET /shop/')).text).toBe(profiles.includes('home') ? 'home' : 'index');
    const bare = await site('GET /shop?a=1');
    expect([bare.status, bare.headers.location]).toEqual([status, location]);
    expect(await statusOf('GET /shop/pets/1', site)).toBe(200);
  },
);

test.each([
  ['its defaults', {}],
  ['lenient options', { caseSensitive: false, ignoreDuplicateSlashes: true, useSemicolonDelimiter: true }],
])("no spelling of the prefix passes an interceptor, with the router's %s", async (_name, routerOptions) => {
  const guarded = await serve(project, {
    contextPath: '/shop',
    profiles: ['default-handler'],
    fastify: { routerOptions },
  });
  const prefixes = [
    ...['/shop', '/sh%6Fp', '/SHOP', '//shop', '/shop/', '/shop;a=b', '/;a/shop', '/shop/;a', '/shop%2F', '/%2Fshop'],
    ...['/shop/.', '/x/../shop', '/shop/%2e%2e/shop', '/shop%', '/shop#', '/shop?', '/x', '', 'http://localhost/shop'],
  ];
  for (const prefix of prefixes) {
    for (const path of ['/admin/secret', '//admin/secret', '/%61dmin;a/secret', '/admin/other']) {
      const { text } = await guarded(`GET ${prefix}${path}`);
      expect(text, prefix + path).not.toMatch(/^secret|^rest .*admin/);
    }
  }
  for (const prefix of ['/shop', '/sh%6Fp', 'http://localhost/shop'])
    expect(await statusOf(`GET ${prefix}/admin/secret`, guarded)).toBe(401);
});

test('the server keeps its timeouts, and signals close it', async () => {
  const before = process.listenerCount('SIGUSR2');
  const [plain, prefixed] = [
    await serve(project),
    await serve(project, { contextPath: '/shop', shutdown: { signals: ['SIGUSR2'] } }),
  ];
  const timeoutsOf = ({ app }) => [app.fastify.server.requestTimeout, app.fastify.server.headersTimeout];
  expect(timeoutsOf(prefixed)).toEqual(timeoutsOf(plain));
  expect(process.listenerCount('SIGUSR2')).toBe(before + 1);
  await prefixed.app.close();
  expect(process.listenerCount('SIGUSR2')).toBe(before);
});

test.each(['', '/', undefined])('%j is no prefix', async (contextPath) => {
  const app = await project.start({ contextPath });
  expect((await app.fastify.inject('/pets/1')).json().self).toBe('/pets/1');
});

test.each([
  'shop',
  '//shop',
  '/a//b',
  '/a/../b',
  '/.',
  '/:tenant',
  '/{tenant}',
  '/*',
  '/a b',
  '/a?b',
  '/a%20b',
  '/a\n',
  5,
  null,
])('%j is refused', async (contextPath) => {
  await expect(project.start({ contextPath })).rejects.toThrow("contextPath must be a plain path such as '/shop'");
});

test("is refused on the user's own server, which has 'prefix'", async () => {
  const fastify = userServer().register(prewire, { app: await project.start({ contextPath: '/shop' }) });
  await expect(fastify.ready()).rejects.toThrow("Remove it, and pass 'prefix' here.");
});

test('works without controllers, and costs nothing unless it is passed', async () => {
  const main = (options) => ({ 'main.ts': `export const start = () => createApplication(${options});` });
  const app = await build(main("{ contextPath: '/jobs', health: true }")).start();
  expect((await app.fastify.inject('/jobs/health/live')).statusCode).toBe(200);
  expect(build(main('{ health: true }')).read('prewire/container.js')).not.toContain('context-path');
});
