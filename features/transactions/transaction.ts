/** What a new transaction must be like. */
export interface TransactionDefinition {
  /** In SQL's spelling. Unset for the database's default. */
  readonly isolation?: 'READ UNCOMMITTED' | 'READ COMMITTED' | 'REPEATABLE READ' | 'SERIALIZABLE' | undefined;
  readonly readOnly?: boolean | undefined;
  /** Whole milliseconds, after which `rollback` is called. The manager should have the database end a statement by then. */
  readonly timeout?: number | undefined;
  /** It is a `TestTransaction`, in which savepoints stand for transactions of any isolation level. */
  readonly isForTest?: boolean;
}

/** An open transaction of a database, or a savepoint in one. */
export interface Transaction {
  /** Commits, or releases the savepoint. It must reject unless the work is kept, and `rollback` is then called. */
  commit(): Promise<unknown>;
  /** Rolls back. If it rejects after a failed `commit`, the outcome is unknown. */
  rollback(): Promise<unknown>;
  /** Sets a savepoint. Only one at a time is open directly within a transaction or a savepoint. */
  savepoint(): Promise<Transaction>;
}

/** Where the queries of some caller belong: in a transaction, or in a savepoint of it. */
export interface TransactionScope<T extends Transaction = Transaction> {
  /** What the manager's `begin` has returned. */
  readonly transaction: T;
  /**
   * Calls `query`, which must queue its statement at once, when no other branch has a savepoint open. It rejects if the
   * scope has ended.
   */
  run<R>(query: (transaction: T) => Promise<R>): Promise<R>;
  /** Sets a savepoint that stands for a library's own transaction. */
  savepoint(): Promise<SavepointScope<T>>;
}

/** A savepoint that its holder must end. */
export interface SavepointScope<T extends Transaction = Transaction> extends TransactionScope<T> {
  /** Releases the savepoint. If that fails, it rolls back and rejects. */
  commit(): Promise<void>;
  /** Rolls back to the savepoint, unless it has ended. With a `cause`, what encloses it can no longer commit either. */
  rollback(cause?: Error): Promise<void>;
}
