export {
  EventListener,
  TransactionalEventListener,
  type TransactionalEventListenerOptions,
  type TransactionPhase,
} from './annotations.js';
export { EventPublisher } from './publisher.js';
