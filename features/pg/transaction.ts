import pg from 'pg';
import { IllegalTransactionStateError, UnexpectedRollbackError } from '../transactions/index.js';
import type { Transaction, TransactionDefinition } from '../transactions/index.js';
import { StatementQueue } from './statement-queue.js';
import type { Submission } from './submission.js';

/** How long past its timeout a transaction waits for the server to roll back, before it drops the connection. */
const ROLLBACK_GRACE = 1000;

/** How long the end of a transaction or a savepoint waits for a cursor that is still open, and may be closing. */
const CURSOR_GRACE = 2000;

/** The share of its timeout by which a statement may overrun a transaction's deadline. It saves most round trips. */
const TIMEOUT_SLACK = 0.1;

const aborted = (what: string, cause: unknown): Error =>
  new UnexpectedRollbackError(
    `The ${what} was rolled back, because a statement in it has failed. To go on after a failure, run that statement in a method with propagation 'NESTED'.`,
    { cause },
  );

/** A transaction on a connection of the pool, which it holds until its end. */
export class PgTransaction implements Transaction {
  readonly #queue = new StatementQueue();
  readonly #deadline: number | undefined;
  /** The server's `statement_timeout`. */
  #statementTimeout: number;
  /** The first failure that no rollback to a savepoint has undone. The server does not see the client's own. */
  #failure: { readonly error: unknown } | undefined;
  /** `refused` and `in-doubt` follow a `COMMIT` that got an error from the server, or no answer. */
  #state: 'open' | 'refused' | 'in-doubt' | 'ended' = 'open';
  /** Cursors and streams, which end only when their user reads or closes them. */
  #cursors = 0;
  #savepoints = 0;

  private constructor(
    readonly client: pg.PoolClient,
    readonly definition: TransactionDefinition,
  ) {
    this.#statementTimeout = definition.timeout ?? 0;
    this.#deadline = definition.timeout && performance.now() + definition.timeout;
  }

  static begin(
    client: pg.PoolClient,
    definition: TransactionDefinition,
    resolve: (transaction: PgTransaction) => void,
    reject: (error: Error) => void,
  ): void {
    const { isolation, readOnly, timeout } = definition;
    let text = 'BEGIN';
    if (isolation) text += ` ISOLATION LEVEL ${isolation}`;
    if (readOnly) text += ' READ ONLY';
    if (timeout) text += `; SET LOCAL statement_timeout = ${timeout}`;
    client.query(text, (error: Error | null) => {
      if (!error) return resolve(new PgTransaction(client, definition));
      client.release(error);
      reject(error);
    });
  }

  /** Takes what `client.query` does, without a callback. */
  query(config: string | pg.QueryConfig, values?: unknown[]): Promise<pg.QueryResult> {
    if (this.#deadline) this.#queue.add(() => this.#shortenTimeout()).catch(() => undefined);
    // pg would store a callback in a configuration object, which its owner may use again.
    if (typeof config !== 'string') return this.#queue.add(() => this.#send(config, values));
    // One promise, where the line above makes four. Each costs time once async contexts are tracked.
    return new Promise((resolve, reject) =>
      this.#queue.enter(() => {
        let isAnswered = false;
        // pg calls back twice for a value that it cannot send.
        const answer = (error: Error | null, result?: pg.QueryResult): void => {
          if (isAnswered) return;
          isAnswered = true;
          if (result) resolve(this.#succeeded(result));
          else {
            this.fail(error);
            reject(error ?? new Error('The query has no result.'));
          }
          this.#queue.leave();
        };
        try {
          this.client.query(config, values as unknown[], answer);
        } catch (error) {
          answer(error as Error);
        }
      }),
    );
  }

  /** A cursor or a stream has the connection until it is closed, and reports its own errors. */
  submit(submission: Submission): Promise<void> {
    const isCursor = !(submission.submittable instanceof pg.Query);
    const ended = this.#queue.add(async () => {
      try {
        const failure = await submission.run(this.client);
        if (failure) this.fail(failure.error);
      } finally {
        if (isCursor) this.#cursors--;
      }
    });
    if (isCursor) this.#cursors++;
    return ended;
  }

  /** Keeps the transaction, or the savepoint that is open, from committing. */
  fail(error: unknown): void {
    this.#failure ??= { error };
  }

  commit(): Promise<void> {
    return this.#end(
      () =>
        new Promise((resolve, reject) => {
          if (this.#failure) return reject(aborted('transaction', this.#failure.error));
          this.client.query('COMMIT', (error: Error | null, result) => {
            if (error) {
              this.#state = error instanceof pg.DatabaseError ? 'refused' : 'in-doubt';
              return reject(error);
            }
            this.#release();
            // After a failure that only the server has seen, as of a cursor, it rolls back and reports no error.
            if (result.command === 'COMMIT') resolve();
            else reject(aborted('transaction', undefined));
          });
        }),
    );
  }

  async rollback(): Promise<void> {
    if (this.#state === 'ended') return;
    if (this.#state === 'in-doubt') {
      this.#release({ discard: true });
      throw new Error('The server has not answered the commit.');
    }
    const followsCommit = this.#state === 'refused';
    const wait = this.#deadline && Math.max(this.#deadline - performance.now(), 0) + ROLLBACK_GRACE;
    const timer = wait && setTimeout(() => this.#release({ discard: true }), Math.min(wait, 2 ** 31 - 1));
    try {
      await this.#end(() => this.client.query('ROLLBACK'));
      this.#release();
    } catch (error) {
      // The server rolls back when the connection ends. But an error that has ended it may have come after the commit.
      this.#release({ discard: true });
      if (followsCommit) throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  savepoint(): Promise<Transaction> {
    const name = `prewire_${++this.#savepoints}`;
    return this.#queue.add(async () => {
      if (this.#failure) throw aborted('transaction', this.#failure.error);
      await this.#send(`SAVEPOINT ${name}`);
      return {
        commit: () =>
          this.#end(() =>
            this.#failure
              ? Promise.reject(aborted('savepoint', this.#failure.error))
              : this.#send(`RELEASE SAVEPOINT ${name}`),
          ),
        rollback: () => this.#end(() => this.#send(`ROLLBACK TO SAVEPOINT ${name}; RELEASE SAVEPOINT ${name}`)),
        savepoint: () => this.savepoint(),
      };
    });
  }

  /** Queues a statement that ends the transaction or a savepoint. Behind a cursor that nobody reads, it would wait forever. */
  #end<R>(statement: () => Promise<R>): Promise<R> {
    if (this.#cursors === 0) return this.#queue.add(statement);
    const timer = setTimeout(() => {
      if (this.#cursors === 0) return;
      this.fail(
        new IllegalTransactionStateError(
          'A cursor or a stream is still open at the end of its transaction. Read it to its end, or close it, before the method returns.',
        ),
      );
      this.#release({ discard: true });
    }, CURSOR_GRACE);
    return this.#queue.add(() => {
      clearTimeout(timer);
      return statement();
    });
  }

  #send(config: string | pg.QueryConfig, values?: unknown[]): Promise<pg.QueryResult> {
    return this.client.query(config, values).then(this.#succeeded, this.#failed);
  }

  /** Here the tag `ROLLBACK` means a rollback to a savepoint, which may also be a library's. It undoes `SET LOCAL` too. */
  readonly #succeeded = (result: pg.QueryResult): pg.QueryResult => {
    const first = Array.isArray(result) ? (result[0] as pg.QueryResult) : result;
    if (first.command === 'ROLLBACK') {
      this.#failure = undefined;
      this.#statementTimeout = this.definition.timeout ?? 0;
    }
    return result;
  };

  readonly #failed = (error: unknown): never => {
    this.fail(error);
    throw error;
  };

  /** The server's timeout is for each statement, so it must shrink as the deadline nears. */
  async #shortenTimeout(): Promise<void> {
    const left = Math.max(Math.ceil((this.#deadline ?? 0) - performance.now()), 1);
    if (this.#failure || this.#statementTimeout - left <= (this.definition.timeout ?? 0) * TIMEOUT_SLACK) return;
    this.#statementTimeout = left;
    await this.#send(`SET LOCAL statement_timeout = ${left}`);
  }

  #release({ discard = false } = {}): void {
    if (this.#state === 'ended') return;
    this.#state = 'ended';
    this.client.release(discard);
  }
}
