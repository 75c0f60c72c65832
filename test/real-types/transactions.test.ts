// Real libraries on a TransactionalPool, set up by the manual's own samples, on PostgreSQL.
import { createRequire } from 'node:module';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { needsLibrary, parsePage } from '../docs/pages.js';
import { fail, gate, ignore } from '../servers/support/database.js';
import { createDatabase } from '../servers/support/servers.js';
import { buildCleanly, generatePrisma, projectOf, sourcesIn } from './support/project.js';

const load = createRequire(import.meta.url);
const [{ Pool }, QueryStream] = [load('pg'), load('pg-query-stream')];

const UNEXPECTED = { name: 'UnexpectedRollbackError' };

let start, url, app, pool, direct;
beforeAll(async () => {
  const { blocks } = await parsePage('docs/transactions.md');
  const project = projectOf({
    ...sourcesIn('transactional'),
    'orders.ts': blocks.find(({ text }) => text.startsWith('// src/orders.ts')).text,
    'libraries.ts': blocks.find(needsLibrary).text,
  });
  await generatePrisma(project, 'names.prisma');
  start = await buildCleanly(project);
  url = await createDatabase();
  direct = new Pool({ connectionString: url });
  await direct.query('CREATE TABLE names (name text PRIMARY KEY)');
  app = await start(url);
  pool = app.get('pool');
});
afterEach(async () => {
  await direct.query('DELETE FROM names');
  expect(pool.idleCount).toBe(pool.totalCount);
});
afterAll(() => direct?.end());

const transaction = (block) => app.get('work').run(block);
const sorted = (rows) => rows.map(({ name }) => name).sort();
const committed = async () => sorted((await direct.query('TABLE names')).rows);

describe.for(['pg', 'kysely', 'drizzle', 'typeorm', 'prisma'])('%s', (library) => {
  const names = () => app.get(`${library}Names`);
  const insert = async (name) => void (await names().insert(name));
  const visible = async () => sorted(await names().all());
  const own = (name, then = ignore) => names().transaction(async (write) => void (await write(name), await then()));

  test('joins a transaction, and commits with it', async () => {
    const seen = await transaction(async () => (await insert('a'), [await visible(), await committed()]));
    expect([seen, await committed()]).toEqual([[['a'], []], ['a']]);
  });

  test('rolls back with it, and leaves a concurrent one alone', async () => {
    const both = [transaction(() => insert('a').then(fail)), transaction(() => insert('b')), insert('c')];
    expect(await Promise.allSettled(both)).toMatchObject([{ reason: { message: 'failed' } }, {}, {}]);
    expect(await committed()).toEqual(['b', 'c']);
  });

  test('its own transaction never commits the outer one', async () => {
    const outer = transaction(async () => {
      await insert('a');
      await own('b');
      expect([await visible(), await committed()]).toEqual([['a', 'b'], []]);
      await fail();
    });
    await expect(outer).rejects.toThrow(/^failed$/);
    expect(await committed()).toEqual([]);
  });

  test('its own transaction rolls back alone, after an error or a failed statement, also in parallel', async () => {
    const results = await transaction(async () => {
      await insert('a');
      const settled = await Promise.allSettled([own('b', fail), own('c'), own('a')]);
      await insert('d');
      return settled.map(({ status }) => status);
    });
    expect(results).toEqual(['rejected', 'fulfilled', 'rejected']);
    expect(await committed()).toEqual(['a', 'c', 'd']);
  });

  test('its own transaction is a real one outside any', async () => {
    await Promise.allSettled([own('a', fail), own('b')]);
    expect(await committed()).toEqual(['b']);
  });

  test('a failure that is caught is no commit', async () => {
    await expect(transaction(() => insert('a').then(() => insert('a').catch(ignore)))).rejects.toMatchObject(
      UNEXPECTED,
    );
    expect(await committed()).toEqual([]);
  });

  test('work that outlives the transaction is refused', async () => {
    const ended = gate();
    const late = await transaction(() => [ended.then(() => insert('a')), ended.then(() => own('b'))]);
    ended.open();
    expect(await Promise.allSettled(late)).toMatchObject([{ status: 'rejected' }, { status: 'rejected' }]);
    expect(await committed()).toEqual([]);
  });

  test('a test transaction undoes it all', async () => {
    await app.get('testTransaction').begin();
    await insert('a');
    await own('b');
    await own('c', fail).catch(ignore);
    await transaction(() => own('d'));
    const seen = await visible();
    await app.get('testTransaction').rollback();
    expect([seen, await committed()]).toEqual([['a', 'b', 'd'], []]);
  });
});

test("TypeORM's save, which begins a transaction of its own, joins", async () => {
  const save = (name) => app.get('typeorm').getRepository('Name').save({ name });
  await expect(transaction(() => Promise.all([save('a'), save('b')]).then(fail))).rejects.toThrow('failed');
  await transaction(() => Promise.all([save('c'), save('d')]));
  expect(await committed()).toEqual(['c', 'd']);
});

describe("what Prisma batches stays out of another caller's transaction, thanks to the manual's extension", () => {
  /** Calls `query` in one tick, within a transaction that has written 'a' and will roll back, and then outside it. */
  async function besideTransaction(prisma, query) {
    const [written, answered] = [gate(), gate()];
    const ask = (name) => query(prisma, name).then((answer) => answer);
    const outside = written.then(() => ask('outside')).finally(answered.open);
    const inside = transaction(async () => {
      await prisma.name.create({ data: { name: 'a' } });
      await Promise.all([ask('inside'), written.open(), answered]);
      await fail();
    });
    await expect(inside).rejects.toThrow(/^failed$/);
    return outside;
  }

  test('findUnique', async () => {
    const find = (prisma) => prisma.name.findUnique({ where: { name: 'a' } });
    expect(await besideTransaction(app.get('prisma').$parent, find)).toEqual({ name: 'a' });
    expect(await besideTransaction(app.get('prisma'), find)).toBeNull();
  });

  test('$transaction with a list', async () => {
    const write = (prisma, name) =>
      prisma.$transaction([1, 2].map((n) => prisma.name.create({ data: { name: name + n } })));
    await besideTransaction(app.get('prisma').$parent, write);
    expect(await committed()).toEqual([]);
    await besideTransaction(app.get('prisma'), write);
    expect(await committed()).toEqual(['outside1', 'outside2']);
    const clashing = ['new', 'outside1'].map((name) => app.get('prisma').name.create({ data: { name } }));
    await expect(app.get('prisma').$transaction(clashing)).rejects.toThrow();
    expect(await committed()).toEqual(['outside1', 'outside2']);
  });
});

describe('a stream of rows', () => {
  const insert = (name) => pool.query('INSERT INTO names VALUES ($1)', [name]);
  const stream = () => pool.query(new QueryStream('SELECT generate_series(1, 5)::text AS name', [], { batchSize: 2 }));

  test('writes from its events within the transaction', async () => {
    const copy = async () => {
      const writes = [];
      await new Promise((resolve) =>
        stream()
          .on('data', ({ name }) => writes.push(insert(name)))
          .on('end', resolve),
      );
      await Promise.all(writes);
    };
    await expect(transaction(() => copy().then(fail))).rejects.toThrow('failed');
    expect(await committed()).toEqual([]);
    await transaction(copy);
    expect(await committed()).toHaveLength(5);
  });

  test('may be left early', async () => {
    await transaction(async () => {
      await insert('a');
      for await (const row of stream()) return row;
    });
    expect(await committed()).toEqual(['a']);
  });

  test('that is left open is an error, not a hang', async () => {
    const leave = () => insert('a').then(() => stream().on('error', ignore));
    const [returning, throwing] = await Promise.allSettled([
      transaction(leave),
      transaction(() => (stream().on('error', ignore), fail())),
    ]);
    expect(returning.reason).toMatchObject({
      ...UNEXPECTED,
      cause: { message: expect.stringContaining('still open') },
    });
    expect([throwing.reason.message, await committed()]).toEqual(['failed', []]);
  });
});

test('closing rolls back a test transaction, whichever library ends the pool first', async () => {
  const other = await start(url);
  await other.get('testTransaction').begin();
  await other.get('kyselyNames').insert('a');
  await other.get('kysely').destroy();
  await other.close();
  expect([other.get('pool').ended, await committed()]).toEqual([true, []]);
});
