import fc from 'fast-check';
import { expect, test } from 'vitest';
import { build, load } from '../support/build.js';

const project = build(`
  import { Retryable } from 'prewire/retry';
  export class Busy extends Error {}
  export class VeryBusy extends Busy {}
  @Service export class Remote {
    calls = 0;
    errors: unknown[] = [];
    #call(answer: string) { this.calls++; if (this.errors.length > 0) throw this.errors.shift(); return Promise.resolve(answer); }
    @Retryable({ delay: 0 }) any(answer: string) { return this.#call(answer); }
    @Retryable({ attempts: 4, delay: '1ms', multiplier: 2, on: [Busy, RangeError] }) async named() { return this.#call('named'); }
    @Retryable({ delay: '1h', on: Busy }) async slow() { return this.#call('slow'); }
    @Retryable async bare() { return this.#call('bare'); }
  }`);

async function remoteWith(...errors) {
  const app = await project.start();
  return Object.assign(app.get('remote'), { errors, app });
}

test('importing the entry point brings its beans', async () => {
  expect(project.report).toBe('');
  const remote = await remoteWith(new Error('first'), 'second');
  expect([await remote.any('done'), remote.calls, await remote.bare()]).toEqual(['done', 3, 'bare']);
});

test('attempts count the first call, and the caller gets the last error', async () => {
  const remote = await remoteWith('first', 'second', 'third', 'fourth');
  await expect(remote.any('')).rejects.toBe('third');
  expect(remote.calls).toBe(3);
});

test('only the named errors and their subclasses are retried', async () => {
  const { VeryBusy } = project.module();
  const other = new TypeError('other');
  const remote = await remoteWith(new VeryBusy(), new RangeError(), other);
  await expect(remote.named()).rejects.toBe(other);
  expect(remote.calls).toBe(3);
});

test('closing ends each wait, and nothing is retried afterwards', async () => {
  const { Busy } = project.module();
  const remote = await remoteWith(...Array.from({ length: 21 }, () => new Busy()));
  const waiting = Promise.allSettled(Array.from({ length: 20 }, () => remote.slow()));
  await new Promise((resolve) => setImmediate(resolve));
  await remote.app.close();
  expect((await waiting).filter(({ reason }) => reason instanceof Busy)).toHaveLength(20);
  await expect(remote.any('')).rejects.toBeInstanceOf(Busy);
  expect(remote.calls).toBe(21);
});

test('waits grow by the multiplier, with jitter, up to maxDelay', () => {
  const { backoff } = load('prewire/internal/features/retry/backoff');
  const within = (min, max) => fc.integer({ min, max });
  fc.assert(
    fc.property(within(1, 1000), within(1, 3), within(1, 8), (delay, multiplier, failures) => {
      const plain = delay * multiplier ** (failures - 1);
      const wait = backoff({ delay: `${delay}ms`, multiplier, maxDelay: '5s' }, failures);
      expect(wait).toBeGreaterThanOrEqual(Math.min(plain, 5000));
      expect(wait).toBeLessThanOrEqual(Math.min(plain * 1.25, 5000));
    }),
    { seed: 14 },
  );
  expect(new Set([1, 2, 3, 4].map(() => backoff({}, 1))).size).toBeGreaterThan(1);
  expect([backoff({ multiplier: 10 }, 400), backoff({ delay: 0, multiplier: 10 }, 400)]).toEqual([2 ** 31 - 1, 0]);
});

test('misuse is a build error', () => {
  const { codes, report } = build(`
    import { Retryable } from 'prewire/retry';
    @Service export class Remote {
      @Retryable sync() {}
      @Retryable({ attempts: 0 }) async never() {}
      @Retryable({ delay: '-1s' }) async back() {}
      @Retryable({ delay: -1 }) async backAgain() {}
      @Retryable({ on: [] }) async none() {}
      @Retryable async *pages() {}
    }`);
  expect(codes, report).toEqual(['async-aspect', ...Array(5).fill('invalid-annotation')]);
});

test('an application that does not import it has nothing of it', () => {
  expect(build('@Service export class Remote {}').read('prewire/container.js')).not.toMatch(/features|aop/);
});
