import { describe, expect, test } from 'vitest';
import { fail, gate, ignore, settle } from '../support/async.js';
import { build } from '../support/build.js';
import { RECORDER_BEAN, startRecorded } from '../support/recorder.js';

const project = build(`${RECORDER_BEAN}
  import { EventListener, EventPublisher, TransactionalEventListener } from 'prewire/events';
  export abstract class OrderEvent { constructor(readonly id = 0) {} }
  export class Placed extends OrderEvent {}
  export class Rushed extends Placed {}
  export class Paid extends OrderEvent {}
  export class Lookalike { constructor(readonly id = 0) {} }
  export class Audited {}
  /** Each listener awaits the function of its own name, if there is one. */
  export class Step { constructor(readonly name: string, readonly on: Record<string, () => unknown> = {}) {} }

  @Service @Order(2) export class Second {
    constructor(private readonly recorder: Recorder, readonly publisher: EventPublisher) {}
    @EventListener placed(_event: Placed) { this.recorder.log.push('placed'); }
    @EventListener @Order(0) either(_event: Rushed | Paid | OrderEvent) { this.recorder.log.push('union'); }
  }
  @Service export class Last {
    constructor(private readonly recorder: Recorder) {}
    @EventListener() private rushed(_event: Rushed) { this.recorder.log.push('rushed'); }
    @TransactionalEventListener @Transactional async audit(_event: Audited) { this.recorder.log.push('audit'); }
  }
  @Service @Order(1) export class First {
    constructor(private readonly recorder: Recorder) {}
    @EventListener async any(_event: OrderEvent) { await new Promise((resolve) => setImmediate(resolve)); this.recorder.log.push('any'); }
  }
  @Service @Profile('other') export class Inactive { @EventListener on(_event: Placed) { throw new Error('inactive'); } }

  @Service export class Phases {
    constructor(private readonly recorder: Recorder, private readonly synchronizations: TransactionSynchronizations) {}
    async #note(listener: string, { name, on }: Step) {
      await on[listener]?.();
      this.recorder.log.push(name + ' ' + listener + (this.synchronizations.isActive ? ' within' : ''));
    }
    @TransactionalEventListener({ phase: 'AFTER_COMPLETION' }) @Order(2) completed(step: Step) { return this.#note('completed', step); }
    @TransactionalEventListener @Order(1) committed(step: Step) { return this.#note('committed', step); }
    @TransactionalEventListener({ phase: 'AFTER_ROLLBACK' }) @Order(1) undone(step: Step) { return this.#note('undone', step); }
    @TransactionalEventListener({ phase: 'BEFORE_COMMIT' }) before(step: Step) { return this.#note('before', step); }
    @EventListener plain(step: Step) { return this.#note('plain', step); }
    @PreDestroy destroy() { this.recorder.log.push('destroyed'); }
  }`);

const { Placed, Rushed, Paid, Lookalike, Audited, Step } = project.module();

async function start() {
  const started = await startRecorded(project);
  const { publisher } = started.app.get('second');
  return {
    ...started,
    publish: (event) => publisher.publish(event),
    step: (name, on) => publisher.publish(new Step(name, on)),
    /** The log, once the listeners in the background have run. */
    settled: () => settle().then(() => started.log.join(', ')),
  };
}

describe('plain listeners', () => {
  test('are found by their class, subclasses included, and awaited in @Order', async () => {
    expect(project.report).toBe('');
    const { publish, log, lines } = await start();
    const heard = (event) => publish(event).then(() => log.splice(0));
    expect(await heard(new Rushed())).toEqual(['union', 'any', 'placed', 'rushed']);
    expect(await heard(new Placed())).toEqual(['union', 'any', 'placed']);
    expect(await heard(new Paid())).toEqual(['union', 'any']);
    expect(await heard(new Lookalike())).toEqual([]);
    expect(lines).toEqual([]);
  });

  test('belong to one application', async () => {
    const [one, other] = [await start(), await start()];
    await one.publish(new Paid());
    expect([one.log.length, other.log.length]).toEqual([2, 0]);
  });

  test('give their error to the publisher, whose transaction rolls back', async () => {
    const { step, transaction, settled } = await start();
    await expect(transaction(() => step('a', { plain: fail }))).rejects.toThrow('failed');
    expect(await settled()).toBe('begin, rollback, a undone, a completed');
  });

  test.for([
    ['a literal', { id: 1 }, 'instance of a class'],
    ['a class', Placed, 'instance of a class'],
    ['null', null, 'instance of a class'],
    ['an array', [new Placed()], 'each of its items'],
    ['a promise', Promise.resolve(new Placed()), 'Await it'],
  ])('%s is refused, as no listener would get it', async ([, event, message]) => {
    await expect((await start()).publish(event)).rejects.toThrow(message);
  });
});

describe('transactional listeners', () => {
  test('run at their phase: before the commit within the transaction, and after it outside', async () => {
    const { step, transaction, settled } = await start();
    await transaction(() => step('a'));
    expect(await settled()).toBe('begin, a plain within, a before within, commit, a committed, a completed');
  });

  test('an error before the commit rolls back, and reaches the caller', async () => {
    const { step, transaction, settled } = await start();
    await expect(transaction(() => step('a', { before: fail }))).rejects.toThrow('failed');
    expect(await settled()).toBe('begin, a plain within, rollback, a undone, a completed');
  });

  test('an error after the commit is logged, and the other listeners run', async () => {
    const { step, transaction, settled, lines } = await start();
    await transaction(() => step('a', { committed: fail }));
    expect(await settled()).toMatch(/commit, a completed$/);
    expect(lines).toMatchObject([
      { level: 50, msg: 'Listener phases.committed failed on Step', err: { message: 'failed' } },
    ]);
  });

  test("the caller does not wait for them, and one transaction's events keep their order", async () => {
    const { step, transaction, settled, log } = await start();
    const slow = gate();
    await transaction(() => step('a', { committed: () => slow, plain: () => step('b') }));
    expect(await settled()).toMatch(/commit$/);
    log.length = 0;
    slow.open();
    expect(await settled()).toBe('a committed, a completed, b committed, b completed');
  });

  test('one that is @Transactional gets a transaction of its own', async () => {
    const { publish, transaction, settled } = await start();
    await transaction(() =>
      transaction(() => publish(new Audited()), 'REQUIRES_NEW')
        .then(settle)
        .then(fail),
    ).catch(ignore);
    expect(await settled()).toBe('begin, begin, commit, begin, audit, commit, rollback');
  });

  test('an event of a savepoint that is rolled back counts as rolled back', async () => {
    const { step, transaction, settled } = await start();
    await transaction(() => transaction(() => step('a').then(fail), 'NESTED').catch(ignore));
    expect(await settled()).toBe('begin, savepoint, a plain within, rollback to, commit, a undone, a completed');
  });

  test('with no transaction, an event counts as committed, even if a plain listener fails', async () => {
    const { step, settled } = await start();
    await step('a');
    await settle();
    await expect(step('b', { plain: fail })).rejects.toThrow('failed');
    expect(await settled()).toBe('a plain, a before, a committed, a completed, b committed, b completed');
  });

  test('work that has outlived its transaction cannot publish to them', async () => {
    const { step, transaction } = await start();
    const ended = gate();
    const [late] = await transaction(() => [ended.then(() => step('a'))]);
    ended.open();
    await expect(late).rejects.toThrow('outlived its transaction');
  });
});

describe('closing', () => {
  test('waits for listeners, and for those of the events that they publish, before it destroys a bean', async () => {
    const { app, step, transaction, settled } = await start();
    const [first, second] = [gate(), gate()];
    await transaction(() => step('a', { committed: () => first.then(() => step('b', { committed: () => second })) }));
    const closed = app.close();
    first.open();
    expect(await settled()).toMatch(/b before$/);
    second.open();
    await closed;
    expect(await settled()).toMatch(/b committed, b completed, a committed, a completed, destroyed$/);
  });

  test('makes a transaction that commits meanwhile wait for its listeners', async () => {
    const { app, step, transaction, log } = await start();
    const work = gate();
    const done = transaction(() => work.then(() => step('a', { committed: settle })));
    await app.close();
    work.open();
    await done;
    expect(log.at(-1)).toBe('a completed');
  });
});

describe('with no transaction manager', () => {
  const early = build(`
    import { EventListener, TransactionalEventListener, type EventPublisher } from 'prewire/events';
    export class Seeded {}
    export class Checked {}
    @Service export class Seeder {
      constructor(private readonly publisher: EventPublisher, private readonly check: Value<boolean, 'check'> = false) {}
      @PostConstruct async seed() { await this.publisher.publish(this.check ? new Checked() : new Seeded()); }
    }
    @Service export class Mailer {
      sent = 0;
      constructor(_seeder: Seeder) {}
      @TransactionalEventListener send(_event: Seeded) { this.sent++; }
      @TransactionalEventListener({ phase: 'AFTER_ROLLBACK' }) undo(_event: Seeded) {}
      @EventListener check(_event: Checked) {}
    }`);

  test('an event from @PostConstruct waits for the start, and a listener for rollbacks gets a warning', async () => {
    expect(early.report).toBe('');
    const lines = [];
    const app = await early.start({ logger: { stream: { write: (line) => lines.push(JSON.parse(line).msg) } } });
    await app.close();
    expect(app.get('mailer').sent).toBe(1);
    expect(lines).toEqual(['Listener mailer.undo waits for a rollback, but no TransactionManager is active']);
  });

  test('a plain listener that is not created yet fails the start, by name', async () => {
    await expect(early.start({ config: { check: true } })).rejects.toThrow(
      "Checked is published before its listener mailer.check is created. Publish it from a Lifecycle's start()",
    );
  });
});

test('a listener that could not get its events is a build error', () => {
  const { codes } = build(`
    import { EventListener, TransactionalEventListener } from 'prewire/events';
    export interface Shaped { id: number }
    export class Changed<T extends object> { constructor(readonly entity: T) {} }
    @Service export class Listeners {
      @EventListener none() {}
      @EventListener shaped(_event: Shaped) {}
      @EventListener two(_event: Changed<object>, _more: string) {}
      @EventListener narrow(_event: Changed<Shaped>) {}
      @EventListener *lazy(_event: Changed<object>) {}
      @TransactionalEventListener async *later(_event: Changed<object>) {}
      @EventListener wide(_event: Changed<object>) {}
      @EventListener generic<T extends object>(_event: Changed<T>) {}
      @TransactionalEventListener({ phase: 'LATER' }) phase(_event: Changed<any>) {}
    }
    export class NoBean { @EventListener on(_event: Changed<object>) {} }`);
  expect(codes.filter((code) => !code.startsWith('TS'))).toEqual([
    ...Array(6).fill('invalid-annotation'),
    'idle-annotation',
  ]);
  expect(codes.some((code) => code.startsWith('TS'))).toBe(true);
});
