import { annotation, type Class, type DurationLiteral, type NameOfBean } from 'prewire';
import type { TransactionManager } from './manager.js';
import type { TransactionDefinition } from './transaction.js';

type SqlIsolation = NonNullable<TransactionDefinition['isolation']>;
type SpringIsolation = 'DEFAULT' | 'READ_UNCOMMITTED' | 'READ_COMMITTED' | 'REPEATABLE_READ' | 'SERIALIZABLE';

/** An isolation level, in Spring's spelling or in SQL's. */
export type Isolation = SpringIsolation | SqlIsolation | Lowercase<SqlIsolation>;

/** What a method does about its caller's transaction. */
export type Propagation = 'REQUIRED' | 'REQUIRES_NEW' | 'NESTED' | 'SUPPORTS' | 'MANDATORY' | 'NOT_SUPPORTED' | 'NEVER';

/** The options of `@Transactional` and of `TransactionTemplate`. */
export interface TransactionOptions {
  /** By default `'REQUIRED'`: join the caller's transaction, or else begin one. */
  readonly propagation?: Propagation;
  /** By default the database's. Joining a transaction of a weaker level is an `IllegalTransactionStateError`. */
  readonly isolation?: Isolation;
  /** The database refuses writes in a transaction that this method begins. */
  readonly readOnly?: boolean;
  /** How long a transaction that this method begins may take in all. By default, and with 0, there is no limit. */
  readonly timeout?: DurationLiteral;
  /** Exceptions to `noRollbackFor`. The class that is closest to the error's own decides. */
  readonly rollbackFor?: Class | readonly Class[];
  /** Errors that do not roll back. By default every error does. */
  readonly noRollbackFor?: Class | readonly Class[];
  /** The name of a `TransactionManager` bean. By default the only one, or the `@Primary` one. */
  readonly manager?: NameOfBean<TransactionManager>;
}

/** Runs an async method in a transaction, which commits when it returns and rolls back when it throws. */
export const Transactional = annotation<TransactionOptions, TransactionManager>();
