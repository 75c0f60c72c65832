import { parseDuration, type DurationLiteral } from 'prewire';

/** What the store uses of an ioredis client. Only an application that creates one needs that package. */
interface RedisClient {
  readonly status: string;
  defineCommand(name: string, definition: { lua: string; numberOfKeys?: number }): void;
}

/** The options of a `RedisRateLimitStore`. */
export interface RedisRateLimitOptions {
  /** Goes before each key. Applications with the same prefix share their counts. By default `'prewire:rate-limit:'`. */
  readonly prefix?: string;
  /** How long a request waits for Redis. By default 500 ms. */
  readonly timeout?: DurationLiteral;
}

/** Makes replicas share the counts of `@RateLimit`. Return one from a `@Bean` method. It does not close the client. */
export class RedisRateLimitStore {
  readonly prefix: string;
  /** In milliseconds. */
  readonly timeout: number;

  constructor(
    readonly client: RedisClient,
    { prefix = 'prewire:rate-limit:', timeout = 500 }: RedisRateLimitOptions = {},
  ) {
    if (typeof (client as Partial<RedisClient> | undefined)?.defineCommand !== 'function')
      throw new TypeError("RedisRateLimitStore takes an ioredis client, such as 'new Redis(url)'.");
    this.prefix = prefix;
    this.timeout = parseDuration(timeout) ?? 0;
    if (this.timeout <= 0 || this.timeout >= 2 ** 31)
      throw new TypeError(
        `The timeout of a RedisRateLimitStore must be a duration such as '500ms', but is '${timeout}'.`,
      );
  }
}
