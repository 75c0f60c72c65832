import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, UnrecoverableError } from 'bullmq';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { build } from '../support/build.js';
import { DATABASE, fail, gate, startOnDatabase } from './support/database.js';
import { startProxy } from './support/proxy.js';
import { createKeyPrefix } from './support/servers.js';

const project = build({
  'main.ts': 'export const start = (options?: ApplicationOptions) => createApplication({ health: true, ...options });',
  'database.ts': DATABASE,
  'app.ts': `
    import type { Job } from 'bullmq';
    import { JobListener, JobQueues, ScheduledJob } from 'prewire/bullmq';
    import { Transactional } from 'prewire/transactions';
    export interface Letter { /** @minLength 1 */ to: string; at?: Date; size?: bigint }
    export type Scalar = string | number | boolean | null;
    export class Recorder {
      runs: unknown[] = [];
      work: (...args: unknown[]) => unknown = () => {};
      isDestroyed = false;
      protected async record(payload: unknown, ...rest: unknown[]) { this.runs.push(payload); await this.work(...rest); }
      @PreDestroy destroy() { this.isDestroyed = true; }
    }
    @Service export class Mail extends Recorder {
      @JobListener('mail') send(letter: Letter, signal: AbortSignal, job: Job) { return this.record(letter, signal, job); }
    }
    @Service @Profile('more') export class More extends Recorder {
      @JobListener({ queue: 'wide', concurrency: 3 }) wide(value: Scalar) { return this.record(value); }
      @JobListener('optional') optional(letter: Partial<Letter> | undefined) { return this.record(letter); }
      @JobListener('advised') @Transactional advised(value: Scalar) { return this.record(value); }
    }
    @Service export class Cron extends Recorder {
      @ScheduledJob({ cron: '\${cron:-}', zone: '\${zone:}' }) run(signal: AbortSignal) { return this.record(Date.now(), signal); }
    }
    @Service @ConditionalOnProperty('rate') export class Rate extends Recorder {
      @ScheduledJob({ fixedRate: '\${rate}' }) run() { return this.record(Date.now()); }
    }
    @Service @Profile('slow') export class Warmup implements Lifecycle {
      isWarm = false;
      async start() { await new Promise((resolve) => setTimeout(resolve, 300)); this.isWarm = true; }
    }
    @Service @Profile('slow') export class Early {
      sawWarm: boolean[] = [];
      constructor(private readonly warmup: Warmup) {}
      @JobListener('early') run(value: Scalar) { this.sawWarm.push(this.warmup.isWarm); }
    }
    @Service export class Producer {
      readonly mail;
      constructor(
        readonly queues: JobQueues,
        letters: Codec<Letter>,
        readonly scalars: Codec<Scalar>,
        readonly optionals: Codec<Partial<Letter> | undefined>,
      ) { this.mail = queues.get('mail', letters); }
    }`,
});

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });
const REX = { to: 'Rex' };

/** Applications with the same `prefix` are replicas. `redis` is a proxy, and `queue` goes around it. */
async function start({ profiles = [], prefix = createKeyPrefix(), ...config } = {}) {
  const redis = await startProxy(process.env.REDIS_URL);
  const connection = new Redis(process.env.REDIS_URL);
  onTestFinished(() => (connection.disconnect(), redis.close()));
  const started = await startOnDatabase(
    { start: (options) => project.start({ profiles, ...options }) },
    { config: { 'redis.url': redis.url, 'bullmq.prefix': prefix, 'bullmq.timeout': '60s', ...config } },
  );
  const { app, logs } = started;
  const queue = (name = 'mail') => new Queue(name, { connection, prefix });
  return {
    ...started,
    ...app.get('producer'),
    redis,
    connection,
    prefix,
    queue,
    listener: app.get('mail'),
    count: (state, name) => queue(name).getJobCountByTypes(state),
    problems: () => logs.filter(({ level }) => level >= 40).map(({ level, msg }) => [level, msg]),
  };
}

/** For tests of the timeout itself. Set only after the start, which on a busy machine may take longer. */
const shortenTimeout = (app) => void (app.get('bullmqSettings').timeout = 200);

test('the project builds clean', () => expect(project.report).toBe(''));

describe('a payload', () => {
  test('keeps its types and loses what is not declared, and nothing is logged or warned of', async () => {
    const warned = vi.spyOn(process, 'emitWarning');
    onTestFinished(() => warned.mockRestore());
    const { mail, listener, problems } = await start({ profiles: ['more'], rate: '1h' });
    const letter = { to: 'Rex', at: new Date(5), size: 2n ** 70n };
    await mail.add({ ...letter, secret: 1 });
    await eventually(() => expect(listener.runs).toEqual([letter]));
    expect([problems(), warned.mock.calls]).toEqual([[], []]);
  });

  test('may be falsy or undefined', async () => {
    const { app, queues, scalars, optionals } = await start({ profiles: ['more'] });
    const { runs } = app.get('more');
    for (const value of [0, '', false, null]) await queues.get('advised', scalars).add(value);
    await eventually(() => expect(runs).toEqual([0, '', false, null]));
    for (const value of [{}, undefined]) await queues.get('optional', optionals).add(value);
    await eventually(() => expect(runs.slice(4)).toStrictEqual([{}, undefined]));
  });

  test("is refused by add if it breaks its type or the listener's, as is a bad option", async () => {
    const { mail, queues, scalars, count } = await start({ 'bullmq.consume': false });
    await expect(mail.add({ to: '' })).rejects.toMatchObject({ name: 'DecodingError' });
    await expect(queues.get('mail', scalars).add(1)).rejects.toThrow('not a valid Letter');
    await expect(mail.add(REX, { attempts: 0 })).rejects.toThrow('attempts must be');
    await expect(mail.add(REX, { delay: -1 })).rejects.toThrow('delay must be');
    await expect(mail.add(REX, { backoff: 'soon' })).rejects.toThrow('backoff must be');
    expect(await count('waiting')).toBe(0);
  });

  test('from another producer fails at once if it is invalid, and is kept', async () => {
    const { queue, listener } = await start();
    await queue().add('any', { to: 5 }, { attempts: 5 });
    const failed = { data: { to: 5 }, attemptsMade: 1, failedReason: expect.stringContaining('to must be a string') };
    await eventually(async () => expect(await queue().getFailed()).toMatchObject([failed]));
    expect(listener.runs).toEqual([]);
  });
});

describe('a job', () => {
  test('is retried with growing waits, then kept as failed, and can be retried by hand', async () => {
    const { mail, listener, count, problems } = await start({ 'bullmq.backoff': 100 });
    const times = [];
    listener.work = () => (times.push(Date.now()), Promise.reject('no error'));
    await mail.add(REX);
    await eventually(() => expect(problems().map(([level]) => level)).toEqual([40, 40, 50]));
    expect(problems()[2][1]).toBe('A job of mail.send has failed');
    expect([times[1] - times[0] >= 100, times[2] - times[1] >= 200]).toEqual([true, true]);

    const [job] = await (await mail.native()).getFailed();
    expect(job).toMatchObject({ data: REX, failedReason: 'no error' });
    listener.work = () => {};
    await job.retry();
    await eventually(async () => expect(await count('completed')).toBe(1));
  });

  test('has its own options, or else those of the settings', async () => {
    const { mail, queue } = await start({ 'bullmq.consume': false, 'bullmq.attempts': 7, 'bullmq.backoff': '2s' });
    await mail.add(REX);
    await mail.add(REX, { delay: '1h', attempts: 2, backoff: '1m' });
    expect(await queue().getWaiting()).toMatchObject([{ opts: { attempts: 7, backoff: { delay: 2000 } } }]);
    expect(await queue().getDelayed()).toMatchObject([
      { opts: { delay: 3.6e6, attempts: 2, backoff: { delay: 6e4 } } },
    ]);
  });

  test('is not retried after an UnrecoverableError', async () => {
    const { mail, listener, count } = await start();
    listener.work = () => Promise.reject(new UnrecoverableError('No such pet'));
    await mail.add(REX);
    await eventually(async () => expect(await count('failed')).toBe(1));
    expect(listener.runs).toEqual([REX]);
  });

  test('runs beside as many others as concurrency allows', async () => {
    const { app, queues, scalars, count } = await start({ profiles: ['more'] });
    const [more, end] = [app.get('more'), gate()];
    more.work = () => end;
    for (const value of [1, 2, 3, 4]) await queues.get('wide', scalars).add(value);
    await eventually(() => expect(more.runs).toHaveLength(3));
    expect(await count('waiting', 'wide')).toBe(1);
    end.open();
    await eventually(() => expect(more.runs).toHaveLength(4));
  });

  test("goes through the method's aspects", async () => {
    const { app, queues, scalars, insert, committed, count } = await start({ profiles: ['more'] });
    app.get('more').work = () => insert('a').then(fail);
    await queues.get('advised', scalars).add(1, { attempts: 1 });
    await eventually(async () => expect(await count('failed', 'advised')).toBe(1));
    expect(await committed()).toEqual([]);
  });

  test("waits for the application's own Lifecycle beans, and for a process that consumes", async () => {
    const { queues, scalars, prefix, logs } = await start({ 'bullmq.consume': false });
    await queues.get('early', scalars).add(1);
    expect(logs.map(({ msg }) => msg).join()).toContain("No @JobListener here takes the queue 'early'");
    const { app } = await start({ prefix, profiles: ['slow'] });
    await eventually(() => expect(app.get('early').sawWarm).toEqual([true]));
  });
});

describe('within a transaction', () => {
  const producing = () => start({ 'bullmq.consume': false });

  test('a job is stored after the commit, and not after a rollback, even to a savepoint', async () => {
    const { mail, transaction, nested, queue, count } = await producing();
    await expect(transaction(() => mail.add({ to: 'rolled back' }).then(fail))).rejects.toThrow('failed');
    await transaction(async () => {
      await mail.add(REX);
      await expect(nested(() => mail.add({ to: 'nested' }).then(fail))).rejects.toThrow('failed');
      expect(await count('waiting')).toBe(0);
    });
    expect(await queue().getWaiting()).toMatchObject([{ data: REX }]);
  });

  test('work that has outlived it cannot add a job, unless it suspends it', async () => {
    const { mail, transaction, count } = await producing();
    const ended = gate();
    let late, suspended;
    const failing = transaction(() => {
      late = ended.then(() => mail.add(REX));
      suspended = ended.then(() => transaction(() => mail.add(REX), { propagation: 'NOT_SUPPORTED' }));
      return fail();
    });
    await expect(failing).rejects.toThrow('failed');
    ended.open();
    await expect(late).rejects.toMatchObject({ name: 'IllegalTransactionStateError' });
    await suspended;
    expect(await count('waiting')).toBe(1);
  });

  test('a test transaction does not hold a job back', async () => {
    const { mail, transaction, testTransaction, count } = await producing();
    await testTransaction.begin();
    await mail.add(REX);
    await transaction(() => mail.add(REX));
    await testTransaction.rollback();
    expect(await count('waiting')).toBe(2);
  });

  test('work after its end can add a job', async () => {
    const { mail, transaction, synchronizations, count } = await producing();
    await transaction(() => synchronizations.register({ afterCompletion: () => mail.add(REX) }));
    expect(await count('waiting')).toBe(1);
  });

  test('it rolls back if Redis is away', async () => {
    const { app, mail, transaction, insert, committed, redis } = await producing();
    shortenTimeout(app);
    redis.down();
    await eventually(() => expect(app.get('bullmq').isOpen).toBe(false));
    await expect(transaction(() => insert('a').then(() => mail.add(REX)))).rejects.toThrow("the queue 'mail'");
    expect(await committed()).toEqual([]);
  });

  test('a commit whose outcome is unknown adds no job, and that is logged', async () => {
    const { mail, transaction, insert, proxy, logs, count } = await producing();
    proxy.cutAt('COMMIT', 'reply');
    await expect(transaction(() => insert('a').then(() => mail.add(REX)))).rejects.toThrow();
    expect(JSON.stringify(logs)).toContain("A job was not added to the queue 'mail'");
    expect(await count('waiting')).toBe(0);
  });
});

describe('closing', () => {
  test('aborts the signal, and waits for the run before any bean is destroyed', async () => {
    const { app, mail, listener, count, problems } = await start();
    let wasDestroyed;
    listener.work = async (signal) => {
      await once(signal, 'abort');
      await sleep(50);
      wasDestroyed = listener.isDestroyed;
      await mail.add({ to: 'next' });
    };
    await mail.add(REX);
    await eventually(() => expect(listener.runs).toHaveLength(1));
    await app.close();
    expect([wasDestroyed, await count('completed'), await count('waiting'), problems()]).toEqual([false, 1, 1, []]);
    await expect(mail.add(REX)).rejects.toThrow('closed');
  });

  test('puts an interrupted job back, with its attempts unspent', async () => {
    const { app, mail, listener, queue, problems } = await start();
    listener.work = (signal) => sleep(600_000, undefined, { signal });
    await mail.add(REX, { attempts: 1 });
    await eventually(() => expect(listener.runs).toHaveLength(1));
    await app.close();
    expect([await queue().getWaiting(), problems()]).toMatchObject([[{ data: REX, attemptsMade: 0 }], []]);
  });

  test('waits for jobs whose adding nobody awaits, though the connection has just broken', async () => {
    const { app, mail, redis, count } = await start({ 'bullmq.consume': false });
    redis.cut();
    const added = Promise.all(Array.from({ length: 20 }, () => mail.add(REX)));
    await app.close();
    expect(await count('waiting')).toBe(20);
    await added;
  });

  test.for(['down', 'hang'])('ends although Redis is away (%s)', async (fault) => {
    const { app, mail, listener, redis } = await start();
    listener.work = (signal) => once(signal, 'abort');
    await mail.add(REX);
    await eventually(() => expect(listener.runs).toHaveLength(1));
    shortenTimeout(app);
    redis[fault]();
    await app.close();
    expect(listener.isDestroyed).toBe(true);
  });
});

describe('when Redis fails', () => {
  const readiness = async (app) => (await app.fastify.inject('/health/ready')).json().checks.bullmq;

  test('readiness follows it, the outage is logged once, and jobs run again afterwards', async () => {
    const { app, mail, listener, redis, problems } = await start();
    await eventually(async () => expect(await readiness(app)).toBe('UP'));
    redis.down();
    await eventually(async () => expect(await readiness(app)).toBe('DOWN'));
    expect((await app.fastify.inject('/health/live')).statusCode).toBe(200);
    const added = mail.add(REX);
    await sleep(300);
    redis.up();
    await added;
    await eventually(() => expect(listener.runs).toEqual([REX]));
    await eventually(async () => expect(await readiness(app)).toBe('UP'));
    expect(problems().filter(([, message]) => message.includes('connection to Redis'))).toHaveLength(1);
  });

  test.for(['request', 'reply'])('a job whose %s is lost is added once', async (lost) => {
    const { mail, redis, count } = await start({ 'bullmq.consume': false });
    redis.cutAt('Rex', lost);
    await mail.add(REX);
    expect(await count('waiting')).toBe(1);
  });

  test('a job that add has given up on is not added later', async () => {
    const { app, mail, redis, queue } = await start({ 'bullmq.consume': false });
    redis.down();
    await eventually(() => expect(app.get('bullmq').isOpen).toBe(false));
    shortenTimeout(app);
    await expect(mail.add({ to: 'lost' })).rejects.toThrow('Cannot connect to Redis');
    redis.up();
    await eventually(() => expect(app.get('bullmq').isOpen).toBe(true));
    expect(await queue().getWaiting()).toEqual([]);
  });

  test('a wrong password fails the start, and is not shown', async () => {
    const url = Object.assign(new URL(process.env.REDIS_URL), { password: 'hunter2' });
    const lines = [];
    const error = await project
      .start({
        config: { url: process.env.DATABASE_URL, pool: '{}', 'redis.url': url.href, 'bullmq.timeout': 500 },
        logger: { stream: { write: (line) => lines.push(line) } },
      })
      .catch((thrown) => thrown);
    expect(error.message).toContain(`Cannot connect to Redis at 127.0.0.1:${url.port}, which 'redis.url' names`);
    expect(error.stack + lines.join()).not.toContain('hunter2');
  });
});

describe('a scheduled job', () => {
  const stored = (queue, name = 'cron') => queue(`scheduled.${name}.run`).getJobSchedulers();

  test('logs an error, keeps the failed tick, and goes on', async () => {
    const { app, count, problems } = await start({ rate: 100 });
    app.get('rate').work = fail;
    await eventually(async () => expect(await count('failed', 'scheduled.rate.run')).toBeGreaterThan(1));
    expect(problems()).toContainEqual([50, 'A job of rate.run has failed']);
  });

  test('reads its expression as @Scheduled does, and follows a change of it', async () => {
    const first = await start({ cron: '0 0 0 13 * FRI', zone: 'Asia/Tokyo' });
    const nextInTokyo = async () => {
      const [{ next }] = await stored(first.queue);
      return new Date(next + 9 * 3_600_000).toUTCString();
    };
    expect(await nextInTokyo()).toMatch(/^Fri, 13 .* 00:00:00/);
    await start({ prefix: first.prefix, cron: '0 0 0 13 * FRI', zone: 'UTC' });
    expect(await nextInTokyo()).toMatch(/^Fri, 13 .* 09:00:00/);
    expect(await first.count('delayed', 'scheduled.cron.run')).toBe(1);
  });

  test('goes back to its queue if closing interrupts it', async () => {
    const { app, queue } = await start({ cron: '* * * * * *' });
    const isRunning = gate();
    app.get('cron').work = (signal) => (isRunning.open(), sleep(600_000, undefined, { signal }));
    await isRunning;
    const [{ id }] = await queue('scheduled.cron.run').getActive();
    await app.close();
    expect(await queue('scheduled.cron.run').getJobState(id)).toBe('waiting');
  });

  test('follows a change of its rate', async () => {
    const { app, prefix, count } = await start({ rate: '1h' });
    await eventually(async () => expect(await count('completed', 'scheduled.rate.run')).toBe(1));
    await app.close();
    const { runs } = (await start({ prefix, rate: 100 })).app.get('rate');
    await eventually(() => expect(runs.length).toBeGreaterThan(2));
  });

  test('is not run anew by a restart, and makes up for missed ticks with one run', async () => {
    const { app, prefix, queue, count } = await start({ rate: '1h' });
    await eventually(async () => expect(await count('completed', 'scheduled.rate.run')).toBe(1));
    await app.close();
    const before = await stored(queue, 'rate');
    await (await start({ prefix, rate: '1h' })).app.close();
    expect([await stored(queue, 'rate'), await count('completed', 'scheduled.rate.run')]).toEqual([before, 1]);

    await (await start({ prefix, cron: '* * * * * *' })).app.close();
    const [{ next: missed }] = await stored(queue);
    await sleep(missed + 2100 - Date.now());
    await start({ prefix, cron: '* * * * * *' });
    const ticks = async () =>
      (await queue('scheduled.cron.run').getCompleted()).map(({ opts }) => opts.prevMillis - missed);
    await eventually(async () => expect(Math.max(...(await ticks()))).toBeGreaterThan(0));
    expect((await ticks()).filter((offset) => offset >= 0 && offset <= 2000)).toEqual([0]);
  });

  test.for([{ 'scheduling.enabled': false }, { 'bullmq.consume': false }, { cron: '-' }])(
    'is off under %o',
    async (config) => {
      const { queue } = await start({ cron: '* * * * * *', ...config });
      expect(await stored(queue)).toEqual([]);
    },
  );

  test('is stored again when Redis comes back without it', async () => {
    const { app, redis, connection, prefix } = await start({ rate: 100 });
    const { runs } = app.get('rate');
    redis.down();
    await eventually(() => expect(app.get('bullmq').isOpen).toBe(false));
    await connection.del(await connection.keys(`${prefix}:*`));
    const before = runs.length;
    redis.up();
    await eventually(() => expect(runs.length).toBeGreaterThan(before + 2));
  });
});
