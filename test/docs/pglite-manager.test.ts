// The manual's second TransactionManager, run as it stands there.
import { beforeAll, expect, test } from 'vitest';
import { play, projectOf } from '../servers/support/trees.js';
import { readCorpus } from '../spring/corpus.js';
import { parsePage } from './pages.js';

const { blocks } = await parsePage('docs/transactions.md');
const manager = blocks.find(({ text }) => text.includes('new PGlite()')).text;

/** One connection cannot hold a suspended transaction beside other work. */
const trees = readCorpus('transactions.jsonl', 'TRANSACTIONS_CORPUS')
  .filter(({ leftOut, method }) => !leftOut && !/REQUIRES_NEW|NOT_SUPPORTED/.test(JSON.stringify(method)))
  .map((tree, index) => ({ ...tree, index }));

let app, database, transaction;
beforeAll(async () => {
  const project = projectOf(trees, manager);
  expect(project.report).toBe('');
  app = await project.start();
  database = app.get('database');
  transaction = (block, options) => app.get('transactionTemplate').execute(block, options);
  await database.query('CREATE TABLE names (name text PRIMARY KEY)');
});

const insert = (name) => database.query('INSERT INTO names VALUES ($1)', [name]);
const takeNames = async () => (await database.query('DELETE FROM names RETURNING name')).rows.map(({ name }) => name);
const fail = () => Promise.reject(new Error('failed'));

test.for(trees)('$id agrees with Spring', async (tree) => {
  expect(await play(app, tree.index)).toEqual(tree.expect);
});

test('concurrent callers keep out of each other', async () => {
  await Promise.allSettled([transaction(() => insert('a').then(fail)), insert('b'), transaction(() => insert('c'))]);
  expect(await takeNames()).toEqual(['b', 'c']);
});

test('a failure that is caught is no commit', async () => {
  const caught = transaction(() => insert('a').then(() => insert('a').catch(() => {})));
  await expect(caught).rejects.toMatchObject({ name: 'UnexpectedRollbackError' });
  expect(await takeNames()).toEqual([]);
});

test('isolation and read-only reach the database', async () => {
  const level = await transaction(() => database.query('SHOW transaction_isolation'), { isolation: 'SERIALIZABLE' });
  expect(level.rows).toEqual([{ transaction_isolation: 'serializable' }]);
  await expect(transaction(() => insert('a'), { readOnly: true })).rejects.toMatchObject({ code: '25006' });
});

test('a second connection is an error, not a hang', async () => {
  const second = () => transaction(() => insert('a'), { propagation: 'REQUIRES_NEW' });
  await expect(transaction(second)).rejects.toThrow('one connection');
});

test('a test transaction undoes everything', async () => {
  await app.get('testTransaction').begin();
  await Promise.all([insert('a'), transaction(() => insert('b'))]);
  await app.get('testTransaction').rollback();
  expect(await takeNames()).toEqual([]);
});
