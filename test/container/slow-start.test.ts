import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test, vi } from 'vitest';
import { build } from '../support/build.js';

const project = build({
  'app.ts': `
    export const waits: (() => void)[] = [];
    const wait = () => new Promise<void>((resolve) => waits.push(resolve));
    @Component export class Early { @PreDestroy stop() { if (process.env.TELL) console.log('destroyed'); } }
    @Component @Profile('method') export class Hangs { constructor(early: Early) {} @PostConstruct open() { return wait(); } }
    export class Pool {}
    @Configuration @Profile('factory') export class Pools { @Bean async pool(early: Early) { await wait(); return new Pool(); } }`,
  'awaited.ts': 'await createApplication();',
  'unawaited.ts': 'void createApplication().then(() => console.log("started"));',
});

const BEANS = [
  ['method', 'hangs'],
  ['factory', 'pool'],
];

test.for(BEANS)('a %s that takes long is named in the log every 10 seconds', async ([profile, bean]) => {
  const print = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void (vi.useRealTimers(), print.mockRestore()));
  const { waits } = project.module();
  const listeners = process.listenerCount('beforeExit');
  const starting = project.start({ profiles: [profile], logger: undefined });
  while (waits.length === 0) await new Promise(setImmediate);
  vi.advanceTimersByTime(25_000);
  waits.pop()();
  await starting;
  vi.advanceTimersByTime(25_000);
  expect(print.mock.calls.map((line) => line.at(-1))).toEqual(
    [10, 20].map(
      (seconds) => `[prewire/slow-start] The start has taken ${seconds} s, and is waiting for bean '${bean}'.`,
    ),
  );
  expect(process.listenerCount('beforeExit')).toBe(listeners);
});

test.for(BEANS.flatMap((row) => ['awaited', 'unawaited'].map((entry) => [...row, entry])))(
  'a %s that nothing is left to end fails the start, and names %s (%s)',
  ([profile, bean, entry]) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [`dist/${entry}.js`], {
      cwd: project.folder,
      env: { ...process.env, PREWIRE_PROFILES: profile, TELL: '1' },
      encoding: 'utf8',
    });
    expect([status, stdout]).toEqual([1, 'destroyed\n']);
    expect(stderr).toContain(
      `Bean '${bean}' could not be created: it awaits a promise that can never settle, because the event loop is empty.`,
    );
  },
);
