import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent } from 'node:http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { build } from '../support/build.js';
import { send } from '../support/http.js';

const project = build({
  'app.ts': `
    import { once } from 'node:events';
    @Component export class Store {
      @PreDestroy async stop() {
        if (process.env.STORE === 'fails') throw new Error('stuck');
        if (process.env.STORE === 'hangs') await new Promise(() => {});
        console.log('destroyed');
      }
    }
    @RestController export class Web {
      @GetMapping('/now') now() { return 'now'; }
      @GetMapping('/held') async held() { console.log('held'); await once(process.stdin.resume(), 'end'); console.log('answered'); return 'done'; }
    }`,
  'job.ts': `@Component export class Job { @PreDestroy stop() { throw new Error('stuck'); } }`,
  'server.ts': `
    import { AsyncLocalStorage } from 'node:async_hooks';
    AsyncLocalStorage.prototype.run = () => { throw new Error('AsyncLocalStorage is on'); };
    const app = await createApplication({ shutdown: JSON.parse(process.argv[2]!) });
    if (process.env.STORE === 'leaks') setInterval(() => {}, 1000);
    if (process.env.STORE === 'is in a child, and fails') await createApplication({ parent: app, scan: './job.ts' });
    const url = await app.listen({ port: 0, host: '127.0.0.1' });
    if (process.env.STORE === 'tells') process.on('SIGTERM', () => console.log('signalled'));
    console.log(url);`,
  'script.ts': `
    export async function run(seen: (app: Application) => Promise<void>) {
      await using app = await createApplication({ logger: false });
      await seen(app);
    }`,
});

async function launch(shutdown = {}, store = '') {
  const child = spawn(process.execPath, ['dist/server.js', JSON.stringify(shutdown)], {
    cwd: project.folder,
    env: { ...process.env, STORE: store },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const ended = once(child, 'close').then(([code, signal]) => ({
    code,
    signal,
    lines: output.split('\n').slice(1, -1),
  }));
  const printed = (text) => vi.waitFor(() => expect(output).toContain(text), { timeout: 15_000, interval: 10 });
  await printed('\n');
  const get = (path, options = {}) => send(output.split('\n')[0], 'GET', path, options);
  return { child, ended, printed, get };
}

describe.runIf(process.platform !== 'win32')('a signal', () => {
  test.for(['SIGTERM', 'SIGINT'] as const)('%s finishes what is in flight, destroys, and exits', async (signal) => {
    const { child, ended, printed, get } = await launch({ timeout: 600_000 });
    const [idle, busy] = [new Agent({ keepAlive: true }), new Agent({ keepAlive: true })];
    await get('/now', { agent: idle });
    const held = get('/held', { agent: busy });
    await printed('held');
    child.kill(signal);
    await vi.waitFor(() => expect(get('/now')).rejects.toMatchObject({ code: 'ECONNREFUSED' }), { timeout: 5000 });
    child.kill(signal);
    child.stdin.end();
    expect(await held).toMatchObject({ status: 200, text: 'done' });
    expect(await ended).toEqual({ code: 0, signal: null, lines: ['held', 'answered', 'destroyed'] });
  });

  test('cuts off a request that outlasts its share of the timeout, and still destroys', async () => {
    const { child, ended, printed, get } = await launch({ timeout: 1500 });
    const held = get('/held').catch(({ code }) => code);
    await printed('held');
    child.kill();
    expect(await held).toBe('ECONNRESET');
    expect((await ended).lines).toEqual([
      'held',
      "[prewire/shutdown-timeout] GET /held is cut off, 1200 ms after closing began. Raise 'shutdown.timeout' if such a request is expected.",
      'destroyed',
    ]);
  });

  test.for([
    ['fails', 1, '[prewire/destroy-failed]'],
    ['is in a child, and fails', 1, "[prewire/destroy-failed] Bean 'job'"],
    ['hangs', 1, "[prewire/shutdown-timeout] Closing took too long, at bean 'store'."],
    ['leaks', 0, 'destroyed'],
  ] as const)('ends a process whose bean %s with code %i', async ([store, code, text]) => {
    const { child, ended } = await launch({ timeout: 500 }, store);
    child.kill();
    expect(await ended).toMatchObject({ code, lines: expect.arrayContaining([expect.stringContaining(text)]) });
  });

  test('goes on serving during the delay', async () => {
    const { child, printed, get } = await launch({ delay: 600_000 }, 'tells');
    child.kill();
    await printed('signalled');
    expect((await get('/now')).text).toBe('now');
  });

  test('is left alone with shutdown: false', async () => {
    const { child, ended } = await launch(false);
    child.kill();
    expect(await ended).toEqual({ code: null, signal: 'SIGTERM', lines: [] });
  });
});

test('listen adds the handlers, and leaving an `await using` block takes them away', async () => {
  const print = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  const counts = () => ['SIGTERM', 'SIGINT'].map((signal) => process.listenerCount(signal));
  const before = counts();
  await project.module('script.js').run(async (app) => {
    expect(counts()).toEqual(before);
    await app.listen({ port: 0, host: '127.0.0.1' });
    expect(counts()).toEqual(before.map((count) => count + 1));
  });
  expect(counts()).toEqual(before);
  expect(print.mock.calls).toEqual([['destroyed']]);
  print.mockRestore();
});

test.for([
  { timeout: -1 },
  { timeout: '5s' },
  { timeout: Infinity },
  { delay: NaN },
  { signals: ['SIGKILL'] },
  { signals: 'SIGTERM' },
])('refuses shutdown: %o', async (shutdown) => {
  await expect(project.start({ shutdown })).rejects.toThrow(`'shutdown.${Object.keys(shutdown)[0]}' must be`);
});
