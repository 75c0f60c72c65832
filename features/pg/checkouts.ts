import type pg from 'pg';
import { IllegalTransactionStateError } from '../transactions/index.js';

/** As `pg.Pool` calls it. */
export type ConnectCallback = (
  error: Error | undefined,
  client: pg.PoolClient | undefined,
  release: (error?: Error | boolean) => void,
) => unknown;

/** How often waiting holders are looked at. One whose holder does not await it may be served meanwhile. */
const CHECK_INTERVAL = 1000;

/** The other connections may be waiting for a holder's locks, which only time can tell. */
const MOST_CHECKS = 5;

/** A caller that needs a second connection, while transactions around it hold one. */
interface Holder {
  readonly transactions: readonly object[];
  readonly callback: ConnectCallback;
}

/** Hands out a pool's connections, and keeps transactions that need a second one from waiting for each other forever. */
export class Checkouts {
  /** They go first, as each frees two connections. */
  readonly #holders: Holder[] = [];
  readonly #others: ConnectCallback[] = [];
  /** Requests to the pool that are not answered yet. Those of holders who have given up serve later callers. */
  #requests = 0;
  /** The checks since a holder was last served. */
  #checks = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly pool: pg.Pool,
    private readonly connect: (callback: ConnectCallback) => void,
  ) {}

  /** `transactions` are those that may be waiting for the caller. */
  take(transactions: readonly object[], callback: ConnectCallback): void {
    if (transactions.length === 0) this.#others.push(callback);
    else {
      this.#holders.push({ transactions, callback });
      this.#timer ??= setInterval(() => this.#check(), CHECK_INTERVAL);
    }
    this.#requests++;
    try {
      this.connect(this.#answer);
    } catch (error) {
      // As for an invalid connection string.
      this.#answer(error as Error, undefined, () => undefined);
    }
  }

  readonly #answer: ConnectCallback = (error, client, release) => {
    this.#requests--;
    if (client) {
      const callback = this.#nextHolder()?.callback ?? this.#others.shift();
      return callback ? callback(undefined, client, release) : release();
    }
    if (this.#requests >= this.#holders.length + this.#others.length) return;
    const other = this.#others.shift();
    if (other) return other(error, undefined, release);
    const reason = this.#isDeadlocked() ? this.#exhausted(error) : error;
    return this.#nextHolder()?.callback(reason, undefined, release);
  };

  #nextHolder(): Holder | undefined {
    this.#checks = 0;
    if (this.#holders.length === 1) {
      clearInterval(this.#timer);
      this.#timer = undefined;
    }
    return this.#holders.shift();
  }

  #isDeadlocked(): boolean {
    return new Set(this.#holders.flatMap(({ transactions }) => transactions)).size >= this.pool.options.max;
  }

  /** One failure is enough: its transaction rolls back, and the connection goes to the next holder. */
  #check(): void {
    if (this.pool.waitingCount === 0) return;
    if (++this.#checks < MOST_CHECKS && !this.#isDeadlocked()) return;
    this.#nextHolder()?.callback(this.#exhausted(), undefined, () => undefined);
  }

  #exhausted(cause?: Error): Error {
    return new IllegalTransactionStateError(
      `The connection pool is exhausted (max: ${this.pool.options.max}). This call needs a second connection while its suspended transaction holds one, as with propagation 'REQUIRES_NEW' or 'NOT_SUPPORTED'. Raise 'max' above the number of such transactions that run at once, or give these calls a pool of their own.`,
      cause && { cause },
    );
  }
}
