import { Component, type Lifecycle, type Logger, type ShutdownSignal } from 'prewire';
import type { Connection } from './connection.js';
import { QueueWorker, type Consumer } from './queue-worker.js';
import type { BullmqSettings } from './settings.js';

/** Runs a worker for each consumer, until the application closes. */
@Component('prewireWorkers')
export class Workers implements Lifecycle {
  readonly #workers: QueueWorker[] = [];
  #stopped: Promise<unknown> | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly settings: BullmqSettings,
    private readonly logger: Logger,
    private readonly signal: ShutdownSignal,
  ) {
    // Other beans may take long to stop, and no job should be fetched meanwhile.
    signal.addEventListener('abort', () => void this.stop());
  }

  async add(consumer: Consumer): Promise<void> {
    await this.connection.open();
    if (this.signal.aborted) return;
    this.#workers.push(new QueueWorker(consumer, this.connection, this.settings, this.logger, this.signal));
  }

  async stop(): Promise<void> {
    await (this.#stopped ??= Promise.all(this.#workers.map((worker) => worker.close())));
  }
}
