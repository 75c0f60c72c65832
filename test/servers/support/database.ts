// An application with a TransactionalPool on a table of names, behind a proxy that can fail.
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { startProxy } from './proxy.js';
import { createDatabase } from './servers.js';

/** The beans that `startOnDatabase` needs. */
export const DATABASE = `
  import { TransactionalPool } from 'prewire/pg';
  import { TestTransaction, TransactionSynchronizations, TransactionTemplate } from 'prewire/transactions';
  @Configuration export class Database {
    @Bean pool(url: Value<string, 'url'>, options: Value<string, 'pool'>) {
      return new TransactionalPool({ connectionString: url, ...JSON.parse(options) });
    }
  }
  @Service export class Tools {
    constructor(
      readonly template: TransactionTemplate,
      readonly synchronizations: TransactionSynchronizations,
      readonly test: TestTransaction,
    ) {}
  }`;

export async function startOnDatabase(project, { pool: options = {}, config = {} } = {}) {
  const url = await createDatabase();
  const proxy = await startProxy(url);
  const direct = new pg.Pool({ connectionString: url });
  await direct.query('CREATE TABLE names (name text PRIMARY KEY)');
  const logs = [];
  const app = await project.start({
    config: { url: proxy.url, pool: JSON.stringify(options), ...config },
    logger: { stream: { write: (line) => logs.push(JSON.parse(line)) } },
  });
  onTestFinished(async () => {
    await app.close();
    await Promise.all([direct.end(), proxy.close()]);
  });
  const pool = app.get('pool');
  const { template, synchronizations, test } = app.get('tools');
  const namesIn = async (from) => (await from.query('TABLE names ORDER BY name')).rows.map(({ name }) => name);
  return {
    app,
    logs,
    pool,
    proxy,
    direct,
    synchronizations,
    testTransaction: test,
    transaction: (block, settings) => template.execute(block, settings),
    nested: (block) => template.execute(block, { propagation: 'NESTED' }),
    fresh: (block) => template.execute(block, { propagation: 'REQUIRES_NEW' }),
    insert: (name, through = pool) => through.query('INSERT INTO names VALUES ($1)', [name]),
    /** As the caller sees them. */
    visible: () => namesIn(pool),
    committed: () => namesIn(direct),
    /** The connections that are not back in the pool. */
    held: () => pool.totalCount - pool.idleCount,
  };
}

export { fail, gate, ignore } from '../../support/async.js';
