// What needs no Redis. The rest is in test/servers/.
import { expect, test } from 'vitest';
import { build } from '../support/build.js';

const IMPORTS = "import { JobListener, ScheduledJob } from 'prewire/bullmq'; import type { Job } from 'bullmq';";

test('misuse is a build error', () => {
  const misuses = [
    '@JobListener a(id: string) {}',
    "@JobListener('') b(id: string) {}",
    "@JobListener('a:b') c(id: string) {}",
    "@JobListener('${queue}') d(id: string) {}",
    "@JobListener({ queue: 'a:b' }) e(id: string) {}",
    "@JobListener({ queue: 'f', concurrency: 0 }) f(id: string) {}",
    "@JobListener({ queue: 'g', concurrency: 1.5 }) g(id: string) {}",
    "@JobListener({ queue: 'h', attempts: 5 }) h(id: string) {}",
    "@JobListener('i') i() {}",
    "@JobListener('j') j(run: () => void) {}",
    "@JobListener('k') k(id: string, job: Job) {}",
    "@JobListener('l') l(job: Job) {}",
    "@JobListener('m') m(signal: AbortSignal) {}",
    "@JobListener('n') static n(id: string) {}",
    "@JobListener('o') @JobListener('p') o(id: string) {}",
    '@ScheduledJob({}) q() {}',
    '@ScheduledJob({ fixedDelay: 1 }) r() {}',
    '@ScheduledJob({ fixedRate: 1, initialDelay: 1 }) s() {}',
    "@ScheduledJob({ fixedRate: 1, zone: 'UTC' }) t() {}",
    '@ScheduledJob({ fixedRate: 0 }) u() {}',
    "@ScheduledJob({ fixedRate: 'soon' }) v() {}",
    '@ScheduledJob({ fixedRate: 1 }) w(id: string) {}',
  ].map((member, index) => `@Service export class Tasks${index} { ${member} }`);
  misuses.push(
    "export class NoBean { @JobListener('x') run(id: string) {} }",
    "@Service @Scope('request') export class PerRequest { @JobListener('y') run(id: string) {} }",
    "@Service @JobListener('z') export class Whole { run(id: string) {} }",
  );
  const linesWithErrors = (lines) => {
    const { report } = build([IMPORTS, ...lines].join('\n'));
    return [...report.matchAll(/app\.ts\((\d+),\d+\): error/g)].map(([, line]) => lines[line - 2]);
  };
  // A finding of one phase hides those of later ones.
  const first = linesWithErrors(misuses);
  const rest = misuses.filter((line) => !first.includes(line));
  expect(new Set([...first, ...linesWithErrors(rest)])).toEqual(new Set(misuses));
});

const project = build(`${IMPORTS}
  @Service export class Mail {
    @JobListener('mail') send(to: string) {}
    @ScheduledJob({ cron: '\${cron:@daily}', zone: '\${zone:}' }) digest() {}
    @ScheduledJob({ fixedRate: '\${rate:1h}' }) poll() {}
  }
  @Service @ConditionalOnProperty('rival') export class Rival { @JobListener({ queue: 'mail' }) send(to: string) {} }`);

/** Nothing connects to the URL while `consume` is off. */
const start = (config) =>
  project.start({ config: { 'redis.url': 'redis://127.0.0.1:1', 'bullmq.consume': false, ...config } });

test('an application that neither runs nor adds jobs starts without Redis', async () => {
  expect(project.report).toBe('');
  expect((await start()).get('bullmq').isOpen).toBe(false);
});

test.for([
  [{ cron: '61 * * * * *' }, /@ScheduledJob on mail\.digest: '61 \* \* \* \* \*' is not a valid cron expression/],
  [{ zone: 'Mars/Olympus' }, /@ScheduledJob on mail\.digest: 'Mars\/Olympus' is not a time zone/],
  [{ rate: '0s' }, /@ScheduledJob on mail\.poll: fixedRate must be a duration/],
  [{ rival: true }, /mail\.send and rival\.send both listen to the queue 'mail'/],
  [{ 'redis.url': undefined }, /redis\.url/],
  [{ 'redis.url': 'localhost:6379' }, /'redis\.url' must be a URL with a host/],
  [{ 'redis.url': 'redis://' }, /'redis\.url' must be a URL with a host/],
  [{ 'bullmq.attempts': 0 }, /bullmq\.attempts/],
  [{ 'bullmq.lockDuration': '1ms' }, /bullmq\.lock-?duration/i],
  [{ 'bullmq.timeout': 0 }, /bullmq\.timeout/],
])('%o fails the start', async ([config, message]) => {
  await expect(start(config)).rejects.toThrow(message);
});
