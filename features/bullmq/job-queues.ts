import type { JobsOptions, Queue } from 'bullmq';
import { Component, PreDestroy, type AnnotatedMethod, type Codec, type Lifecycle, type Logger } from 'prewire';
import { IllegalTransactionStateError, TransactionSynchronizations } from '../transactions/index.js';
import type { Connection } from './connection.js';
import type { JobListener } from './job-listener.js';
import { optionsOf, WITHOUT_PAYLOAD } from './job-listeners.js';
import { toBullmqOptions, type JobOptions } from './job-options.js';
import type { BullmqSettings } from './settings.js';

/** A queue whose jobs have a payload of type `T`. */
export interface JobQueue<T> {
  /**
   * Checks the payload, and stores the job in Redis. Within a transaction it is stored after the commit, and not at all
   * after a rollback.
   */
  add(payload: T, options?: JobOptions): Promise<void>;
  /** BullMQ's own queue, with which to count, retry or remove jobs. It knows nothing of transactions. */
  native(): Promise<Queue>;
}

/** The bean that gives the queues to which an application adds jobs. */
@Component
export class JobQueues implements Lifecycle {
  readonly #queues = new Map<string, Queue>();
  readonly #storing = new Set<Promise<void>>();

  constructor(
    private readonly connection: Connection,
    private readonly settings: BullmqSettings,
    private readonly synchronizations: TransactionSynchronizations,
    private readonly listeners: AnnotatedMethod<typeof JobListener>[],
    private readonly logger: Logger,
  ) {}

  /** The queue of this name. Inject the `Codec` of the payload's type. */
  get<T>(name: string, codec: Codec<T>): JobQueue<T> {
    const listener = this.listeners.find((method) => optionsOf(method).queue === name);
    let queue = this.#queues.get(name);
    if (!queue) {
      this.#queues.set(name, (queue = this.connection.queue(name)));
      if (!listener) this.logger.info("No @JobListener here takes the queue '%s', so another application must", name);
    }
    return {
      add: async (payload, options = {}) => {
        const data = codec.encode(payload);
        // The caller can still do something about a payload that the listener would refuse.
        codec.decode(data);
        listener?.parameters?.[0]?.codec?.decode(data);
        await this.#add(queue, data, toBullmqOptions(options, this.settings));
      },
      native: () => this.connection.open().then(() => queue),
    };
  }

  /** A wrong address then fails the start, and not the first request. */
  async start(): Promise<void> {
    if (this.#queues.size > 0) await this.connection.open();
  }

  /** The connection is closed next, and a caller need not have awaited `add`. */
  @PreDestroy
  protected async flush(): Promise<void> {
    await Promise.allSettled(this.#storing);
  }

  async #add(queue: Queue, data: unknown, options: JobsOptions): Promise<void> {
    const isDeferred = this.synchronizations.register({
      // If Redis is away, it is better to roll back than to commit without the job.
      beforeCommit: () => this.#attempt(queue, () => this.connection.ping()),
      afterCompletion: async (outcome) => {
        if (outcome === 'committed') await this.#store(queue, data, options);
        if (outcome === 'unknown')
          throw new Error(
            `A job was not added to the queue '${queue.name}', though its transaction may have committed.`,
          );
      },
    });
    if (isDeferred) return;
    if (this.synchronizations.transaction) {
      throw new IllegalTransactionStateError(
        `A job was not added to the queue '${queue.name}', as this work has outlived its transaction. Await it within the transaction, or run it with propagation 'NOT_SUPPORTED'.`,
      );
    }
    await this.#store(queue, data, options);
  }

  #store(queue: Queue, data: unknown, options: JobsOptions): Promise<void> {
    const name = data === undefined ? WITHOUT_PAYLOAD : queue.name;
    const stored = this.#attempt(queue, () => this.connection.send(() => queue.add(name, data, options)));
    this.#storing.add(stored);
    return stored.finally(() => this.#storing.delete(stored));
  }

  async #attempt({ name }: Queue, step: () => Promise<unknown>): Promise<void> {
    try {
      await step();
    } catch (cause) {
      throw new Error(`A job could not be added to the queue '${name}': ${(cause as Error).message}`, { cause });
    }
  }
}
