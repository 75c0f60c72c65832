import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { build, load } from '../support/build.js';
import { DATABASE, fail, gate, ignore, startOnDatabase } from './support/database.js';

const pg = load('pg');

const project = build(`${DATABASE}
  import { Transactional } from 'prewire/transactions';
  @RestController export class Names {
    constructor(private readonly pool: TransactionalPool) {}
    @PostMapping('/names/{name}') @Transactional
    async add(name: PathVariable<string>): Promise<void> { await this.pool.query('INSERT INTO names VALUES ($1)', [name]); }
  }`);

const start = (pool) => startOnDatabase(project, { pool });
const post = (app, name) => app.fastify.inject({ method: 'POST', url: `/names/${name}` });
const UNEXPECTED = { name: 'UnexpectedRollbackError' };
const ILLEGAL = { name: 'IllegalTransactionStateError' };

describe('options', () => {
  test('isolation and read-only reach the database', async () => {
    const { transaction, pool, insert } = await start();
    const level = async () => (await pool.query('SHOW transaction_isolation')).rows[0].transaction_isolation;
    expect(await transaction(level, { isolation: 'REPEATABLE_READ' })).toBe('repeatable read');
    expect(await transaction(level, { isolation: 'serializable' })).toBe('serializable');
    expect(await transaction(level)).toBe('read committed');
    await expect(transaction(() => insert('a'), { readOnly: true })).rejects.toMatchObject({ code: '25006' });
    await expect(transaction(() => transaction(level, { isolation: 'SERIALIZABLE' }))).rejects.toMatchObject(ILLEGAL);
  });

  test('a timeout cancels the running statement, and does not stay on the connection', async () => {
    const { transaction, pool, insert, committed, held } = await start({ max: 1 });
    const slow = transaction(() => insert('a').then(() => pool.query('SELECT pg_sleep(600)')), { timeout: '300ms' });
    await expect(slow).rejects.toThrow(/statement timeout|timed out/);
    expect([await committed(), held()]).toEqual([[], 0]);
    expect((await pool.query('SHOW statement_timeout')).rows).toEqual([{ statement_timeout: '0' }]);
  });

  test('a later statement gets only the time that is left', async () => {
    const { transaction, pool } = await start();
    const left = () => pool.query("SELECT setting::int FROM pg_settings WHERE name = 'statement_timeout'");
    const { rows } = await transaction(() => sleep(1100).then(left), { timeout: '10s' });
    expect(rows[0].setting).toBeLessThan(9000);
  });

  test('a timeout frees the connection while the method still waits', async () => {
    const { transaction, insert, committed, held } = await start();
    const end = gate();
    const slow = transaction(() => insert('a').then(() => end), { timeout: 300 });
    await vi.waitFor(() => expect(held()).toBe(1));
    await vi.waitFor(() => expect(held()).toBe(0), 30_000);
    end.open();
    await expect(slow).rejects.toThrow('timed out after 300 ms');
    expect(await committed()).toEqual([]);
  });

  test('a timeout ends the wait for a server that hangs', async () => {
    const { transaction, insert, proxy, pool } = await start();
    await expect(transaction(() => (proxy.hang(), insert('a')), { timeout: 300 })).rejects.toThrow();
    expect(pool.totalCount).toBe(0);
  });
});

describe('a failure that the method catches', () => {
  const circular = {};
  circular.self = circular;

  test.for([
    ["the server's", 'a', { code: '23505' }],
    ["the client's", circular, { name: 'TypeError' }],
  ])('%s is no commit', async ([, value, cause]) => {
    const { transaction, insert, committed, held } = await start();
    const caught = transaction(() => insert('a').then(() => insert(value).catch(ignore)));
    await expect(caught).rejects.toMatchObject({ ...UNEXPECTED, cause });
    expect([await committed(), held()]).toEqual([[], 0]);
  });

  test('nor is one that it does not await, or one of a submittable', async () => {
    const { transaction, pool } = await start();
    await expect(transaction(() => void pool.query('SELECT 1/0').catch(ignore))).rejects.toMatchObject(UNEXPECTED);
    const submit = () => new Promise((resolve) => pool.query(new pg.Query('SELECT 1/0')).on('error', resolve));
    await expect(transaction(submit)).rejects.toMatchObject(UNEXPECTED);
  });

  test('a savepoint contains it', async () => {
    const { transaction, nested, insert, committed, pool } = await start();
    await transaction(async () => {
      await insert('a');
      await expect(nested(() => insert('b').then(() => insert('a').catch(ignore)))).rejects.toMatchObject(UNEXPECTED);
      await pool.query('SAVEPOINT own');
      await insert('a').catch(() => pool.query('ROLLBACK TO own'));
      await insert('c');
    });
    expect(await committed()).toEqual(['a', 'c']);
  });
});

describe('work that outlives its transaction', () => {
  test('is refused, through the pool, a client and a joining method', async () => {
    const { transaction, fresh, pool, insert, committed } = await start({ max: 1 });
    const ended = gate();
    const late = await transaction(async () => {
      const client = await pool.connect();
      const steps = [() => insert('a'), () => insert('b', client), () => transaction(() => insert('c'))];
      return {
        refused: steps.map((step) => ended.then(step).catch((error) => error)),
        own: ended.then(() => fresh(() => insert('d'))),
      };
    });
    // The one connection now belongs to another caller.
    await transaction(async () => {
      ended.open();
      expect(await Promise.all(late.refused)).toMatchObject([ILLEGAL, ILLEGAL, ILLEGAL]);
    });
    await late.own;
    expect(await committed()).toEqual(['d']);
  });

  test("a callback stays in its caller's context, whoever opened or released the connection", async () => {
    const { transaction, pool, insert, committed } = await start({ max: 1 });
    const [begun, waiting] = [gate(), gate()];
    const other = transaction(() => (begun.open(), waiting.then(fail))).catch(ignore);
    await begun;
    const done = new Promise((resolve) =>
      pool.connect((_error, client, release) => client.query('SELECT 1', () => (release(), resolve(insert('a'))))),
    );
    waiting.open();
    await Promise.all([other, done]);
    const inside = () => new Promise((resolve) => pool.query('SELECT 1', () => resolve(insert('b'))));
    await transaction(() => inside().then(fail)).catch(ignore);
    expect(await committed()).toEqual(['a']);
  });
});

test("the events of a submittable stay in its caller's transaction", async () => {
  const { transaction, pool, insert, committed } = await start();
  const inEvent = () =>
    new Promise((resolve) => pool.query(new pg.Query('SELECT 1')).on('row', () => resolve(insert('a'))));
  await expect(transaction(() => inEvent().then(fail))).rejects.toThrow('failed');
  expect(await committed()).toEqual([]);
});

describe("a library's own transaction", () => {
  /** As the ORMs do it. */
  async function own(pool, block, begin = 'BEGIN') {
    const client = await pool.connect();
    try {
      await client.query(begin);
      await block(client);
      await client.query('COMMIT');
    } catch (error) {
      await client.query('ROLLBACK');
      throw error;
    } finally {
      client.release();
    }
  }

  test('is a savepoint, also in parallel', async () => {
    const { transaction, pool, insert, committed, visible } = await start();
    const both = () =>
      Promise.allSettled([
        own(pool, (client) => insert('a', client).then(fail)),
        own(pool, (client) => insert('b', client), '/* own */ start transaction;'),
      ]);
    await transaction(() => both().then(fail)).catch(ignore);
    expect(await committed()).toEqual([]);
    expect(await transaction(() => both().then(visible))).toEqual(['b']);
    expect(await committed()).toEqual(['b']);
  });

  test('keeps the order of statements that are not awaited', async () => {
    const { transaction, pool, committed } = await start();
    await transaction(async () => {
      const client = await pool.connect();
      const texts = ['BEGIN', "INSERT INTO names VALUES ('a')", 'ROLLBACK', "INSERT INTO names VALUES ('b')"];
      await Promise.all(texts.map((text) => client.query(text)));
      client.release();
    });
    expect(await committed()).toEqual(['b']);
  });

  test("cannot undo another branch's write in silence", async () => {
    const { transaction, pool, insert } = await start();
    const undoing = transaction(() => own(pool, () => insert('a').then(fail)).catch(ignore));
    await expect(undoing).rejects.toMatchObject(UNEXPECTED);
  });

  test('is read-only if it asks, and is refused an isolation that the transaction lacks', async () => {
    const { transaction, pool, insert, committed } = await start();
    await transaction(async () => {
      const write = (client) => insert('a', client);
      await expect(own(pool, write, 'BEGIN READ ONLY')).rejects.toMatchObject({ code: '25006' });
      await expect(own(pool, write, 'BEGIN ISOLATION LEVEL SERIALIZABLE')).rejects.toMatchObject(ILLEGAL);
      await own(pool, (client) => insert('b', client), 'BEGIN ISOLATION LEVEL READ COMMITTED');
    });
    expect(await committed()).toEqual(['b']);
  });

  test('that is abandoned dooms the transaction', async () => {
    const { transaction, pool } = await start();
    const abandon = () => pool.connect().then((client) => client.query('BEGIN').then(() => client.release()));
    await expect(transaction(abandon)).rejects.toMatchObject(UNEXPECTED);
  });

  test.for([
    'BEGIN',
    'COMMIT',
    'end work',
    'ROLLBACK',
    'COMMIT AND CHAIN',
    "PREPARE TRANSACTION 'x'",
    'SELECT 1; COMMIT',
    "SELECT E'\\'', $a$ $ $a$, 1 AS \"'\"; /* /* */ ' */ -- '\n commit",
  ])('%j on its own is refused', async (text) => {
    const { transaction, pool, insert, committed } = await start();
    const stray = transaction(() => insert('a').then(() => expect(pool.query(text)).rejects.toMatchObject(ILLEGAL)));
    await expect(stray).rejects.toMatchObject(UNEXPECTED);
    expect(await committed()).toEqual([]);
  });

  test('SQL that only mentions such words runs', async () => {
    const { transaction, pool, committed } = await start();
    await transaction(() =>
      pool.query(`-- ; commit
        SET LOCAL lock_timeout = 1000; INSERT INTO names VALUES ('; commit');
        DO $$ BEGIN PERFORM 1; END $$;
        CREATE FUNCTION one() RETURNS int LANGUAGE sql BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; END`),
    );
    expect(await committed()).toEqual(['; commit']);
  });
});

test('parallel branches keep exactly the writes whose savepoints succeed', async () => {
  const { transaction, nested, insert, committed, direct } = await start();
  const { branch } = fc.letrec((tie) => ({
    branch: fc.record({
      fails: fc.boolean(),
      branches: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('branch'), { maxLength: 3 })),
    }),
  }));
  const keptOf = ({ fails, branches }, path) =>
    fails ? [] : [path, `${path}!`, ...branches.flatMap((one, index) => keptOf(one, path + index))];
  async function run({ fails, branches }, path) {
    const inner = branches.map((one, index) => nested(() => run(one, path + index)).catch(ignore));
    await Promise.all([...inner, insert(path).then(() => insert(`${path}!`))]);
    if (fails) await fail();
  }
  const property = fc.asyncProperty(fc.array(branch, { maxLength: 4 }), async (branches) => {
    await direct.query('DELETE FROM names');
    await transaction(() => run({ branches }, 'x'));
    expect((await committed()).sort()).toEqual(keptOf({ branches }, 'x').sort());
  });
  await fc.assert(property, { seed: 15, numRuns: 60 });
});

describe('an exhausted pool', () => {
  const EXHAUSTED = /pool is exhausted.*REQUIRES_NEW/;

  test.for([{}, { connectionTimeoutMillis: 500 }])('names the cause, with %j', async (options) => {
    const { transaction, fresh, insert, held } = await start({ max: 1, ...options });
    await expect(transaction(() => fresh(ignore))).rejects.toThrow(EXHAUSTED);
    const suspended = () => transaction(() => insert('a'), { propagation: 'NOT_SUPPORTED' });
    await expect(transaction(suspended)).rejects.toThrow(EXHAUSTED);
    await vi.waitFor(() => expect(held()).toBe(0));
  });

  test('fails one caller, so that the others go on', async () => {
    const { transaction, fresh, insert, committed } = await start({ max: 3 });
    const [all, names] = [gate(), ['a', 'b', 'c']];
    let begun = 0;
    const call = (name) => transaction(() => (++begun === 3 && all.open(), all.then(() => fresh(() => insert(name)))));
    const results = await Promise.allSettled(names.map(call));
    expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'fulfilled', 'rejected']);
    expect(await committed()).toHaveLength(2);
  });

  test("is also found where the other connections wait for the holder's lock", async () => {
    const { transaction, fresh, insert, committed } = await start({ max: 2 });
    const [locked, rivalled] = [gate(), gate()];
    const holder = transaction(() => insert('a').then(() => (locked.open(), rivalled.then(() => fresh(ignore)))));
    await locked;
    const rival = transaction(() => (rivalled.open(), insert('a')));
    await expect(holder).rejects.toThrow(EXHAUSTED);
    await rival;
    expect(await committed()).toEqual(['a']);
  });

  test('a second connection that is not awaited is served once the first is free', async () => {
    const { transaction, fresh, insert, committed } = await start({ max: 1 });
    await Promise.all(await transaction(() => [fresh(() => insert('a'))]));
    expect(await committed()).toEqual(['a']);
  });
});

describe('a connection that dies', () => {
  test.for([
    ['BEGIN', 'request', [], undefined],
    ['INSERT', 'request', [], 'rolled-back'],
    ['COMMIT', 'request', [], 'unknown'],
    ['COMMIT', 'reply', ['a'], 'unknown'],
  ])('at %s, losing the %s, gives an error and is not reused', async ([text, lost, kept, expected]) => {
    const { transaction, insert, committed, proxy, pool, synchronizations } = await start({ max: 1 });
    let outcome;
    proxy.cutAt(text, lost);
    const register = () => synchronizations.register({ afterCompletion: (value) => (outcome = value) });
    await expect(transaction(() => register() && insert('a'))).rejects.toThrow();
    expect([outcome, pool.totalCount]).toEqual([expected, 0]);
    await transaction(() => insert('b'));
    await vi.waitFor(async () => expect(await committed()).toEqual([...kept, 'b']), 30_000);
  });

  test('between statements, or while idle, crashes nothing', async () => {
    const { transaction, insert, committed, direct, pool } = await start();
    const terminate = () =>
      direct.query(`SELECT pg_terminate_backend(pid, 30000) FROM pg_stat_activity
        WHERE datname = current_database() AND pid <> pg_backend_pid()`);
    await expect(transaction(() => insert('a').then(terminate))).rejects.toThrow();
    await insert('b').then(terminate);
    await vi.waitFor(() => expect(pool.totalCount).toBe(0));
    expect(await committed()).toEqual(['b']);
  });

  test.for([
    ['refuses it', 'PERFORM 1/0', 'rolled-back', 1],
    ['ends the session', 'PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(60)', 'unknown', 0],
  ])('a commit at which the server %s has its outcome', async ([, statement, expected, connections]) => {
    const { transaction, insert, direct, pool, synchronizations } = await start();
    await direct.query(`
      CREATE FUNCTION at_commit() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN ${statement}; END';
      CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON names INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION at_commit()`);
    let outcome;
    const register = () => synchronizations.register({ afterCompletion: (value) => (outcome = value) });
    await expect(transaction(() => register() && insert('a'))).rejects.toThrow();
    expect([outcome, pool.totalCount]).toEqual([expected, connections]);
  });

  test('a server that is down gives an error', async () => {
    const { transaction, proxy, pool } = await start();
    proxy.down();
    await expect(transaction(ignore)).rejects.toThrow();
    expect(pool.totalCount).toBe(0);
  });
});

test('the response waits for the commit, and is a 500 if that fails', async () => {
  const { app, direct, committed, held } = await start();
  await direct.query('ALTER TABLE names DROP CONSTRAINT names_pkey, ADD UNIQUE (name) INITIALLY DEFERRED');
  expect([(await post(app, 'a')).statusCode, await committed()]).toEqual([204, ['a']]);
  expect([(await post(app, 'a')).statusCode, await committed(), held()]).toEqual([500, ['a'], 0]);
});

test('a test transaction undoes everything, injected requests included', async () => {
  const { app, testTransaction, insert, fresh, visible, committed, held } = await start();
  await testTransaction.begin();
  await insert('a');
  await expect(insert('a')).rejects.toMatchObject({ code: '23505' });
  const answers = await Promise.all(['a', 'b', 'c'].map((name) => post(app, name)));
  await fresh(() => insert('d'));
  expect(answers.map(({ statusCode }) => statusCode)).toEqual([500, 204, 204]);
  expect([await visible(), await committed()]).toEqual([['a', 'b', 'c', 'd'], []]);
  await testTransaction.rollback();
  expect([await visible(), held()]).toEqual([[], 0]);
});

test('closing ends the pool, which may be ended again', async () => {
  const { app, pool, insert } = await start();
  await insert('a');
  await app.close();
  expect([pool instanceof pg.Pool, pool.ended, await pool.end()]).toEqual([true, true, undefined]);
});
