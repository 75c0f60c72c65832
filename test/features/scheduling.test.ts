import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { build, load } from '../support/build.js';

const project = build(`
  import { Scheduled } from 'prewire/scheduling';
  export class Task {
    times: number[] = [];
    work: (signal: AbortSignal) => unknown = () => {};
    isDestroyed = false;
    protected async record(signal: AbortSignal) { this.times.push(Date.now()); await this.work(signal); }
    @PreDestroy destroy() { this.isDestroyed = true; }
  }
  @Service export class Cron extends Task {
    @Scheduled({ cron: '\${cron:-}', zone: '\${zone:UTC}', initialDelay: '\${initial:0}' }) run(signal: AbortSignal) { return this.record(signal); }
  }
  @Service @ConditionalOnProperty('rate') export class Rate extends Task {
    @Scheduled({ fixedRate: '\${rate}', initialDelay: '\${initial:0}' }) run(signal: AbortSignal) { return this.record(signal); }
  }
  @Service @ConditionalOnProperty('delay') export class Delay extends Task {
    @Scheduled({ fixedDelay: '\${delay}', initialDelay: '\${initial:0}' }) run(signal: AbortSignal) { return this.record(signal); }
  }
  @Service @Profile('literals') export class Literals {
    calls: string[] = [];
    @Scheduled({ fixedRate: 400 }) number() { this.calls.push('number'); }
    @Scheduled({ fixedDelay: '0.3s', initialDelay: 'PT0.45S' }) private text() { this.calls.push('text'); }
    @Scheduled({ cron: '* * * * * *' }) cron() { this.calls.push('cron'); throw 'not an error'; }
  }
  @Service @Profile('slow') export class Warmup implements Lifecycle {
    async start() { await new Promise((resolve) => setTimeout(resolve, 500)); }
  }
  @Service @Profile('broken') export class Broken implements Lifecycle { start() { throw new Error('No start'); } }
  @Service export class Scheduler {}`);

const [HOUR, DAY] = [3_600_000, 86_400_000];
const NEW_YEAR = '2026-01-01T00:00:00Z';
const pass = (milliseconds) => vi.advanceTimersByTimeAsync(milliseconds);
const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

let started;
beforeEach(() => {
  started = [];
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'], now: new Date(NEW_YEAR) });
});
afterEach(async () => {
  const closed = Promise.all(started.map((app) => app.close()));
  await pass(10_000);
  vi.useRealTimers();
  await closed;
});

/** Starts the application, and gives the bean whose schedule is the first key of `config`. */
async function start(config, options = {}) {
  const logs = [];
  const stream = { write: (line) => logs.push(JSON.parse(line)) };
  const app = await project.start({ config, logger: { stream }, ...options });
  started.push(app);
  const task = app.get(Object.keys(config)[0] ?? 'literals');
  const began = Date.now();
  return { app, task, logs, offsets: () => task.times.map((time) => time - began) };
}

test('durations are numbers or texts, and importing the entry point is all the set-up', async () => {
  expect(project.report).toBe('');
  const { task } = await start({}, { profiles: ['literals'] });
  await pass(1000);
  expect(task.calls).toEqual(['number', 'number', 'text', 'text', 'number', 'cron']);
});

test.each([
  ['rate', 30, [0, 100, 200, 300, 400, 500]],
  ['delay', 30, [0, 130, 260, 390]],
  ['delay', 250, [0, 350]],
])('a fixed %s of 100 ms with runs of %i ms', async (kind, length, expected) => {
  const { task, offsets } = await start({ [kind]: 100 });
  task.work = () => wait(length);
  await pass(510);
  expect(offsets()).toEqual(expected);
});

test('after a long run, a fixed rate runs once at once, and then keeps its old ticks', async () => {
  const { task, offsets } = await start({ rate: '1s' });
  task.work = () => task.times.length === 1 && wait(3500);
  await pass(5010);
  expect(offsets().map((offset) => Math.round(offset / 10) * 10)).toEqual([0, 3500, 4000, 5000]);
});

test('cron skips the ticks that pass during a run', async () => {
  const { task, offsets } = await start({ cron: '* * * * * *' });
  task.work = () => wait(2500);
  await pass(7000);
  expect(offsets()).toEqual([1000, 4000, 7000]);
});

test.each([
  [{ rate: '40d', initial: '60d' }, [60, 100]],
  [{ delay: '30d', initial: '26d' }, [26, 56, 86]],
  [{ cron: '0 0 0 1 */3 *' }, [90]],
  [{ cron: '@daily', initial: 'P98DT1H' }, [99, 100]],
])('%o waits longer than one timer can', async (config, days) => {
  const { offsets } = await start(config);
  // Leaps keep the test quick: a schedule looks at the clock every minute.
  for (let day = 0; day < 100; day++) {
    vi.advanceTimersByTime(DAY - 1);
    await pass(1);
    await pass(0);
  }
  await pass(60_000);
  expect(offsets().map((offset) => Math.round(offset / DAY))).toEqual(days);
});

describe('in Europe/Berlin', () => {
  const SKIPPED = '2026-03-28T23:45:00Z';
  const REPEATED = '2026-10-24T23:45:00Z';
  test.each([
    ['a time in the skipped hour runs as that hour ends', SKIPPED, '0 30 2 * * *', ['01:00']],
    ['so does one of a list', SKIPPED, '0 30 2,14 * * *', ['01:00']],
    ['an interval goes on through the skipped hour', SKIPPED, '0 30 * * * *', ['00:30', '01:30', '02:30']],
    ['a time in the repeated hour runs once', REPEATED, '0 30 2 * * *', ['00:30']],
    ['so does one of a range', REPEATED, '0 30 2-3 * * *', ['00:30', '02:30']],
    ['an interval goes on through the repeated hour', REPEATED, '0 30 * * * *', ['00:30', '01:30', '02:30']],
  ])('%s', async (_, from, cron, expectedInUtc) => {
    vi.setSystemTime(new Date(from));
    const { task } = await start({ cron, zone: 'Europe/Berlin' });
    await pass(3 * HOUR);
    expect(task.times.map((time) => new Date(time).toISOString().slice(11, 16))).toEqual(expectedInUtc);
  });
});

test('cron follows a clock that is set forward, and repeats nothing when it is set back', async () => {
  const { task } = await start({ cron: '0 0 12 * * *' });
  vi.setSystemTime(new Date('2026-01-01T11:58:00Z'));
  task.work = () => vi.setSystemTime(new Date('2026-01-01T11:58:00Z'));
  await pass(HOUR);
  expect(task.times).toEqual([Date.parse('2026-01-01T12:00:00Z')]);
});

test.each([
  ['*/20 * * * * *', '01-01T00:00:20', '01-01T00:00:40'],
  ['0 5/40 * * * ?', '01-01T00:05:00', '01-01T00:45:00'],
  [' 30  9 * * mon-FRI ', '01-01T09:30:00', '01-02T09:30:00'],
  ['0 0 0 13 * FRI', '02-13T00:00:00', '03-13T00:00:00'],
  ['0 0 0 * * */2', '01-02T00:00:00', '01-04T00:00:00'],
  ['0 0 0 * * 7', '01-04T00:00:00', '01-11T00:00:00'],
  ['0 0 0 L * *', '01-31T00:00:00', '02-28T00:00:00'],
  ['0 0 0 LW * *', '01-30T00:00:00', '02-27T00:00:00'],
  ['0 0 0 3W JAN,MAY *', '01-02T00:00:00', '05-04T00:00:00'],
  ['0 0 0 ? * MON#1', '01-05T00:00:00', '02-02T00:00:00'],
  ['0 0 0 * * 5L', '01-30T00:00:00', '02-27T00:00:00'],
  ['@hourly', '01-01T01:00:00', '01-01T02:00:00'],
  ['@midnight', '01-02T00:00:00', '01-03T00:00:00'],
  ['@weekly', '01-04T00:00:00', '01-11T00:00:00'],
  ['@monthly', '02-01T00:00:00', '03-01T00:00:00'],
])("'%s' is next at %s and %s", (expression, ...expected) => {
  const cron = new (load('prewire/scheduling').CronExpression)(expression, 'UTC');
  const first = cron.next(new Date(NEW_YEAR));
  expect([first, cron.next(first)]).toEqual(expected.map((time) => new Date(`2026-${time}Z`)));
});

test('an error is logged with the name of the method, and the schedule goes on', async () => {
  const { task, logs } = await start({ rate: '1s' }, { profiles: ['literals'] });
  task.work = () => Promise.reject(new Error('No paper'));
  await pass(2000);
  const errorsOf = (name) => logs.filter(({ msg }) => msg === `Scheduled method ${name} failed`).map(({ err }) => err);
  expect(errorsOf('rate.run').map(({ message }) => message)).toEqual(Array(3).fill('No paper'));
  expect(errorsOf('literals.cron')).toEqual(Array(2).fill('not an error'));
});

test('closing aborts the signal and waits for the run, before any bean is destroyed', async () => {
  const { app, task } = await start({ rate: '1s' });
  const seen = [];
  task.work = (signal) => wait(3000).then(() => seen.push({ aborted: signal.aborted, destroyed: task.isDestroyed }));
  await pass(10);
  const closed = app.close().then(() => seen.push('closed'));
  await pass(5000);
  await closed;
  expect(seen).toEqual([{ aborted: true, destroyed: false }, 'closed']);
  expect([task.times.length, vi.getTimerCount()]).toEqual([1, 0]);
});

test('a run that ends by the signal has not failed', async () => {
  const { app, task, logs } = await start({ delay: '1s' });
  task.work = (signal) => load('node:timers/promises').setTimeout(HOUR, undefined, { signal });
  await pass(10);
  await app.close();
  expect([task.times.length, logs]).toEqual([1, []]);
});

test("the first run comes after the application's own Lifecycle beans have started", async () => {
  const starting = start({ rate: '1h' }, { profiles: ['slow'] });
  await vi.waitFor(() => expect(started).toHaveLength(1), { timeout: 60_000, interval: 20 });
  const { task } = await starting;
  await pass(10);
  expect(task.times[0] - Date.parse(NEW_YEAR)).toBeGreaterThanOrEqual(500);
});

test('a start that fails leaves no schedule behind', async () => {
  await expect(project.start({ config: { delay: '1s' }, profiles: ['broken'] })).rejects.toThrow('No start');
  expect(vi.getTimerCount()).toBe(0);
});

test.each([{ cron: '-' }, { rate: '1s', 'scheduling.enabled': false }])('%o never runs', async (config) => {
  const { task } = await start(config);
  await pass(HOUR);
  expect([task.times, vi.getTimerCount()]).toEqual([[], 0]);
});

test.each([
  [{ cron: 'often' }, "cron.run: 'often' is not a valid cron expression: write six fields"],
  [{ cron: '0 0 0 * * * 2030' }, 'write six fields'],
  [{ cron: '2030-01-01T00:00:00' }, 'write six fields'],
  [{ cron: '@reboot' }, "cron.run: '@reboot' is not"],
  [{ cron: '0 61 * * * *', 'scheduling.enabled': false }, 'Invalid value for minute: 61'],
  [{ cron: '0 0 0 L-3 * *' }, "cron.run: '0 0 0 L-3 * *' is not"],
  [{ cron: '0 0 0 30 2 *' }, 'no date matches it'],
  [{ cron: '@daily', zone: 'Mars/Olympus' }, "cron.run: 'Mars/Olympus' is not a time zone"],
  [{ rate: 'soon' }, "rate.run: fixedRate must be a duration of at least 1 ms, such as '30s', but is 'soon'"],
  [{ rate: '1s', delay: '0s' }, 'delay.run: fixedDelay must be'],
  [{ initial: '-1s' }, 'cron.run: initialDelay must be'],
])('%o fails the start', async (config, message) => {
  await expect(project.start({ config })).rejects.toThrow(message);
  expect(vi.getTimerCount()).toBe(0);
});

test('a placeholder without a value fails the start', async () => {
  const { start } = build(`
    import { Scheduled } from 'prewire/scheduling';
    @Service export class Reports { @Scheduled({ cron: '\${reports.cron}' }) send() {} }`);
  await expect(start()).rejects.toThrow(/reports\.send: .*reports\.cron/s);
});

test('misuse is a build error', () => {
  const misuses = [
    '@Scheduled a() {}',
    '@Scheduled({}) b() {}',
    '@Scheduled({ initialDelay: 1 }) c() {}',
    "@Scheduled({ cron: '@daily', fixedRate: 1 }) d() {}",
    '@Scheduled({ fixedDelay: 1, fixedRate: 1 }) e() {}',
    "@Scheduled({ fixedRate: 1, zone: 'UTC' }) f() {}",
    '@Scheduled({ fixedRate: 0 }) g() {}',
    "@Scheduled({ fixedDelay: 'soon' }) h() {}",
    "@Scheduled({ cron: '@daily', initialDelay: -1 }) i() {}",
    '@Scheduled({ fixedRate: 1 }) j(name: string) {}',
    '@Scheduled({ fixedRate: 1 }) k(signal: AbortSignal, name: string) {}',
    '@Scheduled({ fixedRate: 1 }) static l() {}',
    '@Scheduled({ fixedRate: 1 }) @Scheduled({ fixedRate: 2 }) m() {}',
  ].map((member, index) => `@Service export class Tasks${index} { ${member} }`);
  misuses.push(
    'export class NoBean { @Scheduled({ fixedRate: 1 }) run() {} }',
    "@Service @Scope('request') export class PerRequest { @Scheduled({ fixedRate: 1 }) run() {} }",
    '@Service @Scheduled({ fixedRate: 1 }) export class Whole { run() {} }',
  );
  const linesWithErrors = (lines) => {
    const { report } = build(["import { Scheduled } from 'prewire/scheduling';", ...lines].join('\n'));
    return [...report.matchAll(/app\.ts\((\d+),\d+\): error/g)].map(([, line]) => lines[line - 2]);
  };
  // A finding of one phase hides those of later ones.
  const first = linesWithErrors(misuses);
  const rest = misuses.filter((line) => !first.includes(line));
  expect(new Set([...first, ...linesWithErrors(rest)])).toEqual(new Set(misuses));
});

test('a method of a child application, which the scheduler of its parent cannot see, is a build error', () => {
  const { codes, report } = build({
    'main.ts': `export const start = async () => createApplication({ parent: await createApplication(), scan: './child' });`,
    'child/tasks.ts': `
      import { Scheduled } from 'prewire/scheduling';
      @Service export class Tasks { @Scheduled({ fixedRate: 1 }) run() {} }`,
  });
  expect(codes, report).toEqual(['idle-annotation']);
});
