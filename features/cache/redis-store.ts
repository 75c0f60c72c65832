import { randomUUID } from 'node:crypto';
import { parseDuration, type DurationLiteral } from 'prewire';
import { GET, PUT } from './redis-scripts.js';
import type { CacheEntryId, CacheLookup, CacheStore } from './store.js';

/** What the store uses of an ioredis client. Only an application that creates one needs that package. */
export interface RedisClient {
  readonly status: string;
  eval(script: string, keyCount: number, ...keysAndArguments: (string | number)[]): Promise<unknown>;
  del(key: string): Promise<unknown>;
}

/** The options of a `RedisCacheStore`. */
export interface RedisCacheOptions {
  /** Goes before each key. Applications with the same prefix share their caches. By default `'prewire:cache:'`. */
  readonly prefix?: string;
  /** How long a caller waits for Redis. By default 500 ms. */
  readonly timeout?: DurationLiteral;
}

/** How long Redis remembers a miss. The result of a load that takes longer is not stored. */
const LONGEST_LOAD = 10 * 60_000;

/** After a timeout, lookups fail at once for this long, or until Redis answers. */
const PAUSE = 5000;

/** In these states the client would queue a command until it has a connection again. */
const DISCONNECTED = ['reconnecting', 'close', 'end'];

/** A `CacheStore` that replicas share. Return one from a `@Bean` method. It does not close the client, so make that a bean too. */
export class RedisCacheStore implements CacheStore {
  readonly #prefix: string;
  readonly #timeout: number;
  #pausedUntil = 0;

  constructor(
    private readonly client: RedisClient,
    { prefix = 'prewire:cache:', timeout = 500 }: RedisCacheOptions = {},
  ) {
    if (typeof (client as Partial<RedisClient> | undefined)?.eval !== 'function')
      throw new TypeError("RedisCacheStore takes an ioredis client, such as 'new Redis(url)'.");
    this.#prefix = prefix;
    this.#timeout = parseDuration(timeout) ?? 0;
    if (this.#timeout <= 0 || this.#timeout >= 2 ** 31)
      throw new TypeError(`The timeout of a RedisCacheStore must be a duration such as '500ms', but is '${timeout}'.`);
  }

  async get(id: CacheEntryId): Promise<CacheLookup> {
    const [version, data] = (await this.#run(GET, id, randomUUID(), LONGEST_LOAD)) as [string, string?];
    return { data, version };
  }

  async put(id: CacheEntryId, version: string, data: unknown, ttl: number): Promise<void> {
    await this.#run(PUT, id, version, data as string, ttl);
  }

  /** It is sent even without a connection: the client may still deliver it, and a late eviction does no harm. */
  async evict(cache: string, key?: string): Promise<void> {
    await this.#inTime(this.client.del(this.#redisKey(cache, key)));
  }

  /** The braces keep a cache's keys on one node of a cluster, as a script requires. */
  #redisKey(cache: string, key?: string): string {
    return `${this.#prefix}{${encodeURIComponent(cache)}}${key === undefined ? '' : `:${key}`}`;
  }

  #run(script: string, { cache, key, method }: CacheEntryId, ...values: (string | number)[]): Promise<unknown> {
    const { client } = this;
    if (DISCONNECTED.includes(client.status)) throw new Error('There is no connection to Redis.');
    if (performance.now() < this.#pausedUntil) throw new Error('Redis has not answered an earlier command.');
    return this.#inTime(client.eval(script, 2, this.#redisKey(cache), this.#redisKey(cache, key), method, ...values));
  }

  #inTime(command: Promise<unknown>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#pausedUntil = performance.now() + PAUSE;
        reject(new Error(`Redis has not answered within ${this.#timeout} ms.`));
      }, this.#timeout);
      void command
        .finally(() => {
          clearTimeout(timer);
          this.#pausedUntil = 0;
        })
        // The client's own error holds the command's arguments, which do not belong in a log.
        .then(resolve, (error: Error) => reject(new Error(`A Redis command failed: ${error.message}`)));
    });
  }
}
