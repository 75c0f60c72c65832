import type pg from 'pg';
import { IllegalTransactionStateError } from '../transactions/index.js';
import type { SavepointScope, TransactionContext, TransactionScope } from '../transactions/index.js';
import { controlIn, ISOLATION_LEVELS, type ControlStatement } from './control-statements.js';
import { Submission, type Submittable } from './submission.js';
import type { PgTransaction } from './transaction.js';

type Callback = (error: unknown, result?: unknown) => void;

const resultOf = (command: string): pg.QueryResult => ({ command, rowCount: null, oid: 0, rows: [], fields: [] });

const refuse = (message: string): Promise<never> => Promise.reject(new IllegalTransactionStateError(message));

/** One borrower's use of a transaction's connection. A transaction that the borrower begins on it becomes a savepoint. */
export class Loan {
  #isClient = false;
  #savepoint: SavepointScope<PgTransaction> | undefined;
  #hasBegun = false;
  /** The last query in line behind a control statement, which decides where later queries go. */
  #last: Promise<unknown> | undefined;

  constructor(
    private readonly context: TransactionContext<PgTransaction>,
    private readonly origin: TransactionScope<PgTransaction>,
  ) {}

  /** What `pool.connect` gives. It is the connection, except that it cannot be used or ended behind the transaction's back. */
  client(): pg.PoolClient {
    this.#isClient = true;
    const own: Partial<Record<string | symbol, unknown>> = {
      __proto__: null,
      query: (...args: unknown[]) => this.query(args),
      release: () => this.#release(),
      end: () => refuse("This connection belongs to a transaction, which will end it. Call 'release' instead."),
    };
    return new Proxy(this.origin.transaction.client, {
      get: (client, key) => own[key] ?? (Reflect.get(client, key) as unknown),
      set: (client, key, value) => Reflect.set(key in own ? own : client, key, value),
    });
  }

  /** Takes the arguments of `client.query`, in any of its forms. */
  query(args: readonly unknown[]): unknown {
    const config = args[0] as string | (pg.QueryConfig & Partial<Submittable>) | undefined;
    if (!config && config !== '') throw new TypeError('A query needs a text or a configuration.');
    const callback = args.find((arg, index): arg is Callback => index > 0 && typeof arg === 'function');
    const values = args[1] === callback ? undefined : (args[1] as unknown[]);
    if (typeof config === 'string') return settle(this.#query(config, config, values), callback);
    if (config.submit) return this.#submit(config as Submittable, callback);
    const plain = config.callback ? { ...config, callback: undefined } : config;
    return settle(this.#query(config.text, plain, values), callback ?? config.callback);
  }

  #query(text: unknown, config: string | pg.QueryConfig, values: unknown[] | undefined): Promise<unknown> {
    const control = typeof text === 'string' ? controlIn(text) : undefined;
    if (control) return this.#inLine(() => this.#control(control));
    const send = (): Promise<unknown> => this.#scope().run((transaction) => transaction.query(config, values));
    return this.#last ? this.#inLine(send) : send();
  }

  #submit(submittable: Submittable, callback: Callback | undefined): Submittable {
    if (callback) submittable.callback ??= callback;
    const submission = new Submission(submittable);
    const send = (): Promise<unknown> =>
      controlIn(submittable.text ?? '')
        ? this.#control({ kind: 'unsupported' })
        : this.#scope().run((transaction) => transaction.submit(submission));
    const { connection } = this.origin.transaction.client as Partial<pg.Client>;
    (this.#last ? this.#inLine(send) : send()).catch((error) => submittable.handleError(error, connection));
    return submittable;
  }

  #inLine(step: () => Promise<unknown>): Promise<unknown> {
    const result = this.#last ? this.#last.then(step) : step();
    const leave = (): void => {
      if (this.#last === last) this.#last = undefined;
    };
    const last = (this.#last = result.then(leave, leave));
    return result;
  }

  /** A client may be handed on to a `NESTED` method, whose savepoint its queries then belong to. */
  #scope(): TransactionScope<PgTransaction> {
    if (this.#savepoint) return this.#savepoint;
    const current = this.#isClient ? this.context.current : undefined;
    return current?.transaction === this.origin.transaction ? current : this.origin;
  }

  async #control(statement: ControlStatement): Promise<pg.QueryResult> {
    switch (statement.kind) {
      case 'begin':
        if (!this.#isClient) break;
        this.#hasBegun = true;
        await this.#checkIsolation(statement.isolation);
        this.#savepoint ??= await this.#scope().savepoint();
        if (statement.readOnly) await this.#send('SET TRANSACTION READ ONLY');
        return resultOf('BEGIN');
      case 'set':
        await this.#checkIsolation(statement.isolation);
        if (statement.readOnly) await this.#send('SET TRANSACTION READ ONLY');
        return resultOf('SET');
      case 'commit':
      case 'rollback': {
        const savepoint = this.#savepoint;
        this.#savepoint = undefined;
        // Libraries also roll back after a `BEGIN` or a `COMMIT` that has failed.
        if (!savepoint && !(statement.kind === 'rollback' && this.#hasBegun)) break;
        await savepoint?.[statement.kind]();
        return resultOf(statement.kind.toUpperCase());
      }
      case 'unsupported':
    }
    const error = new IllegalTransactionStateError(
      "This SQL would begin or end a transaction within one that is open. Use @Transactional, or send BEGIN and then COMMIT or ROLLBACK, each on its own, through one client from 'pool.connect()'.",
    );
    // The caller may count on its work being undone.
    return this.#scope().run((transaction) => {
      transaction.fail(error);
      return Promise.reject(error);
    });
  }

  #send(text: string): Promise<pg.QueryResult> {
    return this.#scope().run((transaction) => transaction.query(text));
  }

  /** A savepoint has the level of its transaction. */
  async #checkIsolation(wanted: string | undefined): Promise<void> {
    if (!wanted || this.origin.transaction.definition.isForTest) return;
    const [row] = (await this.#send('SHOW transaction_isolation')).rows as Record<string, string>[];
    const actual = row?.['transaction_isolation'] ?? '';
    if (ISOLATION_LEVELS.indexOf(wanted) > ISOLATION_LEVELS.indexOf(actual))
      await refuse(
        `A library asks for isolation ${wanted}, within a transaction that has ${actual}. Ask for it where the transaction begins, with @Transactional({ isolation }).`,
      );
  }

  #release(): void {
    const abandon = async (): Promise<void> => {
      const savepoint = this.#savepoint;
      this.#savepoint = undefined;
      await savepoint?.rollback(new Error('A client was released after BEGIN, with no COMMIT or ROLLBACK.'));
    };
    if (this.#savepoint ?? this.#last) void this.#inLine(abandon);
  }
}

/** An error that the callback throws is unhandled, as it is with `pg`. */
function settle(result: Promise<unknown>, callback: Callback | undefined): Promise<unknown> | undefined {
  if (!callback) return result;
  result.then((value) => callback(undefined, value), callback);
  return undefined;
}
