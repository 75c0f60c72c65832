// The answers were recorded from Spring's own TransactionInterceptor and DataSourceTransactionManager.
import { beforeAll, expect, test } from 'vitest';
import { readCorpus } from '../spring/corpus.js';
import { createDatabase } from './support/servers.js';
import { play, projectOf } from './support/trees.js';

const trees = readCorpus('transactions.jsonl', 'TRANSACTIONS_CORPUS')
  .filter(({ leftOut }) => !leftOut)
  .map((tree, index) => ({ ...tree, index }));

/** Where Spring's versions differ, Prewire has rulings of its own. */
const failing = { transactional: {}, steps: [{ write: 'c' }, { throw: 'Failure' }] };
const nested = (...steps) => ({ call: { transactional: { propagation: 'NESTED' }, steps }, catch: true });
const rulings = [
  {
    id: 'a savepoint that is marked rollback-only is rolled back, and the transaction goes on',
    steps: [{ write: 'a' }, nested({ write: 'b' }, { call: failing, catch: true }), { write: 'd' }],
    expect: { rows: ['a', 'd'], reads: [], error: null },
  },
  {
    id: 'a mark from before a savepoint outlasts its rollback',
    steps: [{ call: failing, catch: true }, nested({ throw: 'Failure' }), { write: 'd' }],
    expect: { rows: [], reads: [], error: 'UnexpectedRollbackError' },
  },
].map(({ steps, ...rest }, index) => ({ ...rest, method: { transactional: {}, steps }, index: trees.length + index }));

let app;
beforeAll(async () => {
  const project = projectOf([...trees, ...rulings]);
  expect(project.report).toBe('');
  app = await project.start({ config: { url: await createDatabase() } });
});

test.for([...trees, ...rulings])('$id', async (tree) => {
  expect(await play(app, tree.index)).toEqual(tree.expect);
  expect(app.get('pool').idleCount).toBe(app.get('pool').totalCount);
});
