// What needs no database: a manager that only records what it is asked to do.
import { describe, expect, test } from 'vitest';
import { build } from '../support/build.js';

const RECORDER = `
  import { TransactionContext, Transactional, TransactionSynchronizations, TransactionTemplate } from 'prewire/transactions';
  import type { Transaction, TransactionDefinition, TransactionManager } from 'prewire/transactions';
  export class Recorder implements TransactionManager {
    readonly context = new TransactionContext();
    readonly log: string[] = [];
    definition?: TransactionDefinition;
    async begin(definition: TransactionDefinition) { this.definition = definition; return this.#open('begin', 'commit', 'rollback'); }
    #open(begin: string, commit: string, rollback: string): Transaction {
      this.log.push(begin);
      return {
        commit: async () => this.log.push(commit),
        rollback: async () => this.log.push(rollback),
        savepoint: async () => this.#open('savepoint', 'release', 'rollback to'),
      };
    }
  }`;

const project = build(`${RECORDER}
  @Configuration export class Database { @Bean recorder() { return new Recorder(); } }
  @Service export class Work {
    constructor(readonly synchronizations: TransactionSynchronizations, readonly template: TransactionTemplate) {}
    @Transactional async required(block: () => unknown) { return block(); }
    @Transactional({ propagation: 'NESTED' }) async nested(block: () => unknown) { return block(); }
    @Transactional({ propagation: 'REQUIRES_NEW' }) async fresh(block: () => unknown) { return block(); }
  }`);

async function start(options = {}) {
  const app = await project.start(options);
  const [work, recorder] = [app.get('work'), app.get('recorder')];
  const { log } = recorder;
  const { synchronizations, template } = work;
  const register = (name) =>
    synchronizations.register({
      beforeCommit: async () => log.push(`${name} before, active: ${synchronizations.isActive}`),
      afterCompletion: async (outcome) => log.push(`${name} ${outcome}, active: ${synchronizations.isActive}`),
    });
  return { work, recorder, log, synchronizations, template, register };
}

const fail = () => Promise.reject(new Error('failed'));

test('synchronizations run before the commit within the transaction, and after it outside any', async () => {
  expect(project.report).toBe('');
  const { work, log, register } = await start();
  expect(register('none')).toBe(false);
  await work.required(() => work.fresh(() => expect(register('a')).toBe(true)));
  expect(log).toEqual(['begin', 'begin', 'a before, active: true', 'commit', 'a committed, active: false', 'commit']);
});

test('a synchronization of a savepoint that is rolled back is told so, although the transaction commits', async () => {
  const { work, log, register } = await start();
  await work.required(async () => {
    await work.nested(() => work.nested(() => register('lost')).then(fail)).catch(() => {});
    await work.nested(() => register('kept'));
  });
  expect(log.slice(7)).toEqual([
    'kept before, active: true',
    'commit',
    'lost rolled-back, active: false',
    'kept committed, active: false',
  ]);
});

test('one object stands for a transaction, in its savepoints and after its end', async () => {
  const { work, synchronizations } = await start();
  const current = () => synchronizations.transaction;
  let end;
  const ended = new Promise((resolve) => (end = resolve));
  const [own, nested, fresh, late] = await work.required(async () => [
    current(),
    await work.nested(current),
    await work.fresh(current),
    ended.then(() => synchronizations.isActive || current()),
  ]);
  end();
  expect([nested, fresh, await late, current()].map((other) => other === own)).toEqual([true, false, true, false]);
});

test('an error before the commit rolls back', async () => {
  const { work, log, register, synchronizations } = await start();
  const failing = work.required(() => [synchronizations.register({ beforeCommit: fail }), register('a')]);
  await expect(failing).rejects.toThrow('failed');
  expect(log).toEqual(['begin', 'rollback', 'a rolled-back, active: false']);
});

test('an error after the commit is logged, and the other synchronizations still run', async () => {
  const lines = [];
  const stream = { write: (line) => lines.push(JSON.parse(line)) };
  const { work, log, register, synchronizations } = await start({ logger: { stream } });
  const answer = work.required(() => synchronizations.register({ afterCompletion: fail }) && register('a') && 42);
  expect([await answer, log.at(-1)]).toEqual([42, 'a committed, active: false']);
  expect(lines).toMatchObject([{ level: 50, err: { message: 'failed' }, outcome: 'committed' }]);
});

test('the entry point works without a manager, unless something is @Transactional', async () => {
  const bare = build(`import { TransactionSynchronizations } from 'prewire/transactions';
    @Service export class Work { constructor(readonly synchronizations: TransactionSynchronizations) {} }`);
  expect(bare.report).toBe('');
  const { synchronizations } = (await bare.start()).get('work');
  expect([synchronizations.isActive, synchronizations.register({})]).toEqual([false, false]);
  const { codes } = build(`import { Transactional } from 'prewire/transactions';
    @Service export class Work { @Transactional async run() {} }`);
  expect(codes).toEqual(['missing-bean']);
});

describe('with two managers', () => {
  const two = (mark, options) =>
    build(`${RECORDER}
      @Configuration export class Databases {
        @Bean ${mark} orders() { return new Recorder(); }
        @Bean reports() { return new Recorder(); }
      }
      @Service export class Work {
        constructor(readonly template: TransactionTemplate) {}
        @Transactional(${options}) async run(block: () => unknown) { return block(); }
      }`);
  const logsOf = (app) => ['orders', 'reports'].map((name) => app.get(name).log.join());

  test('the primary one is the default', async () => {
    const app = await two('@Primary', '').start();
    await app.get('work').run(() => expect(logsOf(app)).toEqual(['begin', '']));
    await app.get('work').template.execute(() => {}, { manager: 'reports' });
    expect(logsOf(app)).toEqual(['begin,commit', 'begin,commit']);
  });

  test('a name chooses one', async () => {
    const app = await two('', "{ manager: 'reports' }").start();
    await app.get('work').run(() => {});
    expect(logsOf(app)).toEqual(['', 'begin,commit']);
    await expect(app.get('work').template.execute(() => {})).rejects.toThrow('several transaction managers');
  });

  test('no choice, or a wrong name, is a build error', () => {
    expect(two('', '').codes).toEqual(['ambiguous-bean']);
    expect(two('', "{ manager: 'report' }").codes).toEqual(['missing-bean']);
  });
});

test.for(['REQUIRED', 'NESTED', 'NOT_SUPPORTED'])(
  'a lazy query that %s returns runs within it',
  async (propagation) => {
    const { work, template, synchronizations } = await start();
    const lazy = { then: (resolve) => resolve(synchronizations.isActive) };
    const run = () => template.execute(() => lazy, { propagation });
    expect(await (propagation === 'NOT_SUPPORTED' ? work.required(run) : run())).toBe(propagation !== 'NOT_SUPPORTED');
  },
);
