import type { TransactionContext } from './context.js';
import type { Transaction, TransactionDefinition } from './transaction.js';

/** A bean that begins transactions on one database. Propagation, rollback rules and synchronizations are done for it. */
export interface TransactionManager {
  /** A `new TransactionContext()`, in which the manager's queries look up their caller's transaction. */
  readonly context: TransactionContext;
  /** Begins a transaction that is independent of any other. */
  begin(definition: TransactionDefinition): Promise<Transaction>;
}
