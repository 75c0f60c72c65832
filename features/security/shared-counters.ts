import { Component, ConditionalOnBean, type Logger } from 'prewire';
import { loadCounters, type Counter, type CounterFactory, type Usage } from './rate-counters.js';
import type { RedisRateLimitStore } from './rate-limit-store.js';

/** After a timeout, Redis is left alone for this long, or until it answers. */
const PAUSE = 5000;

/** In these states the client would queue a command until it has a connection again. */
const DISCONNECTED = ['reconnecting', 'close', 'end'];

/** Counts in Redis. Each process also counts for itself, so that its limits hold while Redis is down. */
@Component('prewireSharedCounters')
@ConditionalOnBean<RedisRateLimitStore>()
export class SharedCounters {
  #isDown = false;
  #pausedUntil = 0;

  constructor(
    private readonly store: RedisRateLimitStore,
    private readonly logger: Logger,
  ) {}

  async load(): Promise<CounterFactory> {
    const inMemory = await loadCounters();
    const inRedis = await loadCounters({ redis: this.store.client, nameSpace: this.store.prefix });
    return (...limit) => this.#combine(inRedis(...limit), inMemory(...limit));
  }

  #combine(shared: Counter, own: Counter): Counter {
    return async (...call) => {
      const fallback = await own(...call);
      try {
        const usage = await this.#ask(() => shared(...call));
        if (this.#isDown) this.logger.info('Rate limits are counted in Redis again');
        this.#isDown = false;
        return usage;
      } catch (error) {
        // The client's error holds the command's key, which names the caller.
        const { message } = error as Error;
        if (!this.#isDown) this.logger.error('Rate limits are counted in this process alone: %s', message);
        this.#isDown = true;
        return fallback;
      }
    };
  }

  #ask(command: () => Promise<Usage>): Promise<Usage> {
    const { client, timeout } = this.store;
    if (DISCONNECTED.includes(client.status)) throw new Error('There is no connection to Redis.');
    if (performance.now() < this.#pausedUntil) throw new Error('Redis has not answered an earlier command.');
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#pausedUntil = performance.now() + PAUSE;
        reject(new Error(`Redis has not answered within ${timeout} ms.`));
      }, timeout);
      void command()
        .then(resolve, reject)
        .finally(() => {
          clearTimeout(timer);
          this.#pausedUntil = 0;
        });
    });
  }
}
