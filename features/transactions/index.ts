import './transaction-aspect.js';

export { TransactionContext } from './context.js';
export { IllegalTransactionStateError, UnexpectedRollbackError } from './errors.js';
export type { TransactionManager } from './manager.js';
export { TransactionSynchronizations, type TransactionSynchronization } from './synchronizations.js';
export { TransactionTemplate } from './template.js';
export { TestTransaction } from './test-transaction.js';
export type { SavepointScope, Transaction, TransactionDefinition, TransactionScope } from './transaction.js';
export { Transactional, type Isolation, type Propagation, type TransactionOptions } from './transactional.js';
