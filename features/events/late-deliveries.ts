import { Component, type Lifecycle, type Logger, type ShutdownSignal } from 'prewire';
import type { TransactionPhase } from './annotations.js';
import { nameOf, phaseOf, type LateListener } from './listeners.js';

const PHASES = {
  committed: ['AFTER_COMMIT', 'AFTER_COMPLETION'],
  'rolled-back': ['AFTER_ROLLBACK', 'AFTER_COMPLETION'],
  unknown: ['AFTER_COMPLETION'],
} satisfies Record<string, TransactionPhase[]>;

type Outcome = keyof typeof PHASES;

/** Runs listeners in the background once a transaction has ended. */
@Component('prewireLateDeliveries')
export class LateDeliveries implements Lifecycle {
  /** The last delivery of each transaction that has some in progress. */
  readonly #last = new Map<object, Promise<void>>();
  #release = (): void => {};
  /** While beans are being created a listener's may not exist yet, so deliveries wait for `start`. */
  #starting: Promise<void> | undefined = new Promise((resolve) => (this.#release = resolve));

  constructor(
    private readonly logger: Logger,
    private readonly signal: ShutdownSignal,
  ) {}

  get hasStarted(): boolean {
    return this.#starting === undefined;
  }

  start(): void {
    this.#starting = undefined;
    this.#release();
  }

  /**
   * The events of one transaction are delivered one after another. Requests and jobs may still be finishing after `stop`,
   * so during closing this resolves only when the listeners are done: whatever waits for the caller then waits for them.
   */
  async deliver(event: object, listeners: readonly LateListener[], outcome: Outcome, transaction = {}): Promise<void> {
    const run = (): Promise<void> => this.#run(event, listeners, outcome);
    const previous = this.#last.get(transaction) ?? this.#starting;
    const delivery = (previous?.then(run) ?? run()).finally(() => {
      if (this.#last.get(transaction) === delivery) this.#last.delete(transaction);
    });
    this.#last.set(transaction, delivery);
    if (this.signal.aborted && this.hasStarted) await delivery;
  }

  async stop(): Promise<void> {
    while (this.#last.size > 0) await Promise.all(this.#last.values());
  }

  async #run(event: object, listeners: readonly LateListener[], outcome: Outcome): Promise<void> {
    const phases: readonly TransactionPhase[] = PHASES[outcome];
    const type = event.constructor.name;
    for (const listener of listeners) {
      try {
        if (phases.includes(phaseOf(listener))) await listener.invoke(event);
        else if (outcome === 'unknown')
          this.logger.error(
            'Listener %s misses %s: it is unknown whether the commit succeeded',
            nameOf(listener),
            type,
          );
      } catch (error) {
        this.logger.error({ err: error }, 'Listener %s failed on %s', nameOf(listener), type);
      }
    }
  }
}
