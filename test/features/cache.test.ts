import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fail, gate, ignore, settle } from '../support/async.js';
import { build, load } from '../support/build.js';
import { RECORDER_BEAN, startRecorded } from '../support/recorder.js';

const project = build(`${RECORDER_BEAN}
  import { Cacheable, CacheEvict, type CacheEntryId, type CacheLookup, type CacheStore } from 'prewire/cache';
  import { Retryable } from 'prewire/retry';
  export const idOf = (user: { id?: number }) => user.id;
  export const Traced = annotation();
  @Aspect(Traced) export class Tracer implements MethodInterceptor {
    constructor(private readonly recorder: Recorder) {}
    invoke(call: MethodInvocation) { this.recorder.log.push('traced'); return call.proceed(); }
  }
  /** Each cached method returns the number of its load. */
  @Service export class Users {
    loads = 0;
    /** The next loads await one of these each. */
    during: (() => unknown)[] = [];
    async #load() { const number = ++this.loads; await this.during.shift()?.(); return number; }
    @Cacheable({ name: 'users' }) find(..._args: unknown[]) { return this.#load(); }
    @Cacheable({ name: 'users' }) profile(_id: number) { return this.#load(); }
    @Cacheable({ name: 'users', key: idOf }) like(_user: { id?: number }) { return this.#load(); }
    @Cacheable({ name: 'teams' }) team(_id: number) { return this.#load(); }
    @Cacheable bare(_id: number) { return this.#load(); }
    @Cacheable async nothing(value: null | undefined) { await this.#load(); return value; }
    @Cacheable({ ttl: '20ms' }) brief() { return this.#load(); }
    @Cacheable({ ttl: 0 }) shared() { return this.#load(); }
    @Traced @Transactional @Cacheable @Retryable({ delay: 0 }) layered() { return this.#load(); }
    @CacheEvict({ name: 'users' }) async remove(..._args: unknown[]) {}
    @CacheEvict({ name: 'users' }) async update(_id: number, write: () => unknown) { return write(); }
    @CacheEvict({ name: 'users', key: idOf }) async save(_user: { id?: number }) {}
    @CacheEvict({ name: ['teams', 'users.bare'], all: true }) async clear() {}
    @CacheEvict({ name: 'users' }) @Transactional({ propagation: 'REQUIRES_NEW' }) async apart(_id: number) {}
  }
  @Service @Profile('typo') export class Typo { @CacheEvict({ name: 'user' }) async remove(_id: number) {} }
  @Component @Profile('own') export class OwnStore implements CacheStore {
    readonly entries = new Map<string, unknown>();
    async get({ key }: CacheEntryId): Promise<CacheLookup> { return { data: this.entries.get(key), version: '' }; }
    async put({ key }: CacheEntryId, _version: string, data: unknown) { this.entries.set(key, data); }
    async evict() { this.entries.clear(); }
  }`);

async function start(config) {
  const started = await startRecorded(project, config);
  return { ...started, users: started.app.get('users') };
}

describe('results', () => {
  test('are kept for each method and its arguments, in one application', async () => {
    expect(project.report).toBe('');
    const { users, lines } = await start();
    const all = async () => [await users.find(1), await users.find(2), await users.profile(1), await users.bare(1)];
    expect([await all(), await all(), lines]).toEqual([[1, 2, 3, 4], [1, 2, 3, 4], []]);
    expect(await (await start()).users.find(2)).toBe(1);
  });

  test('may be null or undefined', async () => {
    const { users } = await start();
    for (const value of [null, undefined, null, undefined]) expect(await users.nothing(value)).toBe(value);
    expect(users.loads).toBe(2);
  });

  test('expire after the ttl', async () => {
    const { users } = await start();
    await users.brief();
    await sleep(30);
    expect(await users.brief()).toBe(2);
  });

  test.for([
    [1000, {}],
    [3, { 'cache.max-keys': 3 }],
  ])('are bounded to %i keys in each cache, and the least recently used goes', async ([most, config]) => {
    const { users } = await start(config);
    const team = await users.team(0);
    for (let id = 0; id < most; id++) await users.find(id);
    await users.find(0);
    await users.find(most);
    const { loads } = users;
    expect([await users.team(0), await users.find(0), await users.find(1)]).toEqual([team, 2, loads + 1]);
  });

  test("go to a store of the application's own, as text", async () => {
    const app = await project.start({ profiles: ['own'] });
    expect([await app.get('users').find(7), await app.get('users').find(7)]).toEqual([1, 1]);
    expect([...app.get('ownStore').entries]).toEqual([['7', expect.any(String)]]);
  });
});

describe('loads', () => {
  test('are shared by callers that arrive together, also with a ttl of 0', async () => {
    const { users } = await start();
    const together = (call) => Promise.all(Array.from({ length: 20 }, call)).then((all) => [...new Set(all)]);
    expect(await together(() => users.find(1))).toEqual([1]);
    expect([await together(() => users.shared()), await users.shared()]).toEqual([[2], 3]);
  });

  test('that fail give each caller the error, and are not kept', async () => {
    const { users } = await start();
    users.during.push(fail);
    const outcomes = await Promise.allSettled([users.find(1), users.find(1)]);
    expect(outcomes.map(({ reason }) => reason.message)).toEqual(['failed', 'failed']);
    expect([await users.find(1), await users.find(1)]).toEqual([2, 2]);
  });

  test.for([
    ['find', 'remove'],
    ['team', 'clear'],
  ])('of %s that began before %s are neither joined nor stored after it', async ([read, evict]) => {
    const { users } = await start();
    const slow = gate();
    users.during.push(() => slow);
    const early = users[read](1);
    await settle();
    await users[evict](1);
    expect(await users[read](1)).toBe(2);
    slow.open();
    expect([await early, await users[read](1)]).toEqual([1, 2]);
  });
});

describe('keys', () => {
  const { keyOf } = load('prewire/internal/features/cache/keys');

  test('differ for different arguments', async () => {
    const { users } = await start();
    const long = 'x'.repeat(300);
    const scalars = [1, '1', 1n, '1n', null, 'null', undefined, NaN, 0, -0, true, 'true', '', long, `${long}y`];
    const objects = [
      [],
      {},
      new Map(),
      new Set(),
      new Date(0),
      new Date(0).toISOString(),
      ['a', 'b'],
      { a: undefined },
    ];
    const lists = [[], ['a,b'], ['a', 'b'], ['a","b'], ...[...scalars, ...objects].map((value) => [value])];
    for (const round of [lists, structuredClone(lists)])
      for (const [index, args] of round.entries()) expect(await users.find(...args)).toBe(index + 1);
  });

  test('are equal only for equal data', () => {
    const values = [0, 1, '1', 1n, '', ',', '"', 'a', null, undefined, new Date(1)].map((value) => fc.constant(value));
    const args = fc.array(
      fc.anything({
        values,
        key: fc.constantFrom('a', 'a":1,"b', 'b'),
        maxDepth: 2,
        maxKeys: 2,
        withMap: true,
        withSet: true,
      }),
      { maxLength: 2 },
    );
    const seen = new Map();
    for (const one of fc.sample(args, { seed: 15, numRuns: 5000 })) {
      const key = keyOf(one, '');
      expect(isDeepStrictEqual(seen.get(key) ?? one, one), key).toBe(true);
      seen.set(key, one);
    }
    expect(keyOf([{ a: 1, b: 2 }], '')).toBe(keyOf([{ b: 2, a: 1 }], ''));
  });

  test('cannot be made of what is not data, and then the method does not run', async () => {
    const { users } = await start();
    const cyclic = {};
    cyclic.self = cyclic;
    for (const bad of [ignore, Symbol(), cyclic, { [Symbol()]: 1 }, [new (class Secret {})()], Promise.resolve()]) {
      await expect(users.find(bad)).rejects.toThrow('A cache key for users.find cannot be made of');
      await expect(users.remove(bad)).rejects.toThrow('A cache key for users.remove cannot be made of');
    }
    expect(users.loads).toBe(0);
  });

  test('come from the key function, which must return one', async () => {
    const { users } = await start();
    expect([await users.like({ id: 1, name: 'a' }), await users.like({ id: 1, name: 'b' })]).toEqual([1, 1]);
    await expect(users.like({})).rejects.toThrow('The key function of users.like has returned undefined');
    await expect(users.save({})).rejects.toThrow('The key function of users.save has returned undefined');
  });
});

describe('evictions', () => {
  test.for([
    ['its arguments', (users) => users.remove(1)],
    ['its first arguments', (users) => users.remove(1, { name: 'a' })],
    ['the arguments before one that makes no key', (users) => users.update(1, ignore)],
    ['its key function', (users) => users.save({ id: 1 })],
  ])("by %s remove each method's entry under that key, and no other", async ([, evict]) => {
    const { users, lines } = await start();
    const all = async () => [
      await users.find(1),
      await users.profile(1),
      await users.like({ id: 1 }),
      await users.find(2),
      await users.team(1),
    ];
    await all();
    await evict(users);
    expect([await all(), lines]).toEqual([[6, 7, 8, 4, 5], []]);
  });

  test('of all entries clear each named cache', async () => {
    const { users } = await start();
    const all = async () => [await users.find(1), await users.team(1), await users.team(2), await users.bare(1)];
    await all();
    await users.clear();
    expect(await all()).toEqual([1, 5, 6, 7]);
  });

  test('do not happen if the method fails, and the method itself reads past the cache', async () => {
    const { users } = await start();
    await users.find(1);
    await users.update(1, fail).catch(ignore);
    expect([await users.find(1), await users.update(1, () => users.find(1)), await users.find(1)]).toEqual([1, 2, 3]);
  });

  test('by keys of another type than the cache has get one warning', async () => {
    const { users, lines } = await start();
    await users.find(1);
    for (const id of [1, 2]) await users.remove({ id });
    expect(lines).toMatchObject([
      { level: 40, msg: expect.stringMatching(/^users.remove .* \(object\), .* 'users' .* \(number\)/) },
    ]);
  });

  test('from a cache that nothing fills get a warning at start', async () => {
    const lines = [];
    await project.start({
      profiles: ['typo'],
      logger: { stream: { write: (line) => lines.push(JSON.parse(line).msg) } },
    });
    expect(lines).toContain("typo.remove evicts from cache 'user', but no active @Cacheable has that name");
  });
});

describe('within a transaction', () => {
  test('a put waits for the commit, and a rollback drops it', async () => {
    const { users, transaction } = await start();
    const outside = (block) => transaction(block, 'NOT_SUPPORTED');
    await transaction(() => users.find(1).then(fail)).catch(ignore);
    await transaction(() => transaction(() => users.find(2).then(fail), 'NESTED').catch(ignore));
    await transaction(() => users.find(3));
    expect([await users.find(1), await users.find(2), await users.find(3)]).toEqual([4, 5, 3]);
    expect(await transaction(async () => [await users.find(4), await outside(() => users.find(4))])).toEqual([6, 7]);
  });

  test('an eviction waits for the commit, though the transaction itself reads past the cache', async () => {
    const { users, transaction } = await start();
    await users.find(1);
    await transaction(() => users.remove(1).then(fail)).catch(ignore);
    await transaction(async () => {
      await users.remove(1);
      expect([await users.find(1), await transaction(() => users.find(1), 'NOT_SUPPORTED')]).toEqual([2, 1]);
    });
    expect([await users.find(1), await users.find(1)]).toEqual([3, 3]);
  });

  test('a result that was loaded before an eviction is not stored by the commit', async () => {
    const { users, transaction } = await start();
    await transaction(() => users.find(1).then(() => users.remove(1)));
    await transaction(() => users.find(2).then(() => users.apart(2)));
    expect([await users.find(1), await users.find(2)]).toEqual([3, 4]);
  });

  test('nobody gets the old entry between the commit and the eviction', async () => {
    const { users, transaction, recorder } = await start();
    await users.find(1);
    const answered = gate();
    recorder.afterCommit = () => answered;
    const writing = transaction(() => users.remove(1));
    await settle();
    expect(await users.find(1)).toBe(2);
    answered.open();
    await writing;
  });

  test("a method with a transaction of its own evicts at that one's commit", async () => {
    const { users, transaction } = await start();
    await users.find(1);
    await transaction(() => users.apart(1).then(fail)).catch(ignore);
    expect(await users.find(1)).toBe(2);
  });

  test('a load is not shared with callers outside', async () => {
    const { users, transaction } = await start();
    const slow = gate();
    users.during.push(() => slow);
    const within = transaction(() => users.find(1));
    await settle();
    expect(await users.find(1)).toBe(2);
    slow.open();
    expect(await within).toBe(1);
  });
});

test("the order is retry, cache, transaction, and then the application's aspects", async () => {
  const { users, log } = await start();
  users.during.push(fail);
  expect([await users.layered(), await users.layered()]).toEqual([2, 2]);
  expect(log).toEqual(['begin', 'traced', 'rollback', 'begin', 'traced', 'commit']);
});

test('security stands outside the cache, so a hit is refused too', async () => {
  const app = await build(`
    import { Cacheable } from 'prewire/cache';
    import { RolesAllowed, SecurityContext, type Authenticator } from 'prewire/security';
    @Component export class Nobody implements Authenticator { authenticate() { return undefined; } }
    @Service export class Salaries {
      loads = 0;
      constructor(readonly security: SecurityContext) {}
      @Cacheable @RolesAllowed(['admin']) async total() { return ++this.loads; }
    }`).start();
  const salaries = app.get('salaries');
  const totalAs = (role) => salaries.security.runAs({ name: 'a', roles: [role] }, () => salaries.total());
  expect([await totalAs('admin'), await totalAs('admin')]).toEqual([1, 1]);
  await expect(totalAs('guest')).rejects.toMatchObject({ name: 'AccessDeniedError' });
});

test('what could not be cached or evicted is a build error', () => {
  const { codes } = build(`
    import { Cacheable, CacheEvict } from 'prewire/cache';
    export const first = (id: number) => id;
    @Service export class Wrong {
      @Cacheable sync() { return 1; }
      @CacheEvict({ name: 'a' }) evictSync() {}
      @Cacheable async notData() { return { call() {} }; }
      @Cacheable({ key: (id: number) => id }) async inline(_id: number) {}
      @Cacheable({ ttl: -1 }) async negative() {}
      @Cacheable({ ttl: 'soon' }) async vague() {}
      @CacheEvict({ name: [] }) async nowhere() {}
      @CacheEvict({ name: 'a', all: true, key: first }) async both(_id: number) {}
    }`);
  const invalid = Array(3).fill('invalid-annotation');
  expect(codes).toEqual(['async-aspect', 'async-aspect', 'unsupported-type', 'not-constant', ...invalid, 'TS2345']);
});
