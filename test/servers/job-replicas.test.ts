// Two worker processes on one Redis.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test, vi } from 'vitest';
import { build } from '../support/build.js';
import { createKeyPrefix } from './support/servers.js';

const project = build({
  'main.ts': `
    import { report } from './app.js';
    await createApplication({ config: JSON.parse(process.argv[2]!), logger: false, shutdown: { timeout: 120_000 } });
    report('started');`,
  'app.ts': `
    import { once } from 'node:events';
    import { setTimeout as sleep } from 'node:timers/promises';
    import { JobListener, ScheduledJob } from 'prewire/bullmq';
    export const report = (event: string, value?: unknown) => console.log(JSON.stringify({ event, value }));
    @Service export class Work {
      /** A process that holds finishes nothing until it is closed. */
      constructor(private readonly holds: Value<boolean, 'holds'> = false) {}
      @JobListener({ queue: 'work', concurrency: 2 }) async job(id: number, signal: AbortSignal) {
        report('began', id);
        if (this.holds) await once(signal, 'abort');
        if (id % 2 === 1) signal.throwIfAborted();
        report('done', id);
      }
      @ScheduledJob({ cron: '\${cron:-}' }) async cron(signal: AbortSignal) {
        report('cron');
        if (this.holds) await once(signal, 'abort');
      }
    }
    @Service @ConditionalOnProperty('rate') export class Slow {
      @ScheduledJob({ fixedRate: '\${rate}' }) async run() {
        const began = Date.now();
        await sleep(250);
        report('slow', [began, Date.now()]);
      }
    }`,
});

const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 20 });
const IDS = Array.from({ length: 20 }, (_, id) => id);
const ascending = (a, b) => a - b;

function createCluster(shared) {
  expect(project.report).toBe('');
  const prefix = createKeyPrefix();
  const connection = new Redis(process.env.REDIS_URL);
  onTestFinished(() => connection.disconnect());
  const reports = [];
  const reported = (event, worker) =>
    reports.filter((one) => one.event === event && (!worker || one.worker === worker)).map(({ value }) => value);
  const work = new Queue('work', { connection, prefix });

  async function startWorker(own) {
    const config = { 'redis.url': process.env.REDIS_URL, 'bullmq.prefix': prefix, 'bullmq.timeout': '60s' };
    const command = [join(project.folder, 'dist/main.js'), JSON.stringify({ ...config, ...shared, ...own })];
    const child = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] });
    const closed = once(child, 'close');
    const worker = { end: (signal) => (child.kill(signal), closed) };
    onTestFinished(() => worker.end('SIGKILL'));
    createInterface(child.stdout).on('line', (line) => reports.push({ worker, ...JSON.parse(line) }));
    await eventually(() => expect(reported('started', worker)).toHaveLength(1));
    return worker;
  }

  return {
    work,
    reports,
    reported,
    startWorker,
    addJobs: () => work.addBulk(IDS.map((id) => ({ name: 'work', data: id }))),
    /** The due times of a schedule's ticks, once for each time that Redis has recorded `event`. */
    async ticks(method, event = 'completed') {
      const entries = await connection.xrange(`${prefix}:scheduled.${method}:events`, '-', '+');
      return entries.filter(([, fields]) => fields[1] === event).map(([, fields]) => Number(fields[3].split(':')[2]));
    },
  };
}

test('each tick runs once, runs never overlap, and the schedule outlives a replica', async () => {
  const { startWorker, reports, reported, ticks } = createCluster({ cron: '* * * * * *', rate: 100 });
  const workers = await Promise.all([startWorker(), startWorker()]);
  const before = reported('cron').length;
  await eventually(() => expect(reported('cron').length).toBeGreaterThan(before + 2));

  const last = reports.findLast(({ event }) => event === 'cron').worker;
  const other = workers.find((worker) => worker !== last);
  expect(await last.end('SIGTERM')).toEqual([0, null]);
  const alone = reported('cron', other).length;
  await eventually(() => expect(reported('cron', other).length).toBeGreaterThan(alone));
  expect(await other.end('SIGTERM')).toEqual([0, null]);

  const seconds = (await ticks('work.cron')).map((due) => due / 1000);
  expect(seconds.every(Number.isInteger)).toBe(true);
  expect(reported('cron')).toHaveLength(new Set(seconds).size);
  const runs = reported('slow').sort(([a], [b]) => a - b);
  expect(runs).toHaveLength(new Set(await ticks('slow.run')).size);
  expect(runs.length).toBeGreaterThan(1);
  expect(runs.flat()).toEqual(runs.flat().sort(ascending));
});

test('SIGTERM loses no job, and completes none twice', async () => {
  const { startWorker, addJobs, reported, work } = createCluster();
  await addJobs();
  const first = await startWorker({ holds: true });
  await eventually(() => expect(reported('began')).toEqual([0, 1]));
  await startWorker();
  expect(await first.end('SIGTERM')).toEqual([0, null]);

  await eventually(async () => expect(await work.getCompletedCount()).toBe(IDS.length));
  await eventually(() => expect(reported('done').sort(ascending)).toEqual(IDS));
  expect(reported('done', first)).toEqual([0]);
});

test('kill -9 loses no job and no tick', async () => {
  const cluster = createCluster({ cron: '* * * * * *', 'bullmq.lockDuration': '2s' });
  const { startWorker, addJobs, reported, ticks } = cluster;
  await addJobs();
  const first = await startWorker({ holds: true });
  await eventually(() => expect([reported('began').length, reported('cron').length]).toEqual([2, 1]));
  const [interrupted] = await ticks('work.cron', 'active');
  const second = await startWorker();
  await first.end('SIGKILL');

  await eventually(() => expect(new Set(reported('done', second))).toEqual(new Set(IDS)));
  await eventually(async () => expect((await ticks('work.cron')).length).toBeGreaterThan(1));
  expect(await ticks('work.cron')).toContain(interrupted);
});
