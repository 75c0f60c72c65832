import { Component } from 'prewire';
import { IllegalTransactionStateError } from './errors.js';
import type { TransactionManager } from './manager.js';

/** The application's transaction managers. There may be none. */
@Component('prewireTransactionManagers')
export class TransactionManagers {
  readonly all: readonly TransactionManager[];

  /** @autowired optional */
  constructor(byName: Map<string, TransactionManager>, onlyOrPrimary: TransactionManager);
  /** @autowired optional */
  constructor(byName?: Map<string, TransactionManager>);
  constructor(
    private readonly byName = new Map<string, TransactionManager>(),
    private readonly onlyOrPrimary?: TransactionManager,
  ) {
    this.all = [...new Set(byName.values())];
  }

  get(name: string | undefined): TransactionManager {
    const manager = name === undefined ? this.onlyOrPrimary : this.byName.get(name);
    if (manager) return manager;
    const names = [...this.byName.keys()].join(', ');
    throw new IllegalTransactionStateError(
      this.all.length === 0
        ? 'A transaction needs a bean of type TransactionManager, but none is active.'
        : name === undefined
          ? `There are several transaction managers: ${names}. Mark one @Primary, or name one with the option 'manager'.`
          : `No transaction manager is named '${name}'. There are: ${names}.`,
    );
  }
}
