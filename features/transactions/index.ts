import './transaction-aspect.js';

export { TransactionContext } from './context.js';
export { IllegalTransactionStateError, UnexpectedRollbackError } from './errors.js';
export type {
  SavepointScope,
  Transaction,
  TransactionDefinition,
  TransactionManager,
  TransactionScope,
} from './manager.js';
export { TransactionSynchronizations, type TransactionSynchronization } from './synchronizations.js';
export { TransactionTemplate } from './template.js';
export { TestTransaction } from './test-transaction.js';
export { Transactional, type Isolation, type Propagation, type TransactionOptions } from './transactional.js';
