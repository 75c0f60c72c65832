import { AsyncResource } from 'node:async_hooks';
import pg from 'pg';
import { TransactionContext, type Transaction, type TransactionDefinition } from '../transactions/index.js';
import type { TransactionManager } from '../transactions/index.js';
import { Checkouts, type ConnectCallback } from './checkouts.js';
import { Loan } from './loan.js';
import { PgTransaction } from './transaction.js';

const ignore = (): void => undefined;

/**
 * A `pg.Pool` and a `TransactionManager`. Within a transaction, `query` and `connect` use that transaction's connection,
 * so whatever is built on the pool joins in. As a bean, it ends when the application closes.
 */
export class TransactionalPool extends pg.Pool implements TransactionManager {
  readonly context: TransactionContext;
  readonly #context: TransactionContext<PgTransaction>;
  readonly #checkouts: Checkouts;
  #ended: Promise<void> | undefined;
  /** It lasts until it is told to end, so an ORM that ends the pool before that would wait forever. */
  #testTransaction: Promise<Transaction> | undefined;

  constructor(config: pg.PoolConfig = {}) {
    const context = new TransactionContext<PgTransaction>();
    super({ ...config, Client: detachedClient(config.Client ?? pg.Client, context) });
    this.context = this.#context = context;
    this.#checkouts = new Checkouts(this, (callback) => super.connect(callback));
    // An error event with no listener would end the process. The pool drops that connection, and its queries fail.
    this.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  }

  /** For `@Transactional` and `TransactionTemplate`, which end what they begin. */
  begin(definition: TransactionDefinition): Promise<Transaction> {
    const begun = new Promise<Transaction>((resolve, reject) =>
      this.#checkouts.take(this.#context.enclosing, (error, client) => {
        if (client) PgTransaction.begin(client, definition, resolve, reject);
        else if (error) reject(error);
      }),
    );
    if (definition.isForTest) this.#testTransaction = begun;
    return begun;
  }

  override connect(): Promise<pg.PoolClient>;
  override connect(callback: ConnectCallback): void;
  override connect(callback?: ConnectCallback): Promise<pg.PoolClient> | void {
    if (!callback)
      return new Promise((resolve, reject) =>
        this.#connect((error, client) => {
          if (client) resolve(client);
          else if (error) reject(error);
        }),
      );
    // The pool would call it from another caller's `release`, and so within that caller's transaction.
    this.#connect(AsyncResource.bind(callback));
  }

  #connect(callback: ConnectCallback): void {
    const scope = this.#context.current;
    if (!scope) return this.#checkouts.take(this.#context.enclosing, callback);
    const client = new Loan(this.#context, scope).client();
    process.nextTick(callback, undefined, client, () => client.release());
  }

  override query = ((...args: unknown[]): unknown => {
    const scope = this.#context.current;
    if (scope) return new Loan(this.#context, scope).query(args);
    return pg.Pool.prototype.query.apply(this, args as never);
  }) as pg.Pool['query'];

  /** It may be called more than once, as both an ORM and the container end the pool. */
  override end(): Promise<void>;
  override end(callback: () => void): void;
  override end(callback?: () => void): Promise<void> | void {
    this.#testTransaction?.then((transaction) => transaction.rollback()).catch(ignore);
    this.#ended ??= super.end();
    if (!callback) return this.#ended;
    void this.#ended.then(() => callback());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.end();
  }
}

type ClientClass = NonNullable<pg.PoolConfig['Client']>;

/** A socket's events keep the async context that opened it, so their callbacks would join a stranger's transaction. */
function detachedClient(Base: ClientClass, context: TransactionContext): ClientClass {
  return class Client extends Base {
    override connect(...args: unknown[]): never {
      return context.detached(() => super.connect(...(args as []))) as never;
    }
  };
}
