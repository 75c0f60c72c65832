import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { build } from '../support/build.js';
import { startProxy } from './support/proxy.js';
import { createKeyPrefix } from './support/servers.js';

const project = build(`
  import { Redis } from 'ioredis';
  import { PermitAll, RateLimit, RedisRateLimitStore, type Authenticator } from 'prewire/security';
  @Configuration export class Limits {
    @Bean redis(url: Value<string, 'redis'>) { return new Redis(url, { retryStrategy: () => 20 }).on('error', () => {}); }
    @Bean store(redis: Redis, prefix: Value<string, 'prefix'>, timeout: Value<number, 'timeout'> = 60_000) {
      return new RedisRateLimitStore(redis, { prefix, timeout });
    }
  }
  @Component export class Tokens implements Authenticator {
    authenticate({ request }: Exchange) { return request.headers.authorization === 'good' ? { name: 'ada', roles: [] } : undefined; }
  }
  @RestController export class Api {
    @PermitAll @RateLimit({ max: 3, window: '1h' }) @GetMapping('/a') a() { return 'a'; }
    @PermitAll @RateLimit({ max: 3, window: '1h' }) @GetMapping('/b') b() { return 'b'; }
    @RateLimit({ max: 2, window: '1h', by: 'principal' }) @GetMapping('/me') me() { return 'me'; }
  }`);

/** An application behind a proxy. Those with one prefix are replicas. */
async function start(prefix = createKeyPrefix(), config = {}) {
  const proxy = await startProxy(process.env.REDIS_URL);
  onTestFinished(() => proxy.close());
  const log = [];
  const logger = { stream: { write: (line) => log.push(JSON.parse(line).msg) } };
  const app = await project.start({ config: { redis: proxy.url, prefix, ...config }, logger });
  onTestFinished(() => app.close());
  const redis = app.get('redis');
  if (redis.status !== 'ready') await once(redis, 'ready');
  const send = (url, authorization = '', remoteAddress = '192.0.2.1') =>
    app.fastify.inject({ url, remoteAddress, headers: { authorization } });
  const status = async (...request) => (await send(...request)).statusCode;
  return { prefix, proxy, redis, send, status, notes: () => log.filter((line) => line.startsWith('Rate limits')) };
}

test('replicas share each count, and another prefix has its own', async () => {
  expect(project.report).toBe('');
  const one = await start();
  const [two, other] = [await start(one.prefix), await start()];
  const statuses = await Promise.all([one, two, one, two, one, two].map(({ status }) => status('/a')));
  expect(statuses.sort()).toEqual([200, 200, 200, 429, 429, 429]);
  expect(Number((await two.send('/a')).headers['retry-after'])).toBeGreaterThan(3000);
  expect([await one.status('/b'), await other.status('/a')]).toEqual([200, 200]);
  const keys = await one.redis.keys(`${one.prefix}*`);
  expect(await Promise.all(keys.map(async (key) => (await one.redis.ttl(key)) > 0))).toEqual([true, true]);
});

test("a principal's count and an address's failures are shared too", async () => {
  const one = await start();
  const two = await start(one.prefix);
  expect([await one.status('/me', 'bad'), await one.status('/me', 'bad'), await two.status('/me', 'good')]).toEqual([
    401, 401, 429,
  ]);
  const elsewhere = ({ status }) => status('/me', 'good', '192.0.2.2');
  expect([await elsewhere(one), await elsewhere(two), await elsewhere(two)]).toEqual([200, 200, 429]);
});

test('while Redis is down, a process goes on from its own count, and says so once', async () => {
  const { proxy, redis, status, notes } = await start();
  expect(await status('/a')).toBe(200);
  proxy.down();
  await vi.waitUntil(() => redis.status === 'reconnecting', { timeout: 60_000, interval: 5 });
  // Without this, the client would try again at once, and a command would wait in its queue.
  redis.disconnect();
  expect([await status('/a'), await status('/a'), await status('/a')]).toEqual([200, 200, 429]);
  expect(notes()).toEqual([expect.stringContaining('in this process alone')]);
  proxy.up();
  await redis.connect();
  expect([await status('/b'), notes().at(-1)]).toEqual([200, 'Rate limits are counted in Redis again']);
});

test('a Redis that hangs delays one request, and is not sent the later ones', async () => {
  const { prefix, proxy, redis, status, notes } = await start(undefined, { timeout: 50 });
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  onTestFinished(() => clock.mockRestore());
  proxy.hang();
  expect([await status('/a'), await status('/a'), await status('/a'), await status('/a')]).toEqual([
    200, 200, 200, 429,
  ]);
  expect(notes()).toEqual([expect.stringContaining('has not answered within 50 ms')]);
  proxy.up();
  expect(await redis.mget(await redis.keys(`${prefix}*`))).toEqual(['1']);
});
