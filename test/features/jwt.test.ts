import { once } from 'node:events';
import { createServer } from 'node:http';
import { base64url, exportJWK, exportSPKI, generateKeyPair, SignJWT } from 'jose';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { build, load } from '../support/build.js';

const { JwtAuthenticator } = load('prewire/security');

const project = build(`
  import { JwtAuthenticator, PermitAll, RolesAllowed, type JwtPrincipal, type Principal } from 'prewire/security';
  export interface User extends Principal { id: number }
  export interface Robot extends Principal { model: string }

  @Configuration export class Security {
    @Bean @Order(1) provider(jwksUrl: Value<string, 'keys'>, jwksTimeout: Value<number, 'timeout'> = 60_000, jwksCooldown: Value<number, 'cooldown'> = 5000) {
      const rolesClaim = ['realm_access', 'roles'];
      return new JwtAuthenticator({ jwksUrl, jwksTimeout, jwksCooldown, algorithms: ['ES256'], issuer: ['provider', 'standby'], audience: 'api', rolesClaim });
    }
    @Bean @Order(2) mirror(jwksUrl: Value<string, 'mirror'>) {
      return new JwtAuthenticator({ jwksUrl, algorithms: ['ES256'], issuer: ['mirror', 'standby'], audience: 'api' });
    }
    @Bean @Order(4) robots(secret: Value<string, 'secret'>) {
      return new JwtAuthenticator({
        secret, issuer: 'factory', algorithms: ['HS256', 'HS512'], nameClaim: 'client_id', rolesClaim: 'scope', clockTolerance: '1m',
        principal: ({ name, roles }): Robot => ({ name, roles, model: 'T' }),
      });
    }
  }
  @Component @Order(3) export class Users extends JwtAuthenticator<User> {
    constructor(secret: Value<string, 'secret'>) {
      super({
        secret, issuer: 'own', audience: 'api',
        principal: async ({ name, roles }) => (name === 'deleted' ? undefined : { name, roles, id: name.length }),
      });
    }
  }
  @RestController export class Api {
    @GetMapping('/me') me({ name, roles }: Principal) { return [name, ...roles].join(); }
    @PostMapping('/me') post(caller: Principal) { return caller.name; }
    @GetMapping('/id') id(user: User) { return user.id; }
    @GetMapping('/model') model(robot: Robot) { return robot.model; }
    @GetMapping('/issuer') issuer(token: JwtPrincipal) { return String(token.claims.iss); }
    @RolesAllowed(['admin']) @GetMapping('/admin') admin() { return 'admin'; }
    @PermitAll @GetMapping('/open') open(caller?: Principal) { return caller?.name ?? 'nobody'; }
  }`);

const SECRET = 'a secret of the tests that is long enough for each one of the hashes';
const now = () => Math.floor(Date.now() / 1000);
const encoded = (value) => base64url.encode(JSON.stringify(value));

const sign = (claims, header = {}, key = Buffer.from(SECRET)) =>
  new SignJWT({ sub: 'ada', iss: 'own', aud: 'api', exp: now() + 3600, ...claims })
    .setProtectedHeader({ alg: 'HS256', ...header })
    .sign(key);

async function keyPair(kid) {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  return {
    publicKey,
    jwk: { ...(await exportJWK(publicKey)), kid },
    sign: (claims = {}, header = {}) =>
      sign({ iss: 'provider', ...claims }, { alg: 'ES256', kid, ...header }, privateKey),
  };
}
const [first, second] = [await keyPair('first'), await keyPair('second')];

async function keyServer(...pairs) {
  const state = { pairs, fetches: 0, fault: undefined };
  const server = createServer((_request, response) => {
    state.fetches++;
    if (state.fault) state.fault(response);
    else response.end(JSON.stringify({ keys: state.pairs.map(({ jwk }) => jwk) }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(state, { url: `http://127.0.0.1:${server.address().port}/keys?key=hush` });
}

async function start(config = {}) {
  const [keys, mirror] = [await keyServer(first), await keyServer(second)];
  const log = [];
  const app = await project.start({
    config: { secret: SECRET, keys: keys.url, mirror: mirror.url, ...config },
    logger: { level: 'trace', stream: { write: (line) => log.push(line) } },
  });
  const send = async (url, token, rest = {}) =>
    app.fastify.inject({ url, ...rest, headers: { authorization: `Bearer ${await token}`, ...rest.headers } });
  const get = async (url, token) => {
    const { statusCode, body } = await send(url, token);
    return statusCode === 200 ? body : statusCode;
  };
  return { app, keys, mirror, log, send, get };
}

/** Gives a function that moves the clock of the key cache forward. */
function clock() {
  const real = performance.now.bind(performance);
  let ahead = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => real() + ahead);
  onTestFinished(() => spy.mockRestore());
  return (milliseconds) => (ahead += milliseconds);
}

test('it builds without a word, and the document has the scheme', () => {
  expect(project.report).toBe('');
  expect(JSON.parse(project.read('prewire/openapi.json')).components.securitySchemes).toEqual({
    jwt: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
  });
});

test('each authenticator takes its own tokens, and a handler gets only the subtype that it asks for', async () => {
  const { get } = await start();
  const tokens = [first.sign(), second.sign({ iss: 'mirror' }), sign({}), sign({ iss: 'factory', client_id: 'r2' })];
  const answers = (url) => Promise.all(tokens.map((token) => get(url, token)));
  expect(await answers('/me')).toEqual(['ada', 'ada', 'ada', 'r2']);
  expect(await answers('/issuer')).toEqual(['provider', 'mirror', 403, 403]);
  expect(await answers('/id')).toEqual([403, 403, '3', 403]);
  expect(await answers('/model')).toEqual([403, 403, 403, 'T']);
});

test('roles come from a list, a text or a nested claim, and from nothing else', async () => {
  const { get } = await start();
  expect(await get('/me', sign({ roles: ['a', 7, ['admin'], 'b'] }))).toBe('ada,a,b');
  expect(await get('/me', sign({ iss: 'factory', client_id: 'r2', scope: 'a  b' }, { alg: 'HS512' }))).toBe('r2,a,b');
  expect(await get('/me', first.sign({ roles: ['a'], realm_access: { roles: ['b'] } }))).toBe('ada,b');
  expect(await get('/me', first.sign({ realm_access: null }))).toBe('ada');
  const admin = (roles) => get('/admin', sign({ roles }));
  expect(await Promise.all([['admin'], 'administrator', { admin: true }, undefined].map(admin))).toEqual([
    'admin',
    403,
    403,
    403,
  ]);
});

test('the clock tolerance holds both ways', async () => {
  const { get } = await start();
  const robot = (claims) => get('/me', sign({ iss: 'factory', client_id: 'r2', ...claims }));
  expect([await robot({ exp: now() - 1 }), await robot({ nbf: now() + 50 }), await robot({ exp: now() - 61 })]).toEqual(
    ['r2', 'r2', 401],
  );
});

test('every kind of bad token is a 401 with the challenge of RFC 6750, and none is logged', async () => {
  const { app, send, get, log } = await start();
  const good = await sign({});
  const [header, payload, signature] = good.split('.');
  const providers = (await first.sign()).split('.')[1];
  const bad = {
    expired: sign({ exp: now() - 1 }),
    early: sign({ nbf: now() + 600 }),
    'no expiry': sign({ exp: undefined }),
    'a text for an expiry': sign({ exp: String(now() + 600) }),
    'another issuer': sign({ iss: 'other' }),
    'no issuer': sign({ iss: undefined }),
    'another audience': sign({ aud: ['other'] }),
    'no audience': sign({ aud: undefined }),
    'no subject': sign({ sub: undefined }),
    'an empty subject': sign({ sub: '' }),
    'an object for a subject': sign({ sub: {} }),
    'refused by the mapping': sign({ sub: 'deleted' }),
    'another secret': sign({}, {}, Buffer.alloc(32)),
    'another algorithm': sign({}, { alg: 'HS384' }),
    'the public key as a secret': sign(
      { iss: 'provider' },
      { kid: 'first' },
      Buffer.from(await exportSPKI(first.publicKey)),
    ),
    'an unknown key': second.sign(),
    'another key under a known name': second.sign({}, { kid: 'first' }),
    'a key of its own': second.sign({}, { kid: undefined, jwk: second.jwk }),
    "another issuer's key": first.sign({ iss: 'mirror' }),
    'expired, of a provider': first.sign({ exp: now() - 1 }),
    'an object for a key name': `${encoded({ alg: 'ES256', kid: {} })}.${providers}.${signature}`,
    unsigned: `${encoded({ alg: 'none' })}.${payload}.`,
    'no signature': `${header}.${payload}.`,
    altered: `${header}.${encoded({ sub: 'root', iss: 'own', aud: 'api', exp: now() + 600 })}.${signature}`,
    'an unknown critical header': `${encoded({ alg: 'HS256', crit: ['x'], x: 1 })}.${payload}.${signature}`,
    'null for a header': `${encoded(null)}.${payload}.${signature}`,
    'null for claims': `${encoded({ alg: 'ES256', kid: 'new' })}.${encoded(null)}.${signature}`,
    'five parts': `${good}.${payload}.${signature}`,
    'two tokens': `${good} ${good}`,
    'no token at all': 'ÿ%00-opaque',
  };
  for (const [kind, token] of Object.entries(bad)) {
    const { statusCode, headers } = await send('/me', token);
    expect([statusCode, headers['www-authenticate']], kind).toEqual([401, 'Bearer realm="api", error="invalid_token"']);
    expect(await get('/open', token), kind).toBe('nobody');
  }
  for (const headers of [{}, { authorization: 'Basic YTpi' }, { authorization: good }])
    expect((await app.fastify.inject({ url: '/me', headers })).headers['www-authenticate']).toBe('Bearer realm="api"');
  expect((await app.fastify.inject({ url: '/me', headers: { authorization: `bEARER  ${good}` } })).body).toBe('ada');
  expect(log.length).toBeGreaterThan(0);
  expect(log.join()).not.toMatch(/eyJ|opaque|"ada"|a secret/);
});

test('a token with any one character changed is a 401', async () => {
  const { get } = await start();
  const tokens = [await sign({}), await first.sign()];
  const isRefused = async (token, place, character) => {
    // The last character has bits that stand for nothing.
    const index = place % (token.length - 1);
    fc.pre(token[index] !== character);
    expect(await get('/me', token.slice(0, index) + character + token.slice(index + 1))).toBe(401);
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom(...tokens), fc.nat(), fc.constantFrom(...'Aw0.=%é'), isRefused), {
    seed: 1,
    numRuns: 100,
  });
});

test("a token is not ambient, so another site's page may send one beside a cookie", async () => {
  const headers = { cookie: 'theme=dark', origin: 'https://app.example', 'sec-fetch-site': 'cross-site' };
  expect((await (await start()).send('/me', sign({}), { method: 'POST', headers })).body).toBe('ada');
});

describe('a token that was accepted', () => {
  const exchangeWith = (token) => ({ request: { headers: { authorization: `Bearer ${token}` } } });
  function subject(options) {
    const verify = vi.spyOn(crypto.subtle, 'verify');
    onTestFinished(() => void [verify.mockRestore(), vi.useRealTimers()]);
    const authenticator = new JwtAuthenticator(options);
    return { verify, authenticate: (token) => authenticator.authenticate(exchangeWith(token)) };
  }

  test('is not verified again until it expires, and each request has its own claims', async () => {
    const { verify, authenticate } = subject({ secret: SECRET });
    const token = await sign({ team: ['a'] });
    for (let count = 0; count < 3; count++) expect((await authenticate(token)).claims.team.pop()).toBe('a');
    expect(verify).toHaveBeenCalledTimes(1);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3600_000 });
    expect(await authenticate(token)).toBeUndefined();
  });

  test('is verified each time with cacheSize 0', async () => {
    const { verify, authenticate } = subject({ secret: SECRET, cacheSize: 0 });
    const token = await sign({});
    for (let count = 0; count < 3; count++) expect((await authenticate(token)).name).toBe('ada');
    expect(verify).toHaveBeenCalledTimes(3);
  });

  test('is refused once a fetch shows that its key is withdrawn', async () => {
    const server = await keyServer(first);
    const { authenticate } = subject({
      jwksUrl: server.url,
      jwksCooldown: 1,
      algorithms: ['ES256'],
      issuer: 'provider',
      audience: 'api',
    });
    const [old, next] = [await first.sign(), await second.sign()];
    for (let count = 0; count < 3; count++) expect((await authenticate(old)).name).toBe('ada');
    server.pairs = [second];
    await vi.waitUntil(() => authenticate(next), { timeout: 30_000 });
    expect(await authenticate(old)).toBeUndefined();
  });
});

describe('the key server', () => {
  const many = async (get, token) => new Set(await Promise.all(Array.from({ length: 20 }, () => get('/me', token))));

  test('is asked once, and only for a token that needs it', async () => {
    const { get, keys, mirror } = await start();
    await get('/me', sign({}));
    expect(keys.fetches).toBe(0);
    expect(await many(get, first.sign())).toEqual(new Set(['ada']));
    expect([keys.fetches, mirror.fetches]).toEqual([1, 0]);
  });

  test('a new key is found after the cooldown, and a withdrawn one is forgotten', async () => {
    const advance = clock();
    const { get, keys } = await start({ cooldown: 60_000 });
    await get('/me', first.sign());
    keys.pairs = [first, second];
    expect([await many(get, second.sign()), keys.fetches]).toEqual([new Set([401]), 1]);
    advance(60_000);
    expect([await many(get, second.sign()), keys.fetches]).toEqual([new Set(['ada']), 2]);
    expect(await get('/me', second.sign({}, { kid: undefined }))).toBe('ada');
    keys.pairs = [second];
    advance(600_000);
    expect([await get('/me', first.sign()), await get('/me', second.sign()), keys.fetches]).toEqual([401, 'ada', 3]);
  });

  test.each([
    ['fails', (response) => response.writeHead(500).end()],
    ['hangs up', (response) => response.destroy()],
    ['sends a page', (response) => response.end('<html>')],
    ['sends no key set', (response) => response.end('{}')],
    ['redirects', (response) => response.writeHead(302, { location: '/other' }).end()],
  ])('one that %s is a 503, and is left alone until the cooldown is over', async (_kind, fault) => {
    const advance = clock();
    const { get, send, keys, log } = await start({ cooldown: 60_000 });
    keys.fault = fault;
    expect(await many(get, first.sign())).toEqual(new Set([503]));
    keys.fault = undefined;
    const { statusCode, headers, body } = await send('/me', first.sign());
    expect([statusCode, headers['retry-after'], keys.fetches]).toEqual([503, '60', 1]);
    expect(body).not.toContain('127.0.0.1');
    expect(log.join()).toContain('Cannot fetch the keys at http://127.0.0.1');
    expect(log.join()).not.toMatch(/eyJ|hush/);
    advance(60_000);
    expect(await get('/me', first.sign())).toBe('ada');
  });

  test('one that never answers is a 503', async () => {
    const { get, keys } = await start({ timeout: 20 });
    keys.fault = () => undefined;
    expect(await get('/me', first.sign())).toBe(503);
  });

  test('during an outage, known keys serve until they are too old', async () => {
    const advance = clock();
    const { get, keys } = await start();
    await get('/me', first.sign());
    keys.fault = (response) => response.destroy();
    advance(60_000);
    expect([await get('/me', second.sign()), await get('/me', first.sign())]).toEqual([503, 'ada']);
    advance(600_000);
    expect(await get('/me', first.sign())).toBe(503);
  });

  test("an outage blocks no other authenticator's tokens, even of the same issuer", async () => {
    const { get, keys } = await start();
    keys.fault = (response) => response.destroy();
    expect(await get('/me', first.sign())).toBe(503);
    expect([await get('/me', sign({})), await get('/me', second.sign({ iss: 'mirror' }))]).toEqual(['ada', 'ada']);
    expect(await get('/me', second.sign({ iss: 'mirror', exp: now() - 1 }))).toBe(401);
    expect(await get('/me', second.sign({ iss: 'standby' }))).toBe('ada');
  });
});

describe('unsafe options', () => {
  const provider = { jwksUrl: 'https://id.example/keys', algorithms: ['RS256'], issuer: 'a', audience: 'b' };
  const { issuer: _issuer, ...withoutIssuer } = provider;
  const { audience: _audience, ...withoutAudience } = provider;

  test.each([
    [{}, "either 'secret' or 'jwksUrl'"],
    [{ ...provider, secret: SECRET }, "either 'secret' or 'jwksUrl'"],
    [{ secret: '' }, 'has 0 bytes, and needs 32'],
    [{ secret: 64 }, 'a string or bytes'],
    [{ secret: 'x'.repeat(63), algorithms: ['HS256', 'HS512'] }, 'has 63 bytes, and needs 64'],
    [{ secret: `-----BEGIN PUBLIC KEY-----${SECRET}` }, 'a PEM key'],
    [{ secret: SECRET, algorithms: ['none'] }, "'none' is not allowed"],
    [{ secret: SECRET, algorithms: ['RS256'] }, "'RS256' is not allowed"],
    [{ secret: SECRET, algorithms: [] }, 'must not choose its own algorithm'],
    [{ secret: SECRET, issuer: undefined }, "'issuer' must be a text"],
    [{ secret: SECRET, audience: [] }, "'audience' must be a text"],
    [{ secret: SECRET, clockTolerance: 'soon' }, "'clockTolerance' must be a duration"],
    [{ secret: SECRET, realm: 'a\nb' }, 'printable ASCII'],
    [{ ...provider, algorithms: undefined }, 'must not choose its own algorithm'],
    [{ ...provider, algorithms: ['RS256', 'HS256'] }, "'HS256' is not allowed"],
    [withoutIssuer, "needs 'issuer'"],
    [withoutAudience, "needs 'audience'"],
    [{ ...provider, jwksUrl: 'id.example' }, 'an https URL'],
    [{ ...provider, jwksUrl: 'http://127.0.0.1.example/keys' }, 'without TLS'],
    [{ ...provider, jwksUrl: 'https://a:b@id.example' }, 'a password'],
    [{ ...provider, jwksCooldown: 0 }, "'jwksCooldown' must be a duration"],
    [{ ...provider, jwksCooldown: '1h' }, 'must not be longer'],
  ])('%j', (options, message) => expect(() => new JwtAuthenticator(options)).toThrow(message));

  test('what is allowed on purpose is accepted', () => {
    const options = {
      ...provider,
      audience: false,
      jwksUrl: 'http://id.example/keys',
      jwksAllowHttp: true,
      realm: 'a"b',
    };
    expect(new JwtAuthenticator(options).challenge({ request: { headers: {} } })).toBe('Bearer realm="a\\"b"');
  });

  test('fail the start, with an error that does not have the secret', async () => {
    const error = await start({ secret: 'hunter2' }).catch((failure) => failure);
    expect(error.message).toContain('has 7 bytes');
    expect(error.stack).not.toContain('hunter2');
  });
});

test('a subtype needs its mapping, and an instance or a subclass that is no bean is reported', () => {
  const { codes, report } = build(`
    import { JwtAuthenticator, type Principal } from 'prewire/security';
    export interface User extends Principal { id: number }
    export const unmapped = () => new JwtAuthenticator<User>({ secret: '' });
    export class Forgotten extends JwtAuthenticator { constructor() { super({ secret: '' }); } }
    @RestController export class Api { @GetMapping('/') all() {} }`);
  expect(codes, report).toEqual(['TS2345', 'idle-extension', 'idle-extension']);
  expect(report).toMatch(/This JwtAuthenticator is not a bean[^]*Forgotten/);
});
