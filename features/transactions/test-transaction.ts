import { Component, PreDestroy } from 'prewire';
import { IllegalTransactionStateError } from './errors.js';
import { FRAMES, type Frames } from './frame.js';
import type { TransactionManagers } from './managers.js';
import { Scope } from './scope.js';

/** A bean with which a test undoes all that the application has written, whichever request or timer wrote it. */
@Component
export class TestTransaction {
  readonly #begun: Frames[] = [];

  constructor(private readonly managers: TransactionManagers) {}

  /** From now on, each manager does all its work in one transaction, in which other transactions are savepoints. */
  async begin(): Promise<void> {
    const { all } = this.managers;
    for (const manager of all.length > 0 ? all : [this.managers.get(undefined)]) {
      const frames = manager.context[FRAMES];
      const refuseSecond = (): never => {
        throw new IllegalTransactionStateError(
          'A test transaction has begun already. Roll it back first: tests that share an application cannot run concurrently.',
        );
      };
      if (frames.test) refuseSecond();
      const scope = new Scope(await manager.begin({ isForTest: true }));
      if (frames.test) await scope.rollback().then(refuseSecond);
      frames.test = scope;
      this.#begun.push(frames);
    }
  }

  /** Undoes everything since `begin`. Closing the application does so too. */
  @PreDestroy
  async rollback(): Promise<void> {
    for (const frames of this.#begun.splice(0)) {
      await frames.test?.rollback();
      frames.test = undefined;
    }
  }
}
