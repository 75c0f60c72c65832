import { AsyncLocalStorage } from 'node:async_hooks';
import type { Transaction, TransactionDefinition } from './transaction.js';
import type { Outcome, Scope } from './scope.js';

/** A synchronization, and the transaction or savepoint in which it was registered. */
export interface Registration {
  readonly scope: Scope;
  readonly beforeCommit: () => unknown;
  /** Never rejects. */
  readonly afterCompletion: (outcome: Outcome) => Promise<void>;
}

/** What a transaction shares with its savepoints. */
export interface TransactionState {
  readonly definition: TransactionDefinition;
  readonly registrations: Registration[];
  /** Tells which of several managers' transactions is the innermost. */
  readonly beganAt: number;
}

/** What an async context knows of one manager. Without a scope, the transactions further out are suspended. */
export type Frame<T extends Transaction = Transaction> = { readonly outer: Frame<T> | undefined } & (
  { readonly scope: Scope<T>; readonly state: TransactionState } | { readonly scope?: undefined }
);

/** The frames of one manager. */
export class Frames<T extends Transaction = Transaction> {
  readonly storage = new AsyncLocalStorage<Frame<T> | undefined>();
  /** The transaction of a running test, in which all others are savepoints. */
  test: Scope<T> | undefined;

  /** Runs `work` with no transaction, and remembers those that wait for it. */
  suspend<R>(work: () => R): R {
    const outer = this.storage.getStore();
    return outer?.scope ? this.storage.run({ outer }, work) : work();
  }

  /** The open scopes around the caller, from the innermost, whether suspended or not. */
  enclosing(): Scope<T>[] {
    const scopes: Scope<T>[] = [];
    for (let frame = this.storage.getStore(); frame; frame = frame.outer)
      if (frame.scope?.isOpen) scopes.push(frame.scope);
    return scopes;
  }

  /** During a test: where the caller's next savepoint goes. */
  hostInTest(): Scope<T> | undefined {
    return (
      this.test && (this.enclosing().find(({ transaction }) => transaction === this.test?.transaction) ?? this.test)
    );
  }
}

/** The key under which a context keeps its frames, which is not exported from the entry point. */
export const FRAMES = Symbol('frames');
