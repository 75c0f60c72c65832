import { Queue, type QueueOptions } from 'bullmq';
import { Redis } from 'ioredis';
import { Component, PreDestroy, type HealthIndicator, type Logger, type Value } from 'prewire';
import type { BullmqSettings } from './settings.js';

const LONGEST_RECONNECT_DELAY = 1000;

/** The connection on which jobs are added. It is opened at its first use. The bean's name is that of its health check. */
@Component('bullmq')
export class Connection implements HealthIndicator {
  readonly #client: Redis;
  /** Why the connection is down. Only the message is kept, as the error of a failed login holds the password. */
  #failure: string | undefined;

  constructor(
    url: Value<string, 'redis.url'>,
    private readonly settings: BullmqSettings,
    logger: Logger,
  ) {
    checkUrl(url);
    this.#client = new Redis(url, {
      lazyConnect: true,
      // Otherwise a command that has timed out would still be sent once Redis is back.
      enableOfflineQueue: false,
      commandTimeout: settings.timeout,
      retryStrategy: (attempt) => Math.min(attempt * 50, LONGEST_RECONNECT_DELAY),
    });
    // Any number of callers may be waiting for it. BullMQ adds to the limit, so 0 would not stay unlimited.
    this.#client.setMaxListeners(Infinity);
    this.#client.on('error', ({ message, code }: NodeJS.ErrnoException) => {
      const isNews = this.#failure === undefined;
      // The error for a host with several addresses has no message.
      this.#failure = message || String(code);
      if (isNews) logger.error('The connection to Redis has failed: %s', this.#failure);
    });
    this.#client.on('ready', () => {
      if (this.#failure !== undefined) logger.info('The connection to Redis is back');
      this.#failure = undefined;
    });
  }

  get isOpen(): boolean {
    // The status lags behind a socket that has just broken.
    return this.#client.status === 'ready' && this.#client.stream.writable;
  }

  /** Waits until commands can be sent, and throws if that takes too long. */
  async open(timeout: number = this.settings.timeout): Promise<void> {
    const client = this.#client;
    if (this.isOpen) return;
    if (client.status === 'end') throw new Error('The connection to Redis is closed, as the application is.');
    // A failure is also emitted, and the client tries again.
    if (client.status === 'wait') client.connect().catch(() => undefined);
    await new Promise<void>((resolve, reject) => {
      const succeed = (): void => {
        clearTimeout(timer);
        resolve();
      };
      const timer = setTimeout(() => {
        client.off('ready', succeed);
        const { host, port } = client.options;
        const reason = this.#failure ?? `no reply in ${this.settings.timeout} ms`;
        reject(new Error(`Cannot connect to Redis at ${host}:${port}, which 'redis.url' names: ${reason}`));
      }, timeout);
      client.once('ready', succeed);
    });
  }

  /** Runs `commands` on the open connection. They must be safe to repeat, as they are if it breaks before they are sent. */
  async send<T>(commands: () => Promise<T>): Promise<T> {
    const deadline = performance.now() + this.settings.timeout;
    for (;;) {
      await this.open(Math.max(deadline - performance.now(), 0));
      try {
        return await commands();
      } catch (error) {
        if (this.isOpen || performance.now() >= deadline) throw error;
      }
    }
  }

  /** Throws unless Redis replies. */
  async ping(): Promise<void> {
    await this.send(() => this.#client.ping());
  }

  async isReady(): Promise<boolean> {
    if (this.#failure !== undefined && !this.isOpen) return false;
    await this.ping();
    return true;
  }

  /** Calls `listener` whenever the connection has been opened anew. */
  onOpen(listener: () => void): void {
    this.#client.on('ready', listener);
  }

  /** A queue that shares this connection, and so needs no closing. Use it within `send`. */
  queue(name: string, settings: QueueOptions['settings'] = {}): Queue {
    const queue = new Queue(name, {
      connection: this.#client,
      prefix: this.settings.prefix,
      settings,
      // A queue whose first contact with Redis fails would stay broken.
      skipWaitingForReady: true,
      skipVersionCheck: true,
      skipMetasUpdate: true,
    });
    // It repeats the errors of the connection.
    return queue.on('error', () => undefined);
  }

  /** A new connection for a worker, whose commands wait for as long as Redis is away. The caller closes it. */
  forWorker(): Redis {
    const { commandTimeout, ...options } = this.#client.options;
    const client = new Redis({
      ...options,
      connectTimeout: commandTimeout,
      lazyConnect: false,
      enableOfflineQueue: true,
      maxRetriesPerRequest: null,
    });
    // The worker reports them for as long as it runs.
    return client.on('error', () => undefined);
  }

  @PreDestroy
  close(): void {
    this.#client.disconnect();
  }
}

/** Without a host, ioredis would connect to whatever Redis runs on this machine. */
function checkUrl(url: string): void {
  if (/^rediss?:\/\//.test(url) && URL.canParse(url) && new URL(url).hostname) return;
  throw new Error("The setting 'redis.url' must be a URL with a host, such as redis://:password@redis.internal:6379.");
}
