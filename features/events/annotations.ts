import { annotation } from 'prewire';

/** When, relative to the end of the publisher's transaction, a listener runs. */
export type TransactionPhase = 'BEFORE_COMMIT' | 'AFTER_COMMIT' | 'AFTER_ROLLBACK' | 'AFTER_COMPLETION';

/** The options of `@TransactionalEventListener`. */
export interface TransactionalEventListenerOptions {
  /** By default `'AFTER_COMMIT'`. */
  readonly phase?: TransactionPhase;
}

/** Calls a method with each event of its parameter's class. The publisher awaits it, and gets its error. */
export const EventListener = annotation({ target: 'method', generator: false, parameters: ['class'] });

/** Calls a method with each event of its parameter's class, as the publisher's transaction ends. */
export const TransactionalEventListener = annotation<TransactionalEventListenerOptions>({
  target: 'method',
  generator: false,
  parameters: ['class'],
  outsideRequests: true,
});
