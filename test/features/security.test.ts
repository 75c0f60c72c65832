import { request } from 'node:http';
import { describe, expect, test } from 'vitest';
import { buildLibrary } from '../libraries/packages.js';
import { contextOf, reportData } from '../reports/subject.js';
import { build } from '../support/build.js';

const IMPORTS = `
  import { PermitAll, PreAuthorize, RolesAllowed, SecurityContext, UnauthenticatedError } from 'prewire/security';
  import type { Authenticator, Policy, Principal } from 'prewire/security';`;

const project = build(`${IMPORTS}
  import { Cacheable } from 'prewire/cache';
  export interface User extends Principal { id: number }

  @Component @Order(2) export class Tokens implements Authenticator {
    // It depends on a bean that asks for the principal.
    constructor(private readonly notes: Notes) {}
    async authenticate({ request }: Exchange): Promise<User | undefined> {
      const [, name, roles = ''] = /^Bearer (\\w+)(?::(.*))?$/.exec(request.headers.authorization ?? '') ?? [];
      if (name === 'expired') throw new HttpError(401, 'Expired.');
      if (name === 'revoked') throw new UnauthenticatedError();
      if (name === 'down') throw new HttpError(503);
      if (name === 'broken') return { name, roles: 'administrator' } as never;
      return name ? { name, roles: roles.split(','), id: name.length } : undefined;
    }
  }
  @Component @Order(1) @SecurityScheme('session', { type: 'apiKey', in: 'cookie', name: 'session' })
  export class Sessions implements Authenticator {
    authenticate({ request }: Exchange) {
      const name = /^session=(\\w+)$/.exec(request.headers.cookie ?? '')?.[1];
      return name ? { name, roles: [] } : undefined;
    }
    challenge() { return 'Cookie realm="notes"'; }
  }

  @Component export class IsAuthor implements Policy {
    constructor(private readonly notes: Notes) {}
    async allows({ name }: Principal, id: number) { return this.notes.authorOf(id) === name; }
  }
  @Component export class Truthy implements Policy { allows() { return 'yes' as unknown as boolean; } }

  @Service export class Notes {
    loads = 0;
    constructor(private readonly security: SecurityContext) {}
    authorOf(id: number) { return id === 1 ? 'ada' : 'bob'; }
    caller() { return this.security.principal?.name ?? 'nobody'; }
    @PreAuthorize(IsAuthor) async edit(id: number, text: string) { return text + id; }
    @PreAuthorize(Truthy) sloppy() {}
    @RolesAllowed(['admin']) purge() { return 'purged'; }
    @RolesAllowed(['admin']) @Cacheable({ name: 'stats' }) async stats() { return ++this.loads; }
    tidy() { return this.purge(); }
  }

  export abstract class Base { @GetMapping('/inherited') inherited() { return 'inherited'; } }
  @RestController export class Api extends Base {
    constructor(private readonly notes: Notes) { super(); }
    @GetMapping('/me') me(caller: Principal) { return caller.name; }
    @GetMapping('/id') id(user: User) { return user.id; }
    @PostMapping('/notes') add(note: RequestBody<{ text: string }>) { return note.text; }
    @PermitAll @GetMapping('/open') open(caller?: Principal) { return [caller?.name ?? 'nobody', this.notes.caller()]; }
    @PermitAll @GetMapping('/tidy') tidy() { return this.notes.tidy(); }
    @GetMapping('/stats') stats() { return this.notes.stats(); }
    @PreAuthorize(IsAuthor) @PutMapping('/notes/{id}') async put(id: PathVariable<Int>) { return 'put'; }
    @CrossOrigin({ origins: 'https://app.example', allowCredentials: true }) @PostMapping('/trusted') trusted() {}
    @CrossOrigin @PostMapping('/any') any() {}
    @PermitAll @PostMapping('/sign-in') signIn() { throw new UnauthenticatedError('Wrong password.'); }
    @DefaultHandler other() { return 'other'; }
  }
  @RolesAllowed(['admin', 'root']) @RestController('/admin') export class Admin {
    @PostMapping('/users') add(user: RequestBody<{ name: string }>) { return user.name; }
    @PermitAll @GetMapping('/status') status(level: RequestParam<Int>) { return 'up'; }
    @ExceptionHandler(BindingError) @ResponseStatus(422) invalid() { return 'invalid'; }
  }
  @PermitAll @RestController('/shop') export class Shop {
    @GetMapping('/items') items() { return 'items'; }
    @RolesAllowed(['admin']) @GetMapping('/sales') sales() { return 'sales'; }
  }`);

const as = (token) => (token ? { authorization: `Bearer ${token}` } : {});

async function client(options) {
  const app = await project.start(options);
  const send = (method, url, headers = {}, payload = undefined) =>
    app.fastify.inject({ method, url, headers, payload });
  const get = async (url, token) => {
    const { statusCode, body } = await send('GET', url, as(token));
    return statusCode === 200 ? body : statusCode;
  };
  return { app, send, get };
}

test('it builds without a word', () => expect(project.report).toBe(''));

describe('routes', () => {
  test('each needs a principal, unless it permits all', async () => {
    const { get } = await client();
    for (const url of ['/me', '/inherited', '/unmapped', '/shop/sales']) expect(await get(url), url).toBe(401);
    expect([await get('/me', 'ada'), await get('/inherited', 'ada'), await get('/shop/items')]).toEqual([
      'ada',
      'inherited',
      'items',
    ]);
  });

  test('a 401 has a challenge of each authenticator, in order, whoever has refused', async () => {
    const { send } = await client();
    for (const [url, token] of [['/me'], ['/me', '!'], ['/me', 'expired'], ['/me', 'revoked'], ['/tidy']]) {
      const { statusCode, headers } = await send('GET', url, as(token));
      expect([statusCode, headers['www-authenticate']]).toEqual([401, ['Cookie realm="notes"', 'Bearer']]);
    }
    expect((await send('GET', '/me', as('expired'))).json().detail).toBe('Expired.');
  });

  test("a handler's own 401 has a challenge too", async () => {
    const { statusCode, headers } = await (await client()).send('POST', '/sign-in');
    expect([statusCode, headers['www-authenticate']]).toEqual([401, 'Bearer']);
  });

  test('the first authenticator that knows the caller decides', async () => {
    const { send } = await client();
    expect((await send('GET', '/me', { ...as('ada'), cookie: 'session=bob' })).body).toBe('bob');
  });

  test("an authenticator's failure, or a malformed principal, lets nobody in", async () => {
    const { get } = await client();
    expect([await get('/me', 'down'), await get('/shop/sales', 'broken')]).toEqual([503, 500]);
  });

  test.each([
    ['/notes', undefined, 401],
    ['/admin/users', 'ada', 403],
  ])('%s is refused before its body is sent', async (path, token, status) => {
    const url = await (await project.start()).listen({ port: 0, host: '127.0.0.1' });
    const headers = { 'content-type': 'application/json', 'content-length': 99, ...as(token) };
    const outgoing = request(url + path, { method: 'POST', headers }).on('error', () => undefined);
    outgoing.flushHeaders();
    expect((await new Promise((resolve) => outgoing.on('response', resolve))).statusCode).toBe(status);
    outgoing.destroy();
  });

  test('any one of the roles is enough, and the nearer annotation wins', async () => {
    const { get, send } = await client();
    const add = async (token) => (await send('POST', '/admin/users', as(token), { name: 'x' })).statusCode;
    expect([await add('ada:user'), await add('ada:root'), await add('ada:user,admin'), await add('ada:Admin')]).toEqual(
      [403, 200, 200, 403],
    );
    expect([
      await get('/admin/status?level=1'),
      await get('/shop/sales', 'ada'),
      await get('/shop/sales', 'ada:admin'),
    ]).toEqual(['up', 403, 'sales']);
  });

  test("a class's roles leave its exception handlers alone", async () => {
    expect(await (await client()).get('/admin/status?level=x')).toBe(422);
  });

  test('an open route knows a caller with good credentials, and takes any other for anonymous', async () => {
    const { get } = await client();
    expect(await get('/open', 'ada')).toBe('["ada","ada"]');
    for (const token of [undefined, '!', 'expired']) expect(await get('/open', token)).toBe('["nobody","nobody"]');
  });

  test('a subtype comes only from an authenticator that returns it', async () => {
    const { get, send } = await client();
    expect([await get('/id', 'ada'), (await send('GET', '/id', { cookie: 'session=ada' })).statusCode]).toEqual([
      '3',
      403,
    ]);
  });
});

describe('methods', () => {
  const [ada, admin] = [
    { name: 'ada', roles: [] },
    { name: 'root', roles: ['admin'] },
  ];

  test('a role holds through this, and behind an open route', async () => {
    const { get } = await client();
    expect([await get('/tidy'), await get('/tidy', 'ada'), await get('/tidy', 'ada:admin')]).toEqual([
      401,
      403,
      'purged',
    ]);
  });

  test('a policy gets the principal and the arguments', async () => {
    const { send } = await client();
    const put = async (id, token) => (await send('PUT', `/notes/${id}`, as(token))).statusCode;
    expect([await put(1), await put(1, 'ada'), await put(2, 'ada')]).toEqual([401, 200, 403]);
  });

  test('a policy can be overridden', async () => {
    const { send } = await client({ overrides: [{ bean: 'isAuthor', use: { allows: () => true } }] });
    expect((await send('PUT', '/notes/2', as('ada'))).statusCode).toBe(200);
  });

  test('with no principal they refuse, and a job can run as one', async () => {
    const { app } = await client();
    const [notes, security] = [app.get('notes'), app.get('securityContext')];
    expect(() => notes.purge()).toThrow(/runAs/);
    await expect(notes.edit(1, 'a')).rejects.toMatchObject({ name: 'UnauthenticatedError' });
    expect(await security.runAs(ada, () => notes.edit(1, 'a'))).toBe('a1');
    await expect(security.runAs(ada, () => notes.edit(2, 'a'))).rejects.toMatchObject({ name: 'AccessDeniedError' });
    expect(() => security.runAs(admin, () => security.runAs(undefined, () => notes.purge()))).toThrow(/runAs/);
    expect(() => security.runAs(admin, () => notes.sloppy())).toThrow(/not allowed/);
  });

  test('a request does not inherit the principal under which the server began to listen', async () => {
    const { app, get } = await client();
    const security = app.get('securityContext');
    const url = await security.runAs(admin, () => app.listen({ port: 0, host: '127.0.0.1' }));
    expect([(await fetch(`${url}/tidy`)).status, await security.runAs(admin, () => get('/tidy'))]).toEqual([401, 401]);
  });

  test('concurrent requests keep their own principals', async () => {
    const url = await (await project.start()).listen({ port: 0, host: '127.0.0.1' });
    const names = Array.from({ length: 40 }, (_, index) => `user${index}`);
    const seen = await Promise.all(
      names.map(async (name) => (await fetch(`${url}/open`, { headers: as(name) })).json()),
    );
    expect(seen).toEqual(names.map((name) => [name, name]));
  });

  test('a cached result is not served past its check', async () => {
    const { get } = await client();
    expect([await get('/stats', 'ada:admin'), await get('/stats', 'ada'), await get('/stats', 'bob:admin')]).toEqual([
      '1',
      403,
      '1',
    ]);
  });
});

describe("another site's unsafe request", () => {
  const cookie = 'session=ada';
  const evil = { origin: 'https://evil.example', 'sec-fetch-site': 'cross-site' };
  const started = client();

  test.each([
    ['/notes', { cookie, ...evil }, 403],
    ['/notes', { cookie, origin: 'https://blog.localhost', 'sec-fetch-site': 'same-site' }, 403],
    ['/notes', { cookie, origin: 'https://evil.example' }, 403],
    ['/notes', { cookie, origin: 'null' }, 403],
    ['/notes', { cookie, ...evil, ...as('ada') }, 403],
    ['/any', { cookie, ...evil }, 403],
    ['/trusted', { cookie, ...evil }, 403],
    ['/trusted', { cookie, ...evil, origin: 'https://app.example' }, 204],
    ['/notes', { ...as('ada'), ...evil }, 200],
    ['/notes', { cookie }, 200],
    ['/notes', { cookie, origin: 'http://localhost' }, 200],
    ['/notes', { cookie, origin: 'null', 'sec-fetch-site': 'same-origin' }, 200],
  ])('%s with %o is a %d', async (url, headers, status) => {
    expect((await (await started).send('POST', url, headers, { text: 'a' })).statusCode).toBe(status);
  });

  test('a safe one is served', async () => {
    expect((await (await started).send('GET', '/me', { cookie, ...evil })).body).toBe('ada');
  });
});

test("the document has each authenticator's scheme, and each operation's security", () => {
  const { paths, components } = JSON.parse(project.read('prewire/openapi.json'));
  expect(components.securitySchemes).toEqual({
    session: { type: 'apiKey', in: 'cookie', name: 'session' },
    bearer: { type: 'http', scheme: 'bearer' },
  });
  expect(paths['/me'].get.security).toEqual([{ session: [] }, { bearer: [] }]);
  expect(paths['/id'].get.security).toEqual([{ bearer: [] }]);
  expect(paths['/open'].get.security).toEqual([{ session: [] }, { bearer: [] }, {}]);
  expect(paths['/shop/items'].get).not.toHaveProperty('security');
  expect(Object.keys(paths['/shop/sales'].get.responses)).toEqual(expect.arrayContaining(['401', '403']));
  expect(paths['/shop/items'].get.responses).not.toHaveProperty('401');
});

test("a @PermitAll that lifts another class's role or policy is a warning, unless the method says what is meant", () => {
  const { report } = build(`${IMPORTS}
    @Component export class Tokens implements Authenticator { authenticate() { return undefined; } }
    @Component export class Never implements Policy { allows() { return false; } }
    export abstract class Open { @PermitAll @GetMapping() get() {} }
    @RolesAllowed(['a']) export abstract class Closed { @GetMapping() get() {} }
    @PermitAll export abstract class Wide { @GetMapping() get() {} }

    @RolesAllowed(['a']) @RestController('/1') export class Overrides extends Open { override get() {} }
    @PermitAll @RestController('/2') export class Inherits extends Closed {}
    @PreAuthorize(Never) @RestController('/3') export class Both extends Open { @RolesAllowed(['a']) override get() {} }

    @RolesAllowed(['a']) @RestController('/4') export class Opens extends Open { @PermitAll override get() {} }
    @RolesAllowed(['a']) @RestController('/5') export class Closes extends Open { @RolesAllowed(['b']) override get() {} }
    @PermitAll @RestController('/6') export class Restates extends Closed { @PermitAll override get() {} }
    @RolesAllowed(['a']) @RestController('/7') export class Narrows extends Wide {}`);
  expect(report.match(/(?<=warning.*The class that declares )\S+ has @\w+/g), report).toEqual([
    'Overrides.get has @RolesAllowed',
    'Inherits.get has @RolesAllowed',
    'Both.get has @PreAuthorize',
  ]);
});

describe('under profiles', () => {
  const authenticator = `${IMPORTS}
    @Profile('prod') @Component export class Tokens implements Authenticator { authenticate() { return undefined; } }
    @Profile('dev') @Component export class Console {}`;

  test('routes are closed only while an authenticator is active, and the build says so', async () => {
    const conditional = build(
      `${authenticator} @RestController export class Api { @GetMapping('/') all() { return 'all'; } }`,
    );
    expect(conditional.codes).toEqual(['idle-interceptor']);
    const status = async (profiles) => (await (await conditional.start({ profiles })).fastify.inject('/')).statusCode;
    expect([await status(['prod']), await status(['dev'])]).toEqual([401, 200]);
  });

  test('a default authenticator that lets nobody in keeps them closed', async () => {
    const closed = build(`${authenticator} @RestController export class Api { @GetMapping('/') all() {} }
      @Component @ConditionalOnMissingBean export class Nobody implements Authenticator { authenticate() { return undefined; } }`);
    expect(closed.report).toBe('');
    expect((await (await closed.start()).fastify.inject('/')).statusCode).toBe(401);
  });

  test('a role is an error under a profile that has none', () => {
    const { codes, report } = build(`${authenticator} @Service export class Work { @RolesAllowed(['a']) run() {} }`);
    expect(codes).toEqual(['missing-bean']);
    expect(report).toMatch(/error[^]*dev/);
  });
});

describe('beyond the application', () => {
  const tokens = `${IMPORTS}
    @Component export class Tokens implements Authenticator {
      authenticate({ request }: Exchange) {
        const name = request.headers.authorization?.slice(7);
        return name ? { name, roles: [name] } : undefined;
      }
    }`;
  const routes = (name) => `@RestController('/${name}') export class ${name} { @GetMapping() all() { return 'all'; } }`;
  const withChild = `export const start = async (options: ApplicationOptions) =>
    createApplication({ ...options, parent: await createApplication(), parentControllers: true, scan: './child' });`;

  test("a library's routes and a child application's are closed", async () => {
    buildLibrary('plain', { 'index.ts': routes('Library') }).link();
    const family = build(
      {
        'main.ts': withChild,
        'parent.ts': tokens,
        'child/api.ts': `${IMPORTS} ${routes('Child')} @RolesAllowed(['admin']) ${routes('Admin')} @PermitAll ${routes('Open')}`,
      },
      { entry: { libraries: ['plain'] } },
    );
    expect(family.report).toBe('');
    const { fastify } = await family.start();
    const statuses = (token) =>
      Promise.all(
        ['/Library', '/Child', '/Admin', '/Open'].map(
          async (url) => (await fastify.inject({ url, headers: as(token) })).statusCode,
        ),
      );
    expect(await statuses()).toEqual([401, 401, 401, 200]);
    expect(await statuses('ada')).toEqual([200, 200, 403, 200]);
    expect(await statuses('admin')).toEqual([200, 200, 200, 200]);
  });

  test("a library's authenticator closes an application that never mentions security", async () => {
    const library = buildLibrary('gate', { 'index.ts': tokens }).link();
    const application = build(routes('Own'), { entry: { libraries: ['gate'] } });
    expect(library.report + application.report).toBe('');
    expect((await (await application.start()).fastify.inject('/Own')).statusCode).toBe(401);
  });

  test('an authenticator or a store that only a child has is an error', () => {
    const store = `import { RedisRateLimitStore } from 'prewire/security';
      @Configuration export class Limits { @Bean store() { return new RedisRateLimitStore(null as never); } }`;
    const { report } = build({
      'main.ts': withChild,
      'child/api.ts': tokens + routes('Child'),
      'child/store.ts': store,
    });
    expect(report.match(/(?<=error.*\] )\S+(?= is in a child)/g)).toEqual(['Tokens', 'Limits.store']);
  });

  test("an authenticator that every 'scan' leaves out is a warning", () => {
    const main = `export const start = () => createApplication({ scan: './web' });`;
    const { codes, report } = build({ 'main.ts': main, 'web/api.ts': routes('Api'), 'tokens.ts': tokens });
    expect(codes).toEqual(['idle-extension']);
    expect(report).toContain('Tokens is in no application');
  });

  test('so is an object that is not declared to be one', () => {
    const { codes, report } = build(`${IMPORTS} ${routes('Api')}
      export const loose: Authenticator = { authenticate: () => undefined };
      export const other = { authenticate: (password: string) => password.length };
      @Configuration export class Security {
        @Bean tokens() { return { authenticate() { return undefined; } } satisfies Authenticator; }
      }`);
    expect(codes, report).toEqual(['idle-extension', 'idle-extension']);
    expect(report).toContain('This object is not a bean of type Authenticator');
  });
});

test('the report says who may call each route, and takes an open one for unguarded', () => {
  const { listRoutes, listUnguarded } = reportData('routes');
  const context = contextOf(project);
  const access = Object.fromEntries(listRoutes(context).map(({ handler, access }) => [handler, access.join(', ')]));
  expect(access).toMatchObject({
    'Api.me': 'signed in',
    'Api.put': 'signed in, policy IsAuthor',
    'Admin.add': 'signed in, role admin or root',
    'Admin.status': 'anyone',
  });
  const open = Object.keys(access).filter((handler) => access[handler] === 'anyone');
  expect(listUnguarded(context, []).map(({ handler }) => handler)).toEqual(open);
});
