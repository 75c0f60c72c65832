export { TransactionalPool } from './pool.js';
