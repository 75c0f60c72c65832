import { IllegalTransactionStateError, UnexpectedRollbackError } from './errors.js';
import type { SavepointScope, Transaction } from './transaction.js';

export type Outcome = 'committed' | 'rolled-back' | 'unknown';

/** A savepoint that awaits the branch which waits for it would never end. */
const LONGEST_WAIT = 10_000;

interface Waiter {
  readonly proceed: () => void;
  readonly refuse: (error: Error) => void;
}

/**
 * A transaction or a savepoint. A database's savepoints form a stack, so while one is open within this scope, the scope's
 * own work waits: a rollback to the savepoint would undo that work too.
 */
export class Scope<T extends Transaction = Transaction> implements SavepointScope<T> {
  /** Set once the scope has begun to end. From then on it takes no work. */
  #refusal: string | undefined;
  #rollback: Promise<void> | undefined;
  #doom: { readonly reason: string; readonly cause: unknown } | undefined;
  #handle: Transaction | undefined;
  #child: Scope<T> | undefined;
  #waiters: Waiter[] | undefined;
  /**
   * A library's savepoint has no async context of its own, so a query from its callback looks like one from a parallel
   * branch. Waiting could deadlock, so such a query is let in as a guest.
   */
  #guests: 'refused' | 'allowed' | 'present' = 'refused';
  outcome: Outcome | undefined;

  constructor(
    readonly transaction: T,
    readonly parent?: Scope<T>,
  ) {
    if (!parent) this.#handle = transaction;
  }

  get isOpen(): boolean {
    return this.#refusal === undefined;
  }

  get isRollbackOnly(): boolean {
    return this.#doom !== undefined;
  }

  /** Whether nothing else has to end before this scope can. */
  get isIdle(): boolean {
    return !this.#child;
  }

  setRollbackOnly(reason: string, cause: unknown): void {
    this.#doom ??= { reason, cause };
  }

  /** If this savepoint is rollback-only, so is what encloses it. */
  shareRollbackOnly(): void {
    if (this.#doom) this.parent?.setRollbackOnly(this.#doom.reason, this.#doom.cause);
  }

  /** The error for work that comes after the end. */
  refusal(): Error {
    return new IllegalTransactionStateError(
      `This work has outlived its transaction, which ${this.#refusal}. Await it within the transaction, or give it one of its own with propagation 'REQUIRES_NEW'.`,
    );
  }

  run<R>(query: (transaction: T) => Promise<R>): Promise<R> {
    if (this.isOpen && (!this.#child || this.admitGuest())) return query(this.transaction);
    return this.inTurn(() => query(this.transaction));
  }

  /** Notes that work of this scope goes into the libraries' savepoints that are open in it. False if it cannot. */
  admitGuest(): boolean {
    const child = this.#child;
    if (!child) return true;
    if (child.#guests === 'refused' || !child.isOpen || !child.admitGuest()) return false;
    child.#guests = 'present';
    return true;
  }

  async savepoint(): Promise<Scope<T>> {
    const child = await this.nest();
    child.#guests = 'allowed';
    return child;
  }

  /** Sets a savepoint for work that will have an async context of its own. */
  nest(): Promise<Scope<T>> {
    return this.inTurn(async () => {
      const child = (this.#child = new Scope(this.transaction, this));
      try {
        child.#handle = await this.#handle?.savepoint();
      } catch (error) {
        this.#resume();
        throw error;
      }
      if (!child.isOpen) throw child.refusal();
      return child;
    });
  }

  /** Calls `work` once no savepoint is open in this scope, in the order of asking. */
  inTurn<R>(work: () => Promise<R>): Promise<R> {
    if (!this.isOpen) return Promise.reject(this.refusal());
    if (!this.#child) return work();
    return new Promise((resolve, reject) => {
      const waiter: Waiter = { proceed: () => resolve(attempt(work)), refuse: reject };
      (this.#waiters ??= []).push(waiter);
      this.#watch();
    });
  }

  #timer: NodeJS.Timeout | undefined;

  /** Gives up on the waiters if one savepoint keeps them waiting for too long. */
  #watch(): void {
    this.#timer ??= setTimeout(() => {
      const error = new IllegalTransactionStateError(
        `This work has waited ${LONGEST_WAIT / 1000} s for a savepoint in its transaction to end. A 'NESTED' method cannot await work that began outside it, and a library's own transaction cannot contain a 'NESTED' method or another such transaction.`,
      );
      this.setRollbackOnly('work in it has waited too long for a savepoint', error);
      this.#refuseWaiters(error);
    }, LONGEST_WAIT);
  }

  #stopWatching(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #refuseWaiters(error: Error): void {
    this.#stopWatching();
    for (const { refuse } of this.#waiters?.splice(0) ?? []) refuse(error);
  }

  #resume(): void {
    this.#child = undefined;
    this.#stopWatching();
    while (this.isIdle && this.#waiters?.length) this.#waiters.shift()?.proceed();
    if (this.#waiters?.length) this.#watch();
  }

  /** Ends this scope and those within it for their users. The database is told only of the outermost. */
  #close(refusal: string): void {
    this.#refusal ??= refusal;
    if (this.#waiters?.length) this.#refuseWaiters(this.refusal());
    const child = this.#child;
    if (!child) return;
    child.outcome ??= 'rolled-back';
    child.#rollback ??= Promise.resolve();
    child.setRollbackOnly(`the transaction around it ${refusal}`, undefined);
    child.#close(refusal);
  }

  async commit(): Promise<void> {
    try {
      while (this.#child && !this.#doom) await this.inTurn(() => Promise.resolve());
      if (this.#doom) {
        const { reason, cause } = this.#doom;
        const what = this.parent ? 'savepoint' : 'transaction';
        throw new UnexpectedRollbackError(`The ${what} was rolled back, because ${reason}.`, { cause });
      }
      if (!this.isOpen) throw this.refusal();
      this.#close('has ended');
      await this.#handle?.commit();
    } catch (error) {
      await this.rollback();
      throw error;
    }
    this.outcome ??= 'committed';
    if (this.parent) this.parent.#resume();
  }

  rollback(cause?: Error): Promise<void> {
    if (this.outcome === 'committed') return Promise.resolve();
    if (cause && !this.#rollback) this.parent?.setRollbackOnly('a savepoint in it was abandoned', cause);
    return (this.#rollback ??= this.#rollBack());
  }

  /** Rolls back while the scope's method still runs. */
  abort(reason: string): void {
    if (!this.isOpen) return;
    this.setRollbackOnly(`it ${reason}`, undefined);
    this.#close(reason);
    void this.rollback();
  }

  /** Never rejects, so that the caller gets the error that has caused the rollback. */
  async #rollBack(): Promise<void> {
    const { parent } = this;
    const mayHaveCommitted = !this.isOpen && !this.#doom && !parent;
    this.#close('was rolled back');
    if (this.#guests === 'present')
      parent?.setRollbackOnly(
        "the rollback of a library's own transaction has also undone work that was not done through that transaction",
        undefined,
      );
    try {
      await this.#handle?.rollback();
      this.outcome = 'rolled-back';
    } catch (error) {
      this.outcome = mayHaveCommitted ? 'unknown' : 'rolled-back';
      parent?.setRollbackOnly('a rollback to a savepoint has failed', error);
    }
    if (parent) parent.#resume();
  }
}

/** Turns a synchronous error into a rejection. */
export function attempt<R>(work: () => Promise<R>): Promise<R> {
  try {
    return work();
  } catch (error) {
    return Promise.reject(error as Error);
  }
}
