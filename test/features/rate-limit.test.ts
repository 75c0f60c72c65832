import rateLimit from '@fastify/rate-limit';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { contextOf, reportData } from '../reports/subject.js';
import { gate } from '../support/async.js';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const open = build(`
  import { RateLimit } from 'prewire/security';
  @RateLimit({ max: 2, window: '1h' }) @RestController export class Api {
    @GetMapping(['/a', '/a/{id}']) a() { return 'a'; }
    @PostMapping('/b') b(note: RequestBody<{ text: string }>) { return 'b'; }
    @RateLimit({ max: 1, window: '1h', by: 'principal' }) @GetMapping('/c') c() { return 'c'; }
  }
  @RestController export class Free { @GetMapping('/free') free() { return 'free'; } }`);

const closed = build(`
  import { PermitAll, RateLimit, RolesAllowed, type Authenticator } from 'prewire/security';
  @Component export class Tokens implements Authenticator {
    asked = 0;
    hold: (token: string) => unknown = () => undefined;
    async authenticate({ request }: Exchange) {
      const token = request.headers.authorization ?? '';
      this.asked++;
      await this.hold(token);
      if (/^\\d+$/.test(token)) throw new HttpError(Number(token));
      return ['ada', 'bob'].includes(token) ? { name: token, roles: [] } : undefined;
    }
  }
  @Component export class Keys implements Authenticator {
    authenticate({ request }: Exchange) { return request.headers.authorization === 'key' ? { name: 'ada', roles: [] } : undefined; }
  }
  @RestController export class Api {
    @RateLimit({ max: 2, window: '1h' }) @GetMapping('/address') address() { return 'ok'; }
    @RateLimit({ max: 2, window: '1h', by: 'principal' }) @RequestMapping('/principal') principal() { return 'ok'; }
    @RateLimit({ max: 2, window: '1h', by: 'principal' }) @RolesAllowed(['admin']) @GetMapping('/admin') admin() { return 'ok'; }
    @RateLimit({ max: 2, window: '1h', by: 'principal' }) @PermitAll @GetMapping('/open') open() { return 'ok'; }
  }`);

async function client(project, options = {}) {
  const app = await project.start(options);
  const send = (url, authorization = '', remoteAddress = '192.0.2.1', headers = {}) =>
    app.fastify.inject({ url, remoteAddress, headers: { authorization, ...headers } });
  async function statuses(...requests) {
    const seen = [];
    for (const request of requests) seen.push((await send(...request)).statusCode);
    return seen;
  }
  return { app, send, statuses };
}

test('it builds without a word', () => expect(open.report + closed.report).toBe(''));

describe('with no authenticator', () => {
  test('each handler counts each address, over all its paths, until the window is over', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const { send, statuses } = await client(open);
    expect(await statuses(['/a'], ['/a/1'], ['/a/2'], ['/a', '', '192.0.2.2'], ['/free'])).toEqual([
      200, 200, 429, 200, 200,
    ]);
    expect(await statuses(['/c'], ['/c'])).toEqual([200, 429]);
    vi.advanceTimersByTime(3_000_000);
    const refused = await send('/a');
    expect([refused.headers['retry-after'], refused.json().status]).toEqual(['600', 429]);
    vi.advanceTimersByTime(600_000);
    expect(await statuses(['/a'])).toEqual([200]);
  });

  test('of requests that arrive together, no more than the limit pass', async () => {
    const { send } = await client(open);
    const answers = await Promise.all(Array.from({ length: 20 }, () => send('/a')));
    expect(answers.filter(({ statusCode }) => statusCode === 200)).toHaveLength(2);
  });

  test('an IPv6 network is one address, and a forwarded one counts only behind a trusted proxy', async () => {
    const from = (address, forwarded = '') => ['/c', '', address, { 'x-forwarded-for': forwarded }];
    const direct = await client(open);
    expect(await direct.statuses(from('2001:db8::1'), from('2001:db8::2'), from('2001:db8:1::1'))).toEqual([
      200, 429, 200,
    ]);
    const forwarded = [from('192.0.2.1', '192.0.2.7'), from('192.0.2.1', '192.0.2.8')];
    expect(await direct.statuses(...forwarded)).toEqual([200, 429]);
    const proxied = await client(open, { fastify: { trustProxy: '192.0.2.1' } });
    expect(await proxied.statuses(...forwarded)).toEqual([200, 200]);
  });

  test('bad bodies count, and the refusal comes before the body', async () => {
    const call = await serve(open);
    for (const json of [{}, []]) expect((await call('POST /b', { json })).status).toBe(400);
    const headers = { 'content-type': 'application/json', 'content-length': 99 };
    expect((await call('POST /b', { headers, body: '{' })).status).toBe(429);
  });

  test("the user's own registration of the plugin neither loosens it nor is loosened", async () => {
    const { app, statuses } = await client(open);
    await app.fastify.register(rateLimit, { max: 2, allowList: ['192.0.2.1'] });
    expect(await statuses(['/c'], ['/c'])).toEqual([200, 429]);
    const other = (url) => [url, '', '192.0.2.2'];
    expect(await statuses(other('/c'), other('/free'), other('/free'))).toEqual([200, 200, 429]);
  });

  test('the document has the 429, and the report takes the route for unguarded', () => {
    const { paths } = JSON.parse(open.read('prewire/openapi.json'));
    expect(paths['/c'].get.responses).toHaveProperty('429');
    expect(paths['/free'].get.responses).not.toHaveProperty('429');
    expect(
      reportData('routes')
        .listUnguarded(contextOf(open), [])
        .map(({ handler }) => handler),
    ).toContain('Api.c');
  });
});

describe('with authenticators', () => {
  const as = (url, ...tokens) => tokens.map((token) => [url, token]);

  test('by address, failed sign-ins count, and no more credentials are checked', async () => {
    const { app, statuses } = await client(closed);
    expect(await statuses(...as('/address', 'bad', 'bad', 'ada'))).toEqual([401, 401, 429]);
    expect(app.get('tokens').asked).toBe(2);
  });

  test('a principal has its own count from any address, apart from a namesake of another authenticator', async () => {
    const { app, statuses } = await client(closed);
    expect(await statuses(...as('/principal', 'ada', 'ada', 'ada', 'bob', 'key'))).toEqual([200, 200, 429, 200, 200]);
    expect(app.get('tokens').asked).toBe(5);
    expect(await statuses(['/principal', 'ada', '192.0.2.2'])).toEqual([429]);
    expect(await statuses(...as('/admin', 'ada', 'ada', 'ada'))).toEqual([403, 403, 429]);
  });

  test.each([
    ['/principal', 'bad', 401],
    ['/principal', '401', 401],
    ['/principal', '403', 403],
    ['/open', 'bad', 200],
  ])(
    'after its failures at %s with %s, an address cannot tell good credentials from bad',
    async (url, token, status) => {
      vi.useFakeTimers({ toFake: ['Date'] });
      onTestFinished(() => vi.useRealTimers());
      const { app, send, statuses } = await client(closed);
      expect(await statuses(...as(url, token, 'ada', token))).toEqual([status, 200, status]);
      const [good, bad] = [await send(url, 'ada'), await send(url, 'bad')];
      expect([good.statusCode, good.body, { ...good.headers, date: '' }]).toEqual([
        429,
        bad.body,
        { ...bad.headers, date: '' },
      ]);
      expect(app.get('tokens').asked).toBe(3);
      expect(await statuses([url, 'ada', '192.0.2.2'])).toEqual([200]);
    },
  );

  test('nor can it by sending its guesses together', async () => {
    const { app, send } = await client(closed);
    const [tokens, arrived, failed] = [app.get('tokens'), gate(), gate()];
    tokens.hold = (token) => (token === 'bad' ? arrived : failed);
    const headers = { authorization: 'ada', cookie: 'a=b', 'sec-fetch-site': 'cross-site' };
    const forged = app.fastify.inject({ method: 'POST', url: '/principal', remoteAddress: '192.0.2.1', headers });
    const good = [send('/principal', 'ada'), forged].map(async (answer) => (await answer).statusCode);
    const bad = [1, 2, 3, 4].map(async () => (await send('/principal', 'bad')).statusCode);
    await vi.waitUntil(() => tokens.asked === 6, 30_000);
    arrived.open();
    expect((await Promise.all(bad)).sort()).toEqual([401, 401, 429, 429]);
    failed.open();
    expect(await Promise.all(good)).toEqual([429, 429]);
  });

  test("an authenticator's outage is not held against the address", async () => {
    const { statuses } = await client(closed);
    expect(await statuses(...as('/principal', '503', '503', '503', 'ada'))).toEqual([503, 503, 503, 200]);
  });
});

test('a limit that could not work is a build error', () => {
  const { codes, report } = build(`
    import { RateLimit } from 'prewire/security';
    @RestController export class Api {
      @RateLimit({ max: 0, window: '1s' }) @GetMapping('/a') a() {}
      @RateLimit({ max: 1, window: 0 }) @GetMapping('/b') b() {}
      @RateLimit({ max: 1, window: '0.0s' }) @GetMapping('/c') c() {}
    }`);
  expect(codes, report).toEqual(Array(3).fill('invalid-annotation'));
  const misplaced = build(`
    import { RateLimit } from 'prewire/security';
    @RestController export class Api { @RateLimit({ max: 1, window: '1s' }) plain() {} @GetMapping('/') all() {} }
    @Service export class Mail { @RateLimit({ max: 1, window: '1s' }) send() {} }
    @RateLimit({ max: 1, window: '1s' }) @Service export class Sms { send() {} }`);
  expect(misplaced.report.match(/error.*idle-annotation.*not a handler/g)).toHaveLength(3);
});
