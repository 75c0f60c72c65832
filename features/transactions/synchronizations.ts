import { Component, type Logger } from 'prewire';
import { FRAMES, type TransactionState } from './frame.js';
import type { TransactionManagers } from './managers.js';
import type { Scope } from './scope.js';
import type { TransactionDefinition } from './transaction.js';

/** Work for the end of a transaction. Each method may be async. */
export interface TransactionSynchronization {
  /** Runs within the transaction, just before it commits. An error rolls it back. */
  beforeCommit?(): unknown;
  /** Runs outside any transaction, before the transactional method returns. An error is logged. */
  afterCompletion?(outcome: 'committed' | 'rolled-back' | 'unknown'): unknown;
}

/** A bean through which work waits for the end of the caller's transaction. It needs no `TransactionManager`. */
@Component
export class TransactionSynchronizations {
  constructor(
    private readonly managers: TransactionManagers,
    private readonly logger: Logger,
  ) {}

  /** Whether the caller is within a transaction. */
  get isActive(): boolean {
    return this.#innermost() !== undefined;
  }

  /** The level that the caller's transaction has asked for. Unset if it has the database's default, or there is none. */
  get isolation(): TransactionDefinition['isolation'] {
    return this.#innermost()?.state.definition.isolation;
  }

  /**
   * Stands for the caller's transaction, as the key of a `WeakMap`. Work that has outlived its transaction still has it,
   * although `isActive` is false.
   */
  get transaction(): object | undefined {
    return (this.#innermost() ?? this.#innermost({ orEnded: true }))?.state;
  }

  /**
   * False if there is no transaction. Within a savepoint that is then rolled back, the synchronization gets no
   * `beforeCommit`, and `'rolled-back'` when the whole transaction ends.
   */
  register(synchronization: TransactionSynchronization): boolean {
    const frame = this.#innermost();
    if (!frame) return false;
    frame.scope.admitGuest();
    frame.state.registrations.push({
      scope: frame.scope,
      beforeCommit: () => synchronization.beforeCommit?.(),
      afterCompletion: async (outcome) => {
        try {
          await this.#suspendAll(() => synchronization.afterCompletion?.(outcome));
        } catch (error) {
          this.logger.error({ err: error, outcome }, 'Work after the end of a transaction has failed');
        }
      },
    });
    return true;
  }

  #innermost({ orEnded = false } = {}): { readonly scope: Scope; readonly state: TransactionState } | undefined {
    let found;
    for (const { context } of this.managers.all) {
      const frame = context[FRAMES].storage.getStore();
      if (!frame?.scope || !(orEnded || frame.scope.isOpen)) continue;
      if (!found || frame.state.beganAt > found.state.beganAt) found = frame;
    }
    return found;
  }

  #suspendAll(work: () => unknown, index = 0): unknown {
    const manager = this.managers.all[index];
    return manager ? manager.context[FRAMES].suspend(() => this.#suspendAll(work, index + 1)) : work();
  }
}
