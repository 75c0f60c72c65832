import { beforeAll, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';
import { listen, prewire, recordedLog, userServer } from './servers.js';

const APP = 'https://app.example';
const ADMIN = 'https://admin.example';
const OTHER = 'https://other.example';
const VARY = 'Origin, Access-Control-Request-Method, Access-Control-Request-Headers';
const RULES = [{ path: '/api/**', origins: APP, exposedHeaders: 'x-total', allowCredentials: true }];

const from = (origin, headers = {}) => ({ headers: { origin, ...headers } });
const asking = (origin, method, headers = {}) => from(origin, { 'access-control-request-method': method, ...headers });

/** The `access-control-*` headers, by the rest of their names. */
const corsOf = ({ headers }) =>
  Object.fromEntries(
    Object.entries(headers).flatMap(([name, value]) =>
      name.startsWith('access-control-') ? [[name.slice(15), value]] : [],
    ),
  );
const GRANTED = { 'allow-origin': APP, 'allow-credentials': 'true', 'expose-headers': 'x-total' };

let project;
let call;
beforeAll(async () => {
  project = build(`
    @RestController('/api')
    export class Api {
      calls = 0;
      @GetMapping('/pets/{id}') find(id: PathVariable<Int>) { return id === 1 ? { id } : undefined; }
      @PostMapping({ path: '/pets', consumes: 'application/json', produces: 'application/json', params: '!bad' })
      add(_: Exchange) { return ++this.calls; }
      @GetMapping('/fault') async fault() { throw new Error('broken'); }
      @GetMapping('/taken') taken() { throw new HttpError(409, 'Taken.'); }
      @RequestMapping('/guarded') guarded() {}
      @GetMapping('/open') @CrossOrigin({ origins: '*' }) open() {}
    }

    @RestController('/api/admin') @CrossOrigin({ origins: '${ADMIN}', maxAge: 10, allowedHeaders: 'x-class' })
    export class Admin {
      @PutMapping() @CrossOrigin({ maxAge: 20, allowedHeaders: 'x-method' }) replace() {}
    }

    @RestController
    export class Plain {
      @GetMapping('/public') @CrossOrigin all() {}
      @GetMapping('/private') none() {}
    }

    @Interceptor({ include: '/api/guarded' })
    export class Guard implements HandlerInterceptor { preHandle() { return false; } }`);
  call = await serve(project, { cors: RULES, fastify: { bodyLimit: 10 } });
});

test('the global rule, the class and the method merge', async () => {
  const headers = { 'access-control-request-headers': 'x-class,X-Method, x-other' };
  for (const origin of [APP, ADMIN]) {
    expect(corsOf(await call('OPTIONS /api/admin', asking(origin, 'PUT', headers)))).toEqual({
      ...GRANTED,
      'allow-origin': origin,
      'allow-methods': 'PUT',
      'allow-headers': 'x-class, X-Method',
      'max-age': '20',
    });
  }
});

test('a refused request reaches no handler', async () => {
  const answer = await call('POST /api/pets', { json: {}, ...from(OTHER) });
  expect([answer.status, corsOf(answer), call.app.get('api').calls]).toEqual([403, {}, 0]);
});

test('a preflight meets no interceptor', async () => {
  const answer = await call('OPTIONS /api/guarded', asking(APP, 'POST'));
  expect([answer.status, corsOf(answer)]).toMatchObject([200, GRANTED]);
});

test.each([
  [400, 'GET /api/pets/x'],
  [403, 'GET /api/guarded'],
  [404, 'GET /api/pets/2'],
  [409, 'GET /api/taken'],
  [413, 'POST /api/pets', 'more than ten bytes'],
  [500, 'GET /api/fault'],
])("a chosen handler's %i carries the headers", async (status, line, json) => {
  const answer = await call(line, { json, ...from(APP) });
  expect([answer.status, corsOf(answer), answer.headers.vary]).toEqual([status, GRANTED, VARY]);
});

test.each([
  [404, 'GET /api/nowhere', {}],
  [405, 'POST /api/pets/1', {}],
  [415, 'POST /api/pets', { 'content-type': 'text/plain' }],
  [406, 'POST /api/pets', { accept: 'text/html' }],
  [400, 'POST /api/pets?bad', {}],
])('a no-match %i carries none', async (status, line, headers) => {
  const answer = await call(line, { json: {}, ...from(APP, headers) });
  expect([answer.status, corsOf(answer)]).toEqual([status, {}]);
});

test('Vary is on every answer that a rule covers, and on no other', async () => {
  for (const options of [{}, from(APP), from(OTHER), from(call.url)]) {
    expect((await call('GET /api/pets/1', options)).headers.vary).toBe(VARY);
    expect((await call('GET /public', options)).headers.vary).toBe(VARY);
    expect((await call('GET /private', options)).headers.vary).toBeUndefined();
  }
  expect((await call('OPTIONS /public', asking(APP, 'GET'))).headers.vary).toBe(VARY);
});

test.each([
  ['Cookie', `Cookie, ${VARY}`],
  [['Cookie', 'origin'], 'Cookie, origin, Access-Control-Request-Method, Access-Control-Request-Headers'],
  ['*', '*'],
])("Vary joins a hook's %j", async (earlier, joined) => {
  const { fastify } = await project.start();
  fastify.addHook('onRequest', async (_request, reply) => void reply.header('vary', earlier));
  expect((await fastify.inject('/public')).headers.vary).toBe(joined);
});

test("the server's own origin needs no rule, also behind a trusted proxy", async () => {
  const answer = await call('GET /api/pets/1', from(call.url));
  expect([answer.status, corsOf(answer)]).toEqual([200, {}]);

  const forwarded = from(OTHER, { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'other.example:443' });
  const proxied = await serve(project, { cors: RULES, fastify: { trustProxy: true } });
  expect((await proxied('GET /api/pets/1', forwarded)).status).toBe(200);
  expect((await call('GET /api/pets/1', forwarded)).status).toBe(403);
});

test.each([{ origins: '*' }, { origins: [APP, '*'] }, {}])('credentials with %j stop the start', async (rule) => {
  const start = project.start({ cors: [{ path: '/**', allowCredentials: true, ...rule }] });
  await expect(start).rejects.toThrow(
    "[prewire/invalid-cors] The CORS rule for /** allows credentials from origin '*'",
  );
});

test("credentials that meet '*' only in a merge at run time are a logged 500", async () => {
  const { lines, logger } = recordedLog();
  const answer = await (await serve(project, { cors: RULES, logger }))('GET /api/open', from(OTHER));
  expect([answer.status, corsOf(answer)]).toEqual([500, {}]);
  expect(lines.find(({ err }) => err).err.message).toContain('[prewire/invalid-cors] Api.open');
});

test("under a prefix, rules see the application's own paths, and hold for the user's error handler", async () => {
  const fastify = userServer().setErrorHandler((_error, _request, reply) => reply.code(401).send());
  fastify.addHook('preHandler', async ({ method }) => {
    if (method === 'GET') throw new Error('Sign in.');
  });
  const mounted = await listen(fastify.register(prewire, { app: call.app, prefix: '/v1' }));
  expect(corsOf(await mounted('OPTIONS /v1/api/pets', asking(APP, 'POST')))).toMatchObject(GRANTED);
  const answer = await mounted('GET /v1/api/pets/1', from(APP));
  expect([answer.status, corsOf(answer)]).toEqual([401, GRANTED]);
});

test("a preflight is answered before the user's preHandler hooks can ask for credentials", async () => {
  const { fastify } = await project.start({ cors: RULES });
  fastify.addHook('preHandler', (_request, reply) => void reply.code(401).send());
  const answer = await fastify.inject({ method: 'OPTIONS', url: '/api/pets', ...asking(APP, 'POST') });
  expect([answer.statusCode, corsOf(answer)]).toMatchObject([200, GRANTED]);
});

test.for([
  ['same-origin', 200],
  ['same-site', 403],
  ['cross-site', 403],
  ['none', 403],
])('a post with Origin: null and Sec-Fetch-Site: %s is a %i', async ([site, status]) => {
  const answer = await call('POST /api/pets', { json: {}, ...from('null', { 'sec-fetch-site': site }) });
  expect([answer.status, corsOf(answer)]).toEqual([status, {}]);
});
