import { Component } from 'prewire';
import { IllegalTransactionStateError, type TransactionSynchronizations } from '../transactions/index.js';
import type { LateDeliveries } from './late-deliveries.js';
import { nameOf, type Listener, type ListenerRegistry } from './listeners.js';

/** A bean that hands events to the methods with `@EventListener` or `@TransactionalEventListener`. */
@Component
export class EventPublisher {
  constructor(
    private readonly registry: ListenerRegistry,
    private readonly deliveries: LateDeliveries,
    private readonly synchronizations: TransactionSynchronizations,
  ) {}

  /**
   * Awaits each plain listener of the event's class and superclasses, and rejects with the first error. Transactional
   * listeners wait for the end of the caller's transaction. Without one, the event counts as committed.
   */
  async publish(event: object): Promise<void> {
    const { plain, beforeCommit, late } = this.registry.listenersOf(event);
    if (beforeCommit.length + late.length === 0) return this.#notify(plain, event);

    const { transaction } = this.synchronizations;
    // With no transaction there is nothing that a listener's error could undo, so the later listeners still get the event.
    if (!transaction)
      return this.#notify([...plain, ...beforeCommit], event).finally(() =>
        this.deliveries.deliver(event, late, 'committed'),
      );
    // This comes first, so that the event is ahead of those that its plain listeners publish.
    const isRegistered = this.synchronizations.register({
      beforeCommit: () => this.#notify(beforeCommit, event),
      afterCompletion: (outcome) => this.deliveries.deliver(event, late, outcome, transaction),
    });
    if (isRegistered) return this.#notify(plain, event);
    throw new IllegalTransactionStateError(
      `${event.constructor.name} is published by work that has outlived its transaction, whose end its listeners wait for. Await that work within the transaction, or give it one of its own with propagation 'REQUIRES_NEW'.`,
    );
  }

  async #notify(listeners: readonly Listener[], event: object): Promise<void> {
    for (const listener of listeners) {
      try {
        await listener.invoke(event);
      } catch (cause) {
        const isUncreated = cause instanceof ReferenceError && cause.message.includes('before initialization');
        if (!isUncreated || this.deliveries.hasStarted) throw cause;
        throw new Error(
          `${event.constructor.name} is published before its listener ${nameOf(listener)} is created. Publish it from a Lifecycle's start(), and not from a constructor or @PostConstruct.`,
          { cause },
        );
      }
    }
  }
}
