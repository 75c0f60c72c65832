import { Component } from 'prewire';
import type { TransactionManagers } from './managers.js';
import { propagate } from './propagation.js';
import type { TransactionOptions } from './transactional.js';

/** A bean that runs a block as `@Transactional` runs a method. */
@Component
export class TransactionTemplate {
  constructor(private readonly managers: TransactionManagers) {}

  /** Resolves to what `block` returns, once the transaction has committed. */
  async execute<R>(block: () => R | PromiseLike<R>, options: TransactionOptions = {}): Promise<R> {
    const call = { value: options, beanName: 'transactionTemplate', methodName: 'execute', proceed: block };
    return (await propagate(this.managers.get(options.manager), call)) as R;
  }
}
