import { Frames, FRAMES } from './frame.js';
import type { Transaction, TransactionScope } from './transaction.js';
import type { Scope } from './scope.js';

/** Tells a `TransactionManager` which of its transactions the calling code is in. Each manager has one. */
export class TransactionContext<T extends Transaction = Transaction> {
  readonly [FRAMES]: Frames<T> = new Frames<T>();

  /** Where the caller's queries belong, or `undefined` if they run on their own. A scope that has ended refuses them. */
  get current(): TransactionScope<T> | undefined {
    const frames = this[FRAMES];
    const scope = frames.storage.getStore()?.scope;
    if (scope) return scope;
    const host = frames.hostInTest();
    return host && autoCommitIn(host);
  }

  /** The open transactions that the caller is within, suspended ones too. They may be waiting for the caller. */
  get enclosing(): T[] {
    return this[FRAMES].enclosing().map(({ transaction }) => transaction);
  }

  /** Runs `work` apart from the caller's transactions. Open connections so, as their events keep the opener's context. */
  detached<R>(work: () => R): R {
    return this[FRAMES].storage.run(undefined, work);
  }
}

/** During a test, a statement outside any transaction gets a savepoint, so that its failure does not end the test's. */
function autoCommitIn<T extends Transaction>(host: Scope<T>): TransactionScope<T> {
  return {
    transaction: host.transaction,
    savepoint: () => host.savepoint(),
    async run(query) {
      if (!host.isIdle && host.isOpen && host.admitGuest()) return host.run(query);
      const savepoint = await host.nest();
      try {
        const result = await savepoint.run(query);
        await savepoint.commit();
        return result;
      } finally {
        await savepoint.rollback();
      }
    },
  };
}
