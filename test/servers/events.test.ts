import { expect, test } from 'vitest';
import { fail, gate, ignore } from '../support/async.js';
import { build } from '../support/build.js';
import { DATABASE, startOnDatabase } from './support/database.js';

const project = build(`${DATABASE}
  import { EventListener, EventPublisher, TransactionalEventListener } from 'prewire/events';
  export class Named { constructor(readonly name: string, readonly delay?: Promise<void>) {} }
  @Service export class Listeners {
    constructor(private readonly pool: TransactionalPool, readonly publisher: EventPublisher) {}
    async #write(phase: string, { name }: Named) { await this.pool.query('INSERT INTO names VALUES ($1)', [name + ' ' + phase]); }
    @EventListener plain(event: Named) { return this.#write('plain', event); }
    @TransactionalEventListener({ phase: 'BEFORE_COMMIT' }) before(event: Named) { return this.#write('before', event); }
    @TransactionalEventListener async committed(event: Named) { await event.delay; await this.#write('committed', event); }
    @TransactionalEventListener({ phase: 'AFTER_ROLLBACK' }) undone(event: Named) { return this.#write('undone', event); }
    @TransactionalEventListener({ phase: 'AFTER_COMPLETION' }) ended(event: Named) { return this.#write('ended', event); }
  }`);

async function start(options) {
  const database = await startOnDatabase(project, options);
  const { publisher } = database.app.get('listeners');
  const { Named } = project.module();
  return {
    ...database,
    publish: (name, delay) => publisher.publish(new Named(name, delay)),
    rowsOnceClosed: () => database.app.close().then(database.committed),
  };
}

test("listeners' writes go with the transaction, and later ones stand alone, even on a pool of one", async () => {
  expect(project.report).toBe('');
  const { transaction, nested, publish, rowsOnceClosed, logs } = await start({ pool: { max: 1 } });
  await transaction(() => publish('a').then(() => nested(() => publish('b').then(fail)).catch(ignore)));
  await transaction(() => publish('c').then(fail)).catch(ignore);
  expect([(await rowsOnceClosed()).join(), logs]).toEqual([
    'a before,a committed,a ended,a plain,b ended,b undone,c ended,c undone',
    [],
  ]);
});

test('a commit that the database refuses is a rollback', async () => {
  const { transaction, publish, pool, rowsOnceClosed } = await start();
  await pool.query('CREATE TABLE late (id int UNIQUE DEFERRABLE INITIALLY DEFERRED)');
  const refused = transaction(() => publish('a').then(() => pool.query('INSERT INTO late VALUES (1), (1)')));
  await expect(refused).rejects.toThrow('duplicate key');
  expect(await rowsOnceClosed()).toEqual(['a ended', 'a undone']);
});

test('if the answer to the commit is lost, only AFTER_COMPLETION runs, and the others are logged', async () => {
  const { transaction, publish, proxy, rowsOnceClosed, logs } = await start();
  proxy.cutAt('COMMIT');
  await expect(transaction(() => publish('a'))).rejects.toThrow();
  expect(await rowsOnceClosed()).toEqual(['a ended']);
  expect(logs.filter(({ msg }) => msg.includes('unknown whether the commit succeeded'))).toHaveLength(2);
});

test('closing keeps the pool open for a listener that is still running', async () => {
  const { transaction, publish, rowsOnceClosed } = await start();
  const slow = gate();
  await transaction(() => publish('a', slow));
  setTimeout(slow.open, 50);
  expect(await rowsOnceClosed()).toContain('a committed');
});
