import { Component } from 'prewire';
import { IllegalTransactionStateError, type TransactionSynchronizations } from '../transactions/index.js';
import type { LateDeliveries } from './late-deliveries.js';
import type { Listener, ListenerRegistry } from './listeners.js';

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
    if (beforeCommit.length + late.length === 0) return notify(plain, event);

    const { transaction } = this.synchronizations;
    if (!transaction) {
      await notify([...plain, ...beforeCommit], event);
      return this.deliveries.deliver(event, late, 'committed');
    }
    // This comes first, so that the event is ahead of those that its plain listeners publish.
    const isRegistered = this.synchronizations.register({
      beforeCommit: () => notify(beforeCommit, event),
      afterCompletion: (outcome) => this.deliveries.deliver(event, late, outcome, transaction),
    });
    if (isRegistered) return notify(plain, event);
    throw new IllegalTransactionStateError(
      `${event.constructor.name} is published by work that has outlived its transaction, whose end its listeners wait for. Await that work within the transaction, or give it one of its own with propagation 'REQUIRES_NEW'.`,
    );
  }
}

async function notify(listeners: readonly Listener[], event: object): Promise<void> {
  for (const listener of listeners) await listener.invoke(event);
}
