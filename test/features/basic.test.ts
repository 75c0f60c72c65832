import { expect, test } from 'vitest';
import { build, load } from '../support/build.js';

const { PasswordVerifier, ScryptPasswordEncoder } = load('prewire/security');

const project = build(`
  import { BasicAuthenticator, ScryptPasswordEncoder, type Principal, type UserStore } from 'prewire/security';
  export interface User extends Principal { id: number }
  const encoder = new ScryptPasswordEncoder({ cost: 2 });
  @Service export class Users implements UserStore<User> {
    async findUser(name: string) {
      if (name.includes('\\0')) throw new Error('The database refuses this text.');
      const passwordHash = { zoë: await encoder.encode('sésame:open'), plain: 'sesame', social: null }[name];
      return passwordHash === undefined ? undefined : { principal: { name, roles: [], id: 7 }, passwordHash };
    }
  }
  @Configuration export class Security {
    @Bean basic(users: Users) { return new BasicAuthenticator(users, { realm: 'notes', encoder }); }
  }
  @RestController export class Api { @RequestMapping('/me') me(user: User) { return user.name + user.id; } }`);

const basic = (credentials) => `Basic ${Buffer.from(credentials).toString('base64')}`;
const GOOD = basic('zoë:sésame:open');

const log = [];
const app = await project.start({ logger: { level: 'trace', stream: { write: (line) => log.push(line) } } });
const send = (authorization, headers = {}) =>
  app.fastify.inject({ method: 'POST', url: '/me', headers: { authorization, ...headers } });

test('it builds without a word, and the document has the scheme', () => {
  expect(project.report).toBe('');
  const { components } = JSON.parse(project.read('prewire/openapi.json'));
  expect(components.securitySchemes).toEqual({ basic: { type: 'http', scheme: 'basic' } });
});

test('a password may have colons, and accents however they are composed', async () => {
  for (const authorization of [GOOD, GOOD.replace('Basic', 'basic '), basic('zoë:se\u0301same:open')])
    expect((await send(authorization)).body).toBe('zoë7');
});

test('all bad credentials get the same 401', async () => {
  const wrong = [
    'zoë:sésame',
    'zoë:',
    'zoë',
    ':',
    'nobody:sésame:open',
    'social:',
    'social:null',
    'a\0:b',
    [255, 58, 97],
  ];
  const { body } = await send('');
  for (const authorization of [...wrong.map(basic), 'Basic', 'Basic !', `${GOOD} x`, 'Bearer abc']) {
    const answer = await send(authorization);
    expect([answer.statusCode, answer.headers['www-authenticate'], answer.body], authorization).toEqual([
      401,
      'Basic realm="notes", charset="UTF-8"',
      body,
    ]);
  }
});

test("another site's unsafe request is refused", async () => {
  expect((await send(GOOD, { 'sec-fetch-site': 'cross-site' })).statusCode).toBe(403);
});

test('a password that is stored unhashed lets nobody in, and no credential is logged', async () => {
  const attempts = [basic('plain:sesame'), basic('zoë:sesame'), GOOD];
  for (const [index, status] of [500, 401, 200].entries())
    expect((await send(attempts[index])).statusCode).toBe(status);
  expect(log.join()).toContain("Store what its 'encode' gives");
  for (const secret of ['sesame', 'sésame', '$scrypt', ...attempts.map((one) => one.slice(6))])
    expect(log.join()).not.toContain(secret);
});

test('the same work is done whether or not the user exists, from the first attempt on', async () => {
  const scrypt = new ScryptPasswordEncoder({ cost: 3 });
  const accounts = { ada: { principal: {}, passwordHash: await scrypt.encode('right') }, social: { principal: {} } };
  const workFor = async (name) => {
    const work = [];
    const verifier = new PasswordVerifier(
      { findUser: () => (work.push('find'), accounts[name]) },
      {
        encode: (password) => (work.push('encode'), scrypt.encode(password)),
        matches: (password, hash) => (
          work.push(`${hash.split('$')[2]} ${hash.length}`),
          scrypt.matches(password, hash)
        ),
      },
    );
    expect([await verifier.verify(name, 'wrong'), await verifier.verify(name, 'wrong')]).toEqual([
      undefined,
      undefined,
    ]);
    return work;
  };
  for (const name of ['ada', 'social', 'nobody'])
    expect(await workFor(name)).toEqual(['encode', 'find', 'ln=3,r=8,p=5 87', 'find', 'ln=3,r=8,p=5 87']);
});

test('no password signs in a user who has none, whatever the encoder says', async () => {
  const users = { findUser: () => ({ principal: {}, passwordHash: '' }) };
  const verifier = new PasswordVerifier(users, { encode: async () => 'hash', matches: async () => true });
  expect(await verifier.verify('social', '')).toBeUndefined();
});

test('hashes are salted, and match under another cost', async () => {
  const [cheap, usual] = [new ScryptPasswordEncoder({ cost: 1 }), new ScryptPasswordEncoder()];
  const hash = await cheap.encode('a');
  expect(await cheap.encode('a')).not.toBe(hash);
  expect([await usual.matches('a', hash), await usual.matches('b', hash)]).toEqual([true, false]);
  expect(await usual.encode('a')).toMatch(/^\$scrypt\$ln=14,r=8,p=5\$/);
  expect(() => new ScryptPasswordEncoder({ cost: 16384 })).toThrow('from 1 to 20');
});
