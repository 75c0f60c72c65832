import { WaitingError, Worker, type Job, type WorkerOptions } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Logger } from 'prewire';
import type { Connection } from './connection.js';
import type { BullmqSettings } from './settings.js';

/** While a completed job is kept, a command that is sent twice cannot add it again. */
const COMPLETED_JOBS_KEPT = 100;

/** The wait before a worker repeats a command that a broken connection has failed. */
const COMMAND_RETRY_DELAY = 1000;

/** A method that runs the jobs of one queue. */
export interface Consumer {
  readonly queue: string;
  /** The method's name, for the log. */
  readonly name: string;
  readonly options: Pick<WorkerOptions, 'concurrency' | 'removeOnFail' | 'settings'>;
  run(job: Job<unknown>, signal: AbortSignal): unknown;
}

/** A BullMQ worker that logs its failures, and loses no job at closing. It begins to fetch jobs at once. */
export class QueueWorker {
  readonly #client: Redis;
  readonly #worker: Worker<unknown, void>;
  readonly #runs = new Set<Promise<unknown>>();

  constructor(
    private readonly consumer: Consumer,
    connection: Connection,
    private readonly settings: BullmqSettings,
    private readonly logger: Logger,
    private readonly signal: AbortSignal,
  ) {
    const { queue, name, options } = consumer;
    const lockDuration = Math.round(settings.lockDuration);
    this.#client = connection.forWorker();
    this.#worker = new Worker<unknown, void>(queue, (job) => this.#process(job), {
      connection: this.#client,
      prefix: settings.prefix,
      lockDuration,
      stalledInterval: lockDuration,
      runRetryDelay: COMMAND_RETRY_DELAY,
      removeOnComplete: { count: COMPLETED_JOBS_KEPT },
      ...options,
    });
    this.#worker.on('failed', (job, err) => {
      const fields = { err, queue, jobId: job?.id, attempt: job?.attemptsMade };
      if (job?.finishedOn) logger.error(fields, 'A job of %s has failed', name);
      else logger.warn(fields, 'A job of %s has failed, and will be retried', name);
    });
    this.#worker.on('stalled', (jobId) => logger.warn({ queue, jobId }, 'A job of %s has lost its worker', name));
    this.#worker.on('error', ({ message }) => {
      // The connection logs an outage once, where a worker would at each attempt to reconnect.
      if (connection.isOpen) logger.error({ queue }, 'The worker of %s has an error: %s', name, message);
    });
  }

  /** Waits for the running jobs however long they take, but for Redis only until the timeout. */
  async close(): Promise<void> {
    const closed = this.#worker.close();
    await Promise.allSettled(this.#runs);
    if (!(await settlesWithin(this.settings.timeout, closed))) {
      const { queue, name } = this.consumer;
      this.logger.warn({ queue }, 'The worker of %s closes without a reply from Redis, so a job may run again', name);
      await this.#worker.getBackend().close(true);
    }
    this.#client.disconnect();
  }

  async #process(job: Job<unknown>): Promise<void> {
    const run = this.#run(job);
    this.#runs.add(run);
    const isDone = await run.finally(() => this.#runs.delete(run));
    if (isDone) return;
    await job.moveToWait(job.token);
    throw new WaitingError();
  }

  /** False if closing has interrupted the job, which then does not count as an attempt. */
  async #run(job: Job<unknown>): Promise<boolean> {
    const { consumer, signal } = this;
    try {
      signal.throwIfAborted();
      await consumer.run(job, signal);
      return true;
    } catch (err) {
      // BullMQ reads the message of whatever is thrown.
      if (!signal.aborted) throw err instanceof Error ? err : new Error(String(err));
      const fields = { err, queue: consumer.queue, jobId: job.id };
      this.logger.info(fields, 'A job of %s goes back to its queue, as the application is closing', consumer.name);
      return false;
    }
  }
}

function settlesWithin(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    const end = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(end, end);
  });
}
