// close() waits for every @PreDestroy, so one that awaits close() would wait for itself.
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const project = build({
  'state.ts': `
    export const state = { log: [] as string[], hooks: {} as Record<string, () => unknown> };
    export async function destroy(name: string) { await state.hooks[name]?.(); state.log.push(name); }`,
  'app.ts': `
    import { destroy } from './state.js';
    @Component export class Pool { @PreDestroy stop() { return destroy('pool'); } }
    @Component export class Queue { constructor(pool: Pool) {} @PreDestroy stop() { return destroy('queue'); } }
    @Component @Scope('request') export class Visit { @PreDestroy stop() { return destroy('visit'); } }
    @RestController export class Web {
      constructor(private readonly visit: Provider<Visit>) {}
      @GetMapping('/') get(): void { this.visit.get(); }
    }`,
  'child/main.ts': `
    import { start } from '../main.js';
    import { destroy } from '../state.js';
    @Component export class Job { @PreDestroy stop() { return destroy('job'); } }
    export async function startBoth(options: Pick<ApplicationOptions, 'logger' | 'shutdown'>) {
      const parent = await start(options);
      return { parent, child: await createApplication({ ...options, parent, scan: '.' }) };
    }`,
});
const { state } = project.module('state.js');
const faults = [];
const logger = { level: 'error', stream: { write: (line) => faults.push(JSON.parse(line).err.message) } };
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

async function startBoth(timeout) {
  const { parent, child } = await project.module('child/main.js').startBoth({ logger, shutdown: { timeout } });
  await Promise.all([parent.fastify.ready(), child.fastify.ready()]);
  return { parent, child };
}

beforeEach(() => {
  Object.assign(state, { log: [], hooks: {} });
  faults.length = 0;
});

describe.for([
  { bean: 'queue', first: 'parent' },
  { bean: 'job', first: 'parent' },
  { bean: 'job', first: 'child' },
])("$bean's @PreDestroy awaits the parent's close(), when the $first closes", ({ bean, first }) => {
  async function close(hook, timeout) {
    const applications = await startBoth(timeout);
    state.hooks[bean] = () => hook(applications.parent);
    await applications[first].close();
    await vi.waitFor(() => expect(state.log).toContain('pool'), { interval: 5 });
  }

  test('a direct call returns at once', async () => {
    await close((app) => app.close(), 600_000);
    expect(state.log).toEqual(['job', 'queue', 'pool']);
    expect(faults).toEqual([]);
  });

  test('a call after an await fails at the timeout, and the other beans are destroyed', async () => {
    await close((app) => pause(1).then(() => app.close()), 30);
    expect(state.log).toEqual(['job', 'queue', 'pool'].filter((name) => name !== bean));
    expect(faults).toEqual([expect.stringMatching(`Bean '${bean}' is still being destroyed.*it waits for itself`)]);
  });
});

test("a request bean's @PreDestroy can close the application", async () => {
  const call = await serve(project);
  state.hooks.visit = () => call.app.close();
  await call('GET /');
  await vi.waitFor(() => expect(state.log).toEqual(['visit', 'queue', 'pool']), { interval: 5 });
});

test('another caller, who comes during a step, waits for all of them', async () => {
  const app = await project.start({ shutdown: { timeout: 20 } });
  const begun = new Promise((begin) => (state.hooks.queue = () => (begin(undefined), new Promise(setImmediate))));
  state.hooks.pool = () => pause(60);
  void app.close();
  await begun;
  await app.close();
  expect(state.log).toEqual(['queue', 'pool']);
});

test('a slow step that calls close() without waiting is not disturbed', async () => {
  const { parent } = await startBoth(10);
  state.hooks.queue = async () => {
    await pause(1);
    void parent.close();
    await pause(40);
  };
  await parent.close();
  expect(state.log).toEqual(['job', 'queue', 'pool']);
  expect(faults).toEqual([]);
});

test("a @Bean's inferred destroy method is never a Redis client's shutdown, which stops the server", async () => {
  const clients = build(`
    export const called: string[] = [];
    export class Executor { shutdown() { called.push('shutdown'); } }
    export class Client extends Executor { quit() { called.push('quit'); } }
    export class Socket extends Client { disconnect() { called.push('disconnect'); } }
    @Configuration export class Clients {
      @Bean executor() { return new Executor(); }
      @Bean client() { return new Client(); }
      @Bean socket() { return new Socket(); }
    }`);
  await (await clients.start()).close();
  expect(clients.module().called.sort()).toEqual(['disconnect', 'quit', 'shutdown']);
});
