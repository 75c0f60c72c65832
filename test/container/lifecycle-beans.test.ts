import { expect, test } from 'vitest';
import { build } from '../support/build.js';
import { start } from '../support/project.js';

const STEPS = `
  export const steps: string[] = [];
  export const faults = new Set<string>();
  export abstract class Steps implements Lifecycle {
    async step(what: string) {
      await new Promise((resolve) => setImmediate(resolve));
      const step = \`\${what} \${this.constructor.name}\`;
      if (faults.has(step)) throw new Error('broken');
      steps.push(step);
    }
    start() { return this.step('start'); }
    stop() { return this.step('stop'); }
    @PreDestroy destroy() { return this.step('destroy'); }
  }`;

const project = build(`${STEPS}
  @Component export class Last extends Steps { @PostConstruct init() { return this.step('init'); } }
  @Order(1) @Component export class Consumer extends Steps { constructor(readonly broker: Broker) { super(); } }
  @Order(2) @Lazy @Component export class Broker extends Steps {}
  @Profile('off') @Component export class Off extends Steps {}
  @Component export class Waiter {
    constructor(signal: ShutdownSignal) { signal.addEventListener('abort', () => steps.push('signal')); }
  }`);
const { steps, faults } = project.module();

test('beans start once all are created, dependencies first and then in @Order, and stop in reverse before any is destroyed', async () => {
  expect(project.report).toBe('');
  const app = await project.start({ shutdown: false });
  expect(steps.splice(0)).toEqual(['init Last', 'start Broker', 'start Consumer', 'start Last']);
  faults.add('stop Consumer');
  await app.close();
  faults.clear();
  expect(steps.splice(0)).toEqual([
    'signal',
    'stop Last',
    'stop Broker',
    'destroy Consumer',
    'destroy Broker',
    'destroy Last',
  ]);
});

test('a start that fails stops what had started, and leaves no signal handler', async () => {
  const listeners = process.listenerCount('SIGTERM');
  faults.add('start Consumer');
  await expect(project.start()).rejects.toThrow("[prewire/start-failed] Bean 'consumer' could not be started: broken");
  faults.clear();
  expect(steps.splice(0).filter((step) => /^st/.test(step))).toEqual(['start Broker', 'stop Broker']);
  expect(process.listenerCount('SIGTERM')).toBe(listeners);
});

test.each(['started', 'starting'])(
  'a worker that never listens stops cleanly on SIGTERM once it is %s',
  async (moment) => {
    const worker = build({
      'app.ts': `@Component export class Worker implements Lifecycle {
      timer = setInterval(() => undefined, 1000);
      constructor(private readonly signal: ShutdownSignal) {}
      async start() {
        console.log('starting');
        if (${moment === 'starting'}) await new Promise((resolve) => this.signal.addEventListener('abort', () => setTimeout(resolve, 20)));
        console.log('started');
      }
      stop() { clearInterval(this.timer); console.log('stopped'); }
      @PreDestroy destroy() { console.log('destroyed'); }
    }`,
      'main.ts': 'await createApplication();',
    });
    const child = start(worker.folder, process.execPath, ['dist/main.js']);
    await child.next(new RegExp(moment));
    child.signal('SIGTERM');
    expect(await child.ended).toMatchObject({ code: 0, output: 'starting\nstarted\nstopped\ndestroyed\n' });
  },
);

test('a bean may close the application from its start', async () => {
  const once = build(`${STEPS}
    @Order(1) @Component export class Job implements Lifecycle {
      constructor(private readonly app: Application) {}
      async start() { await Promise.resolve(); await this.app.close(); }
    }
    @Component export class Never extends Steps {}`);
  await once.start();
  expect(once.module().steps).toEqual(['destroy Never']);
});
