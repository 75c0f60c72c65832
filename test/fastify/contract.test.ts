// What the files of integration/adapters/fastify/patches/ rely on, checked on the lowest supported Fastify and the newest.
// Each test is named after its patch, and each assumption has a message that says what Fastify has changed.
import dns from 'node:dns';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import ts from 'typescript';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { build, load } from '../support/build.js';
import { ROOT } from '../support/project.js';
import { listen, prewire } from './servers.js';

const patch = (name) => load(`prewire/internal/fastify/patches/${name}`);
const versionOf = (name) => load(`${name}/package.json`).version;
const FASTIFIES = ['fastify-lowest', 'fastify'].map((name) => ({ name, version: versionOf(name) }));

const MULTIPART = { 'content-type': 'multipart/form-data; boundary=b' };
const formOf = (value) => `--b\r\ncontent-disposition: form-data; name="name"\r\n\r\n${value}\r\n--b--\r\n`;

test('the lowest Fastify here is the lowest that package.json allows', () => {
  expect(load('prewire/package.json').peerDependencies.fastify).toBe(`^${versionOf('fastify-lowest')}`);
});

test('each patch states its reason and what it relies on, and has a test here', () => {
  const folder = join(ROOT, 'integration/adapters/fastify/patches');
  const tests = readFileSync(import.meta.filename, 'utf8');
  for (const name of readdirSync(folder)) {
    expect(readFileSync(join(folder, name), 'utf8'), name).toMatch(/Reason: [^]+Relies on: /);
    expect(new RegExp(`\\(['"]${name.replace('.ts', '')}: `).test(tests), `${name} has no contract test`).toBe(true);
  }
});

let project;
beforeAll(() => {
  project = build(`
    @RestController
    export class Pets {
      @GetMapping('/pets/{id}') find({ request }: Exchange) { return request.routeOptions.url ?? ''; }
      @PostMapping('/pets') add(pet: RequestBody<{ name: string }>) { return pet; }
    }`);
});

describe.each(FASTIFIES)('Fastify $version', ({ name, version }) => {
  const changed = (what) => `Fastify ${version} breaks an assumption of this patch: ${what}`;

  function server(options = {}) {
    const fastify = load(name)(options);
    onTestFinished(() => fastify.close());
    return fastify;
  }

  test.each([
    ['ready', (fastify) => fastify.ready()],
    ['listen', (fastify) => fastify.listen({ port: 0, host: '127.0.0.1' })],
    [
      'listen with a callback',
      (fastify) => new Promise((done) => fastify.listen({ port: 0, host: '127.0.0.1' }, done)),
    ],
    ['inject', (fastify) => fastify.inject('/')],
    ['inject with a callback', (fastify) => new Promise((done) => fastify.inject('/', done))],
  ])('before-ready: a plugin is registered last, and once, by %s', async (_how, start) => {
    const fastify = server();
    const loaded = [];
    patch('before-ready').beforeReady(fastify, () => fastify.register(async () => void loaded.push('last')));
    fastify.register(async () => void loaded.push("the user's"));
    await start(fastify);
    expect(loaded, changed('starting must call fastify.ready before plugins load')).toEqual(["the user's", 'last']);
    await fastify.ready();
    expect(loaded).toHaveLength(2);
  });

  test('root-prefix: routes and plugins move, and the not-found handler gets every path', async () => {
    const fastify = server();
    patch('root-prefix').setRootPrefix(fastify, '/shop');
    fastify.setNotFoundHandler(() => 'none');
    fastify.get('/own', () => 'own');
    fastify.register(async (scope) => scope.get('/route', () => 'plugin'), { prefix: '/plugin' });
    const bodies = (...urls) => Promise.all(urls.map(async (url) => (await fastify.inject(url)).body));
    expect(await bodies('/shop/own', '/shop/plugin/route'), changed('the prefix is elsewhere')).toEqual([
      'own',
      'plugin',
    ]);
    expect(await bodies('/own', '/shop/other'), changed('the prefix is read later')).toEqual(['none', 'none']);
  });

  test("not-found-handler: it is set unless the user's is there", async () => {
    const { setNotFoundHandlerUnlessSet } = patch('not-found-handler');
    async function answerOn(fastify) {
      let wasSet;
      await fastify.register(async (scope) => {
        const set = () => (wasSet = setNotFoundHandlerUnlessSet(scope, (_request, reply) => reply.send('ours')));
        expect(set, changed('the error for a second handler must say "already set"')).not.toThrow();
      });
      return [wasSet, (await fastify.inject('/none')).body];
    }
    expect(await answerOn(server()), changed('a plugin with no prefix must be able to set it')).toEqual([true, 'ours']);
    const withOwn = server().setNotFoundHandler((_request, reply) => reply.send('theirs'));
    expect(await answerOn(withOwn), changed('a second handler must be refused at once')).toEqual([false, 'theirs']);
  });

  test("route-options: they are overridden within one context, also for the server's hooks", async () => {
    const fastify = server();
    const seen = [];
    fastify.addHook('onRequest', async ({ routeOptions }) => void seen.push(routeOptions.url));
    fastify.register(async (scope) => {
      const override = () =>
        patch('route-options').overrideRouteOptions(scope, (_request, options) => ({ url: `was ${options?.url}` }));
      expect(override, changed('a decorator must be allowed to shadow routeOptions')).not.toThrow();
      scope.get('/in/*', () => '');
    });
    fastify.get('/out', () => '');
    for (const url of ['/in/a', '/out']) await fastify.inject(url);
    expect(seen, changed("routeOptions must be a getter on the request's prototypes")).toEqual(['was /in/*', '/out']);
  });

  test('header-schema: names in any case are checked, though the validator is loaded lazily', async () => {
    const headers = { type: 'object', required: ['X-Key'], properties: { 'X-Key': { type: 'string', minLength: 3 } } };
    const given = [];
    const buildValidator = () => (route) => (given.push(route), () => true);
    await server({ schemaController: { compilersFactory: { buildValidator } } })
      .post('/', { schema: { headers } }, () => '')
      .ready();
    expect(given, changed('a custom compiler must get the schema unchanged, and its httpPart')).toMatchObject([
      { httpPart: 'headers', schema: headers },
    ]);

    const { lazyCompilers } = load('prewire/internal/fastify/lazy-compilers');
    const fastify = server({ schemaController: { compilersFactory: lazyCompilers } });
    fastify.addSchema({ $id: 'shared', ...headers });
    fastify.addSchema({ $id: 'https://pets.test/key', type: 'string', minLength: 3 });
    const schemas = {
      '/inline': headers,
      '/shared': fastify.getSchema('shared'),
      '/relative': { ...headers, $id: 'https://pets.test/headers', properties: { 'X-Key': { $ref: 'key' } } },
    };
    for (const [url, schema] of Object.entries(schemas)) fastify.get(url, { schema: { headers: schema } }, () => '');
    for (const url of Object.keys(schemas)) {
      const statusFor = async (key) => (await fastify.inject({ url, headers: { 'x-key': key } })).statusCode;
      expect([await statusFor('abc'), await statusFor('a')], url).toEqual([200, 400]);
    }
  });

  test('handler-timeout: a request with a body times out as one without does, if there is such an option', async () => {
    const fastify = server({ handlerTimeout: 20 });
    const hasOption = readFileSync(load.resolve(`${name}/fastify.d.ts`), 'utf8').includes('handlerTimeout');
    expect(fastify.initialConfig.handlerTimeout, changed('initialConfig must have the option')).toBe(
      hasOption ? 20 : undefined,
    );
    const slow = () => sleep(300, 'late');
    fastify.route({ method: ['GET', 'POST'], url: '/plain', handler: slow });
    fastify.register(async (scope) => {
      const exchanges = new WeakMap();
      scope.addHook('onRequest', async (request, reply) => {
        exchanges.set(request, { reply, definition: { body: true } });
      });
      patch('handler-timeout').keepHandlerTimeout(scope, (request) => exchanges.get(request));
      scope.post('/patched', slow);
    });
    const call = await listen(fastify);
    async function outcomeOf(line) {
      const body = line.startsWith('POST') ? { headers: { 'content-type': 'text/plain' }, body: 'x' } : {};
      const { status, text } = await call(line, body);
      return status === 200 ? text : `${status} ${JSON.parse(text).code}`;
    }
    const [own, plain, patched] = await Promise.all(['GET /plain', 'POST /plain', 'POST /patched'].map(outcomeOf));
    expect(own, changed('its own timeout must keep its status and code')).toBe(
      hasOption ? '503 FST_ERR_HANDLER_TIMEOUT' : 'late',
    );
    expect(plain, changed('it now times out requests with a body itself, so the patch can go')).toBe('late');
    expect(patched).toBe(own);
  });

  test('secondary-servers: those for the further addresses of localhost are found', async () => {
    // Not every machine has IPv6, so localhost gets a second loopback address of IPv4.
    const addresses = ['127.0.0.1', '127.0.0.2'].map((address) => ({ address, family: 4 }));
    const lookup = vi.spyOn(dns, 'lookup').mockImplementation((host, ...rest) => {
      const found = host === 'localhost' ? addresses : [{ address: host, family: 4 }];
      process.nextTick(rest.at(-1), null, ...(rest[0].all ? [found] : [found[0].address, 4]));
    });
    onTestFinished(() => lookup.mockRestore());
    const fastify = server();
    const found = new Promise((resolve) =>
      fastify.addHook('onListen', async () => resolve(patch('secondary-servers').secondaryServersOf(fastify))),
    );
    await fastify.listen({ port: 0, host: 'localhost' });
    expect(fastify.addresses()).toHaveLength(2);
    expect(
      (await found).map((one) => one.address().address),
      changed('they must be listed under the symbol fastify.serverBindings'),
    ).toEqual(['127.0.0.2']);
  });

  test('open-responses: a socket shows its response, and closing asks before it drops idle connections', async () => {
    const { postponeClosingIdle, responseOn } = patch('open-responses');
    const fastify = server().get('/', (request, reply) => String(responseOn(request.raw.socket) === reply.raw));
    const closeIdle = vi.spyOn(fastify.server, 'closeIdleConnections');
    const isFlushing = vi.fn(() => true);
    postponeClosingIdle(fastify.server, isFlushing);
    const call = await listen(fastify);
    expect((await call('GET /')).text, `Node ${process.version} no longer sets socket._httpMessage`).toBe('true');
    await fastify.close();
    expect(isFlushing, changed('closing must call closeIdleConnections through the server')).toHaveBeenCalled();
    expect(closeIdle).not.toHaveBeenCalled();
  });

  test("multipart-parts: the plugin's hook gets the replayed parts, parsed from another stream", async () => {
    const fastify = server().register(load('@fastify/multipart'), { attachFieldsToBody: 'keyValues' });
    fastify.addHook('preParsing', async (request) => {
      const parse = patch('multipart-parts').takeOverParts(request, () =>
        parse(Readable.from([Buffer.from(formOf('replayed'))]), {}),
      );
    });
    fastify.post('/', (request) => request.body);
    const response = await fastify.inject({ method: 'POST', url: '/', headers: MULTIPART, body: formOf('sent') });
    expect(response.json(), '@fastify/multipart must call request.parts, and parse this.raw there').toEqual({
      name: 'replayed',
    });
  });

  test('lazy-requires: Fastify requires each module, and only reads its properties', () => {
    const { FASTIFY_MODULE, SELDOM_USED } = patch('lazy-requires');
    const root = dirname(load.resolve(name));
    const paths = readdirSync(join(root, 'lib'), { recursive: true }).map((path) => join('lib', path));
    const required = new Set();
    for (const path of paths.filter((one) => FASTIFY_MODULE.test(sep + join('fastify', one)))) {
      const file = ts.createSourceFile(path, readFileSync(join(root, path), 'utf8'), ts.ScriptTarget.Latest, true);
      const nodes = [file];
      for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
      for (const call of nodes.filter((node) => ts.isCallExpression(node) && node.expression.text === 'require')) {
        const specifier = call.arguments[0].text;
        if (!SELDOM_USED.test(specifier)) continue;
        required.add(specifier);
        const variable = call.parent.name;
        expect(variable?.text, changed(`${path} must keep ${specifier} in a plain variable`)).toBeDefined();
        const otherUses = nodes
          .filter((node) => ts.isIdentifier(node) && node.text === variable.text && node.parent.name !== node)
          .filter(({ parent }) => !ts.isPropertyAccessExpression(parent))
          .map(({ parent }) => parent.getText());
        expect(otherUses, changed(`${path} must only read properties of ${specifier}`)).toEqual([]);
      }
    }
    expect([...required].sort(), changed('lib/ must require all of these, or the list is out of date')).toEqual([
      '@fastify/proxy-addr',
      'node:http2',
      'node:https',
      'semver',
    ]);
  });

  test("the runtime's overrides of reply.send and request.body take effect", async () => {
    const fastify = server();
    fastify.addHook('preParsing', async (request, reply) => {
      const send = reply.send.bind(reply);
      reply.send = (payload) => send(`guarded ${payload}`);
      let body;
      Object.defineProperty(request, 'body', { get: () => `previewed ${body}`, set: (value) => (body = value) });
    });
    fastify.post('/', async (request) => request.body);
    const { body } = await fastify.inject({
      method: 'POST',
      url: '/',
      headers: { 'content-type': 'text/plain' },
      body: 'text',
    });
    expect(body, changed('it must call send through the reply, and assign request.body')).toBe(
      'guarded previewed text',
    );
  });

  test('the defaults by which Prewire tells that the user has set nothing', async () => {
    const fastify = server();
    expect(fastify.log.level, changed('a missing logger must have no level')).toBeUndefined();
    expect(fastify.initialConfig.bodyLimit, changed('the default bodyLimit must stay')).toBe(
      load('prewire/internal/web/body').DATA_LIMIT,
    );
    const { errorHandler } = fastify;
    const isDefault = [];
    const ask = async (scope) => void isDefault.push(scope.errorHandler === errorHandler);
    await fastify.register(ask);
    await fastify.setErrorHandler(() => undefined).register(ask);
    expect(isDefault, changed('errorHandler must be the handler that is in force')).toEqual([true, false]);
  });

  test.each([
    ['', {}],
    ['/api', { prefix: '/api' }],
    ['/api', { prefix: '/api/' }],
  ])('an application and its native routes are served at "%s" with %j', async (base, options) => {
    const app = await project.start({ health: { live: '/' }, openapi: true });
    const fastify = server().register(prewire, { app, ...options });
    const hooked = [];
    fastify.addHook('onRequest', async ({ url }) => void hooked.push(url));
    const call = await listen(fastify);
    expect((await call(`GET ${base}/pets/1`)).text).toBe(`${base}/pets/{id}`);
    const json = { headers: { 'content-type': 'application/json' }, body: '{"name":"Rex"}' };
    expect((await call(`POST ${base}/pets`, json)).json).toEqual({ name: 'Rex' });
    expect((await call(`GET ${base}/`)).json).toEqual({ status: 'UP', checks: {} });
    expect((await call(`GET ${base}/openapi.json`)).json.paths).toHaveProperty(['/pets']);
    expect(hooked).toHaveLength(4);
    expect((await call('GET /api')).status).toBe(404);
  });
});
