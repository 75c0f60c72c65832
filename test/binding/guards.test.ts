// A guard sees in `request.body` what the handler will get, whatever the format.
import formbody from '@fastify/formbody';
import multipartPlugin from '@fastify/multipart';
import fc from 'fast-check';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const FORM = 'application/x-www-form-urlencoded';

const project = build(`
  export class Team { constructor(readonly name: string) {} toString() { return this.name; } }
  @Component export class Teams implements Converter<Team> { convert(text: string) { return new Team(text); } }
  export interface User {
    role?: 'admin' | 'member';
    admin?: boolean;
    level?: Int;
    id?: bigint;
    since?: Date;
    team?: Team;
    tags?: Set<string>;
    groups?: Int[];
    rights?: Map<string, boolean>;
    boss?: { admin?: boolean };
  }

  @MessageConverter('text/x-pairs') export class Pairs implements MessageConverter<User> {
    reads = 0;
    read(text: string) { this.reads++; return Object.fromEntries(new URLSearchParams(text)); }
  }
  @MessageConverter('text/x-late') export class Late implements MessageConverter<User> {
    async read(text: string) {
      await new Promise(setImmediate);
      if (text === 'bad') throw new Error('hunter2');
      return Object.fromEntries(new URLSearchParams(text));
    }
  }

  @Interceptor({ exclude: ['/resolved', '/seen/**'] }) export class Guard implements HandlerInterceptor {
    check: (exchange: Exchange) => boolean | Promise<boolean> = () => true;
    preHandle(exchange: Exchange) { return this.check(exchange); }
  }
  const tokenOf = ({ body }: Exchange['request']) => (body as { _csrf?: string })._csrf;
  @Component @Scope('request') export class Token {
    readonly value: string | undefined;
    constructor({ request }: Exchange) { this.value = tokenOf(request); }
  }
  @Interceptor({ include: '/seen/**' }) export class Csrf implements HandlerInterceptor {
    calls = 0;
    constructor(private readonly token: Provider<Token>) {}
    preHandle({ reply }: Exchange) { this.calls++; return this.token.get().value === 't' || !reply.code(400).send('no token'); }
  }
  export interface Claim { role: unknown }
  @Component export class Claims implements ArgumentResolver<Claim> {
    resolve({ request }: Exchange) { return { role: (request.body as User).role }; }
  }

  @RestController export class Users {
    got: unknown[] = [];
    @PostMapping('/users') add(user: RequestBody<User & { photo?: File }>) { this.got.push(user); }
    @PostMapping('/seen/users') seen(user: RequestBody<User & { photo?: File }>) {}
    @PostMapping('/echo') echo(user: RequestBody<User & { photo?: File }>, { request }: Exchange) { return request.body; }
    @PostMapping('/coerced') coerced(body: RequestBody<{
      /** @coerce */
      admin?: boolean;
    }>) { this.got.push(body); }
    @PostMapping('/owned') owned(note: RequestBody<{ owner: string; admin?: boolean }>) { this.got.push(note); }
    @PostMapping('/resolved') resolved(claim: Claim, user: RequestBody<User & { photo?: File }>) { return claim; }
    @PostMapping('/unbound') unbound({ request }: Exchange) { return String(Buffer.isBuffer(request.body)); }
  }`);

async function asUpload(text) {
  const data = new FormData();
  for (const [name, value] of new URLSearchParams(text)) data.append(name, value);
  const response = new Response(data);
  const headers = { 'content-type': response.headers.get('content-type') };
  return { body: Buffer.from(await response.arrayBuffer()), headers };
}

const as = (type) => async (body) => ({ body, headers: { 'content-type': type } });
const FORMATS = {
  form: as(FORM),
  upload: asUpload,
  converter: as('text/x-pairs'),
  'async converter': as('text/x-late'),
};

let call;
let guard;
let got;
beforeAll(async () => {
  call = await serve(project);
  guard = call.app.get('guard');
  got = call.app.get('users').got;
});
beforeEach(() => {
  got.length = 0;
  guard.check = () => true;
});

/** What the guard sees of a request. */
async function seen(request, server = call) {
  let body;
  server.app.get('guard').check = (exchange) => ((body = exchange.request.body), true);
  await server('POST /users', request);
  return body;
}

describe.for(Object.keys(FORMATS))('from a %s', (format) => {
  const post = async (text, path = '/users', server = call) => server(`POST ${path}`, await FORMATS[format](text));

  test('the first request already meets a guard that was written for JSON', async () => {
    const fresh = await serve(project);
    fresh.app.get('guard').check = ({ request }) => request.body?.role !== 'admin';
    expect((await post('role=admin', '/users', fresh)).status).toBe(403);
    expect((await post('role=member', '/users', fresh)).status).toBe(204);
    expect(fresh.app.get('users').got).toEqual([{ role: 'member' }]);
  });

  test.for([
    ['role=admin', 401],
    ['role=member', 204],
  ])('so does %s with a guard that awaits, and catches everything', async ([text, status]) => {
    const fresh = await serve(project);
    fresh.app.get('guard').check = async ({ request, reply }) => {
      try {
        await new Promise(setImmediate);
        if (request.body.role === 'admin') throw new Error('Refused.');
        return true;
      } catch {
        reply.code(401);
        return false;
      }
    };
    expect((await post(text, '/users', fresh)).status).toBe(status);
  });

  test('values are as JSON would spell them, beside those that no handler declares', async () => {
    const text = 'role=+admin&admin=on&level=007&id=016&since=2020-01-02T00:00:00Z&team=red&tags=a&groups=1,2&_csrf=t';
    expect(await seen(await FORMATS[format](text))).toEqual({
      ...{ role: 'admin', admin: true, level: 7, id: '16', since: '2020-01-02T00:00:00Z' },
      ...{ team: 'red', tags: ['a'], groups: [1, 2], _csrf: 't' },
    });
    expect(got[0]).not.toHaveProperty('_csrf');
  });

  test("the handler gets the guard's changes", async () => {
    guard.check = ({ request: { body } }) => delete body.role && Boolean(body.groups.push(3));
    await post('role=admin&groups=1&level=2');
    guard.check = ({ request }) => Boolean((request.body = { ...request.body, level: 3 }));
    await post('level=9&admin=0');
    expect(got).toEqual([
      { groups: [1, 3], level: 2 },
      { admin: false, level: 3 },
    ]);
  });

  test('a guard that the build sees look is called once, with the body', async () => {
    const fresh = await serve(project);
    expect((await post('_csrf=t', '/seen/users', fresh)).status).toBe(204);
    expect((await post('_csrf=x', '/seen/users', fresh)).text).toBe('no token');
    expect(fresh.app.get('csrf').calls).toBe(2);
  });

  test('work that a guard does not await may look too', async () => {
    const fresh = await serve(project);
    const audits = [];
    const audit = async ({ request }) => request.body?.role;
    fresh.app.get('guard').check = (exchange) => Boolean(audits.push(audit(exchange)));
    expect((await post('role=admin', '/users', fresh)).status).toBe(204);
    expect((await Promise.all(audits)).at(-1)).toBe('admin');
  });

  test('a change within a nested object counts too', async () => {
    guard.check = ({ request: { body } }) => !body.boss || !(body.boss.admin = false);
    await post('boss.admin=on&level=1');
    expect(got).toEqual([{ level: 1, ...(!format.includes('converter') && { boss: { admin: false } }) }]);
  });

  test('a guard may replace it unseen', async () => {
    guard.check = ({ request }) => Boolean((request.body = { level: 1 }));
    await post('role=admin');
    expect(got).toEqual([{ level: 1 }]);
  });

  test('a resolver sees it too', async () => {
    expect((await post('role=admin', '/resolved')).json).toEqual({ role: 'admin' });
  });

  test('a faulty body is refused after the guard, with each fault once', async () => {
    expect(await seen(await FORMATS[format]('level=x&admin=1'))).toEqual({ level: 'x', admin: true });
    expect((await post('level=x')).json.errors).toEqual([{ in: 'body', path: 'level', message: 'must be an integer' }]);
  });
});

test.for(['form', 'upload'])(
  'however a %s spells them, the guard sees the values that the handler gets',
  async (format) => {
    const names = [
      'admin',
      'admin[]',
      'admin[0]',
      'boss.admin',
      'boss[admin]',
      'boss',
      'rights.x',
      'rights[x]',
      'groups',
      'groups[]',
      'groups[3]',
      'role',
      'role[]',
    ];
    const values = ['1', '0', 'on', 'TRUE', '', '1,2', 'admin', ' admin', '{"admin":true}', '[1]'];
    const pairs = fc.array(fc.tuple(fc.constantFrom(...names), fc.constantFrom(...values)), {
      minLength: 1,
      maxLength: 3,
    });
    let accepted = 0;
    for (const fields of fc.sample(pairs, { seed: 1, numRuns: 200 })) {
      got.length = 0;
      const body = await seen(await FORMATS[format](String(new URLSearchParams(fields))));
      if (got.length === 0) continue;
      const json = JSON.stringify(got[0], (_, value) => (value instanceof Map ? Object.fromEntries(value) : value));
      expect(body, JSON.stringify(fields)).toMatchObject(JSON.parse(json));
      accepted++;
    }
    expect(accepted).toBeGreaterThan(20);
  },
);

test('a guard may supply a required field, in JSON too', async () => {
  guard.check = ({ request }) => Boolean((request.body = { ...request.body, owner: 'ann' }));
  await call('POST /owned', await FORMATS.form('admin=on'));
  await call('POST /owned', { json: { owner: 'bob' } });
  expect(got).toEqual([{ owner: 'ann', admin: true }, { owner: 'ann' }]);
});

test('the handler finds an upload there too, and a guard an empty form', async () => {
  expect((await call('POST /echo', await asUpload('admin=on'))).json).toEqual({ admin: true });
  expect(await seen(await FORMATS.form(''))).toEqual({});
});

test('JSON under @coerce is shown as it is coerced', async () => {
  guard.check = ({ request }) => request.body.admin !== true;
  expect((await call('POST /coerced', { json: { admin: 'on' } })).status).toBe(403);
  await call('POST /coerced', { json: { admin: 'off' } });
  expect(got).toEqual([{ admin: false }]);
});

test('a form that cannot be read is shown as empty, and refused', async () => {
  expect(await seen(await FORMATS.form('role=%ff'))).toEqual({});
  expect(got).toEqual([]);
});

test('a converter reads once, whether or not a guard looks', async () => {
  const pairs = call.app.get('pairs');
  pairs.reads = 0;
  await call('POST /users', await FORMATS.converter('level=1'));
  await seen(await FORMATS.converter('level=2'));
  expect([pairs.reads, got]).toEqual([2, [{ level: 1 }, { level: 2 }]]);
});

test('what an async converter rejects with is a 400', async () => {
  expect((await call('POST /users', await FORMATS['async converter']('bad'))).json.detail).toBe(
    'The body is not valid text/x-late.',
  );
});

test('the bytes stay in rawBody, and in request.body where no parameter takes data', async () => {
  guard.check = ({ rawBody, request }) => [rawBody, request.body].every((body) => body.toString() === 'level=007');
  expect((await call('POST /users', await FORMATS.form('level=007'))).status).toBe(204);
  expect((await call('POST /unbound', await FORMATS.form('level=007'))).text).toBe('true');
});

test("Fastify's hooks see a form", async () => {
  const inHook = [];
  const hooked = await serve(project, {
    prepare: (fastify) => fastify.addHook('preHandler', async ({ body }) => void inHook.push(body)),
  });
  await hooked('POST /users', await FORMATS.form('admin=on'));
  expect(inHook).toEqual([{ admin: true }]);
});

test('a form that @fastify/formbody has parsed is read and shown like any other', async () => {
  const parsed = await serve(project, { prepare: (fastify) => fastify.register(formbody) });
  const expected = { admin: true, boss: { admin: true } };
  expect(await seen(await FORMATS.form('admin=0&admin=1&boss.admin=on'), parsed)).toEqual(expected);
  await parsed('POST /users', { body: '', headers: { 'content-type': FORM, 'transfer-encoding': 'chunked' } });
  expect(parsed.app.get('users').got).toEqual([expected, {}]);
});

test("a hook's default for a missing body does not hide an upload", async () => {
  const prepare = (fastify) => fastify.addHook('preHandler', async (request) => void (request.body ??= {}));
  expect(await seen(await asUpload('admin=on'), await serve(project, { prepare }))).toEqual({ admin: true });
});

test.for([true, 'keyValues'])('so is an upload under attachFieldsToBody: %s', async (attachFieldsToBody) => {
  const prepare = (fastify) => fastify.register(multipartPlugin, { attachFieldsToBody });
  const attached = await serve(project, { prepare });
  expect(await seen(await asUpload('admin=on'), attached)).toEqual({ admin: true });
  attached.app.get('guard').check = ({ request }) => delete request.body.role;
  await attached('POST /users', await asUpload('role=admin'));
  expect(attached.app.get('users').got).toEqual([{ admin: true }, {}]);
});
