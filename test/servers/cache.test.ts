import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { fail, gate, ignore } from '../support/async.js';
import { build } from '../support/build.js';
import { DATABASE, startOnDatabase } from './support/database.js';
import { startProxy } from './support/proxy.js';
import { createKeyPrefix } from './support/servers.js';

const REDIS = `
  import { Redis } from 'ioredis';
  import { Cacheable, CacheEvict, RedisCacheStore } from 'prewire/cache';
  @Configuration export class Caching {
    @Bean redis(url: Value<string, 'redis'>) { return new Redis(url, { retryStrategy: () => 20 }).on('error', () => {}); }
    @Bean store(redis: Redis, prefix: Value<string, 'prefix'>, timeout: Value<number, 'timeout'> = 60_000) {
      return new RedisCacheStore(redis, { prefix, timeout });
    }
  }
  /** Each method returns what 'source' gives. */
  @Service export class Data {
    source: () => any = () => undefined;
    loads = 0;
    async #load() { this.loads++; return this.source(); }
    @Cacheable({ name: 'data' }) async find(_id: unknown): Promise<unknown> { return this.#load(); }
    @Cacheable({ name: 'data', ttl: 50 }) async brief(_id: unknown): Promise<unknown> { return this.#load(); }
    @Cacheable async account(): Promise<Account | undefined> { return this.#load(); }
    @CacheEvict({ name: 'data' }) async remove(_id: unknown) {}
    @CacheEvict({ name: 'data', all: true }) async clear() {}
  }`;

const withAccount = (more = '') =>
  build(`${REDIS}
    export class Money { constructor(readonly cents: bigint) {} get isZero() { return this.cents === 0n; } }
    export interface Account {
      opened: Date; balance: Money; visits: Map<string, Date[]>; tags: Set<string>; photo: Buffer; parent: Account | null; ${more}
    }`);
const project = withAccount();

const accountOf = ({ Money } = project.module(), parent = null) => ({
  opened: new Date(1234),
  balance: new Money(2n ** 70n),
  visits: new Map([['home', [new Date(5)]]]),
  tags: new Set(['a']),
  photo: Buffer.from([0, 255]),
  parent,
});

async function connected(app) {
  const redis = app.get('redis');
  onTestFinished(() => app.close());
  if (redis.status !== 'ready') await once(redis, 'ready');
  return redis;
}

/** An application behind a proxy. Those with one prefix are replicas. */
async function start(prefix, source, { of = project, config = {} } = {}) {
  const proxy = await startProxy(process.env.REDIS_URL);
  onTestFinished(() => proxy.close());
  const logs = [];
  const logger = { stream: { write: (line) => logs.push(JSON.parse(line)) } };
  const app = await of.start({ config: { redis: proxy.url, prefix, ...config }, logger });
  return Object.assign(app.get('data'), { app, source, proxy, logs, redis: await connected(app) });
}

async function replicas(config) {
  const prefix = createKeyPrefix();
  return [await start(prefix, () => 'one', { config }), await start(prefix, () => 'two'), prefix];
}

describe('through Redis', () => {
  test('a value keeps its types', async () => {
    expect(project.report).toBe('');
    const [one, two] = await replicas();
    const account = accountOf(undefined, accountOf());
    one.source = () => account;
    await one.account();
    expect(await two.account()).toStrictEqual(account);
    expect([two.loads, one.logs]).toEqual([0, []]);
  });

  test("closing a replica ends its client's connection, and leaves the server running", async () => {
    const [one, two] = await replicas();
    await Promise.all([once(one.redis, 'end'), one.app.close()]);
    expect([await two.redis.ping(), one.logs]).toEqual(['PONG', []]);
  });

  test('undefined and null are hits', async () => {
    const [one, two] = await replicas();
    one.source = () => undefined;
    await one.account();
    one.source = () => null;
    await one.find(1);
    expect([await two.account(), await two.find(1), two.loads]).toEqual([undefined, null, 0]);
  });

  test('a value that would lose its type is not kept, which is logged once', async () => {
    const [one] = await replicas();
    for (const value of [{ at: new Date(0) }, new Map([['a', 1]]), 1n, NaN]) {
      one.source = () => value;
      expect(await one.find(1)).toBe(value);
    }
    expect(one.logs).toMatchObject([{ level: 50, msg: 'A result of data.find cannot be cached' }]);
  });

  test('an entry of an older shape is a miss, even if only an optional field is new', async () => {
    const newer = withAccount('nickname?: string');
    const prefix = createKeyPrefix();
    await (await start(prefix, () => accountOf())).account();
    const next = await start(prefix, () => ({ ...accountOf(newer.module()), nickname: 'n' }), { of: newer });
    expect([(await next.account()).nickname, (await next.account()).nickname, next.loads]).toEqual(['n', 'n', 1]);
  });

  test('an entry that is not JSON is a miss', async () => {
    const [one, two, prefix] = await replicas();
    await one.find(1);
    expect(await one.redis.hset(`${prefix}{data}:1`, 'data:data.find', '{')).toBe(0);
    expect([await two.find(1), await one.find(1)]).toEqual(['two', 'two']);
  });

  test('replicas share entries and evictions, and another prefix shares nothing', async () => {
    const [one, two] = await replicas();
    const other = await start(createKeyPrefix(), () => 'other');
    await Promise.all([one.find(1), one.find('1'), other.find(1)]);
    await two.remove(1);
    expect([await two.find(1), await two.find('1')]).toEqual(['two', 'one']);
    await one.clear();
    expect([await two.find('1'), await other.find(1), other.loads]).toEqual(['two', 'other', 1]);
  });

  test("each method's entry expires after its own ttl, and Redis drops it", async () => {
    const [one, two, prefix] = await replicas();
    await Promise.all([one.find(1), one.brief(1), one.brief(2)]);
    await sleep(70);
    expect(await one.redis.exists(`${prefix}{data}:2`)).toBe(0);
    expect([await two.find(1), await two.brief(1)]).toEqual(['one', 'two']);
    expect(await one.redis.pttl(`${prefix}{data}:1`)).toBeGreaterThan(0);
  });

  test('callers that arrive together share one load, and a failure is not kept', async () => {
    const [one] = await replicas();
    await Promise.all(Array.from({ length: 50 }, () => one.find(1)));
    expect(one.loads).toBe(1);
    one.source = fail;
    await expect(one.find(2)).rejects.toThrow('failed');
    one.source = () => 'again';
    expect(await one.find(2)).toBe('again');
  });

  test.for(['remove', 'clear'])("a load that began before another replica's %s is not stored", async (evict) => {
    const [one, two] = await replicas();
    const [began, slow] = [gate(), gate()];
    one.source = () => (began.open(), slow);
    const early = one.find(1);
    await began;
    await two[evict](1);
    slow.open('old');
    expect([await early, await two.find(1), await one.find(1)]).toEqual(['old', 'two', 'two']);
  });
});

describe('a Redis that', () => {
  test('is down is a miss that is logged once, and an eviction that it missed is made up for', async () => {
    const [one, two] = await replicas({ timeout: 1000 });
    await two.find(1);
    one.redis.options.enableOfflineQueue = false;
    const closed = new Promise((resolve) => one.redis.once('close', resolve));
    one.proxy.down();
    await closed;
    expect([await one.find(1), await one.find(1), one.loads]).toEqual(['one', 'one', 2]);
    await one.remove(1);
    expect(one.logs.filter(({ level }) => level === 40)).toMatchObject([{ msg: expect.stringContaining('is down') }]);
    expect(one.logs.at(-1)).toMatchObject({ level: 50, msg: expect.stringContaining("eviction from cache 'data'") });
    one.proxy.up();
    await vi.waitUntil(() => one.redis.status === 'ready', { timeout: 60_000 });
    expect([await one.find(1), await two.find(1)]).toEqual(['one', 'one']);
    expect(one.logs.at(-1).msg).toBe('The cache store is back');
  });

  test('hangs is a miss after the timeout, and callers still share a load', async () => {
    const [one] = await replicas({ timeout: 30 });
    one.source = () => sleep(200, 'one');
    one.proxy.hang();
    expect([await Promise.all([one.find(1), one.find(1)]), one.loads]).toEqual([['one', 'one'], 1]);
    expect(one.logs).toMatchObject([{ level: 40, err: { message: 'Redis has not answered within 30 ms.' } }]);
  });
});

test('with PostgreSQL, the cache never has what was rolled back or outdated, and a hit takes no connection', async () => {
  const names = build(`${DATABASE}${REDIS}
    import { Transactional } from 'prewire/transactions';
    export interface Account {}
    @Service export class Names {
      constructor(private readonly pool: TransactionalPool) {}
      @Cacheable({ name: 'names' }) @Transactional async has(name: string) {
        return (await this.pool.query('SELECT FROM names WHERE name = $1', [name])).rowCount === 1;
      }
      @CacheEvict({ name: 'names' }) @Transactional async add(name: string) {
        await this.pool.query('INSERT INTO names VALUES ($1)', [name]);
      }
    }`);
  const config = { redis: process.env.REDIS_URL, prefix: createKeyPrefix() };
  const { app, transaction, fresh, insert, visible, proxy } = await startOnDatabase(names, { config });
  await connected(app);
  const service = app.get('names');
  await transaction(() =>
    insert('a')
      .then(() => service.has('a'))
      .then(fail),
  ).catch(ignore);
  expect(await service.has('a')).toBe(false);
  await transaction(async () => {
    await service.add('a');
    expect([await service.has('a'), await fresh(() => service.has('a'))]).toEqual([true, false]);
  });
  expect(await service.has('a')).toBe(true);

  const loadFromOldSnapshot = async () => {
    await visible();
    await fresh(() => service.add('b'));
    return service.has('b');
  };
  expect(await transaction(loadFromOldSnapshot, { isolation: 'REPEATABLE_READ' })).toBe(false);
  expect(await service.has('b')).toBe(true);

  proxy.down();
  expect(await service.has('a')).toBe(true);
});
