// What closing waits for, and what it does not.
import dns from 'node:dns';
import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { prewire, userServer } from '../fastify/servers.js';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const project = build(`
  import { setInterval as every } from 'node:timers/promises';
  @Component export class Pool {
    events: string[] = [];
    release!: () => void;
    async transfer() {
      this.events.push('debit');
      await new Promise<void>((resolve) => (this.release = resolve));
      this.events.push('credit');
    }
    @PreDestroy close() { this.events.push('closed'); }
  }
  @Interceptor({ include: '/after' }) export class Audit implements HandlerInterceptor {
    constructor(private readonly pool: Pool) {}
    afterCompletion() { return this.pool.transfer(); }
  }
  export class Declined extends Error {}
  @RestController export class Bank {
    constructor(private readonly pool: Pool) {}
    @GetMapping('/handler') handler() { return this.pool.transfer(); }
    @GetMapping('/after') after() {}
    @GetMapping('/recovery') recovery(): void { throw new Declined(); }
    @ExceptionHandler(Declined) refund() { return this.pool.transfer(); }
    @GetMapping('/late') async late(signal: AbortSignal): Promise<AsyncIterable<string>> {
      await this.pool.transfer();
      return every(10, 'tick', { signal });
    }
    @GetMapping('/events') async *events(signal: AbortSignal) {
      try { this.pool.events.push('began'); yield* every(10, 'tick', { signal }); } finally { await this.pool.transfer(); }
    }
    @GetMapping('/asleep') async *asleep() { this.pool.events.push('began'); yield await new Promise<string>(() => {}); }
    @GetMapping('/large') large() { this.pool.events.push('large'); return Buffer.alloc(20_000_000); }
  }`);

/** With this timeout, a test ends only if closing does not wait for it. */
const FOR_EVER = { timeout: 100_000_000 };

async function start(protocol, shutdown = FOR_EVER, prepare = undefined) {
  const log = [];
  const logger = { level: 'error', stream: { write: (line) => log.push(JSON.parse(line).msg) } };
  const call = await serve(project, { protocol, shutdown, logger, prepare });
  const pool = call.app.get('pool');
  async function begin(path, until = 'debit') {
    const client = call.open(`GET ${path}`);
    client.outgoing.end();
    await vi.waitUntil(() => pool.events.includes(until));
    return client;
  }
  return { call, pool, log, begin, port: Number(new URL(call.url).port) };
}

/** A client that never closes its side of the connection. */
async function silentClient(port, host = '127.0.0.1') {
  const socket = connect({ port, host, allowHalfOpen: true }).on('error', () => undefined);
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  return socket;
}

describe.for(['HTTP/1.1', 'HTTP/2'])('over %s', { timeout: 20_000 }, (protocol) => {
  test.for(['/handler', '/after', '/recovery'])(
    'the work of %s ends first, though its client has left',
    async (path) => {
      const prepare = (fastify) => fastify.addHook('onClose', async () => void pool.events.push('plugin closed'));
      const { call, pool, log, begin } = await start(protocol, FOR_EVER, prepare);
      (await begin(path)).leave();
      const closing = call.app.close();
      await sleep(100);
      pool.release();
      await closing;
      expect([pool.events, log]).toEqual([['debit', 'credit', 'plugin closed', 'closed'], []]);
    },
  );

  test('an event stream that begins during closing is ended', async () => {
    const { call, pool, log, begin } = await start(protocol);
    const { response } = await begin('/late');
    const closing = call.app.close();
    await sleep(50);
    pool.release();
    const { status, body } = await response;
    expect([status, await body.toArray()]).toEqual([200, []]);
    await closing;
    expect(log).toEqual([]);
  });

  test("a generator's finally ends first, unless nothing can wake it", async () => {
    const { call, pool, log, begin } = await start(protocol);
    for (const path of ['/asleep', '/events']) (await (await begin(path, 'began')).response).body.resume();
    const closing = call.app.close();
    await vi.waitUntil(() => pool.events.includes('debit'));
    await sleep(1200);
    pool.release();
    await closing;
    expect([pool.events.slice(2), log]).toEqual([['debit', 'credit', 'closed'], []]);
  });

  test('connections that send nothing, or half a head, do not hold it up', async () => {
    const { call, log, port } = await start(protocol);
    await silentClient(port);
    (await silentClient(port)).write(protocol === 'HTTP/2' ? 'PRI * HT' : 'GET / HT');
    await call.app.close();
    expect(log).toEqual([]);
  });

  test('an answer that is written but not yet taken goes out whole', async () => {
    const { call, begin } = await start(protocol);
    const { body } = await (await begin('/large', 'large')).response;
    const closing = call.app.close();
    await sleep(400);
    expect(Buffer.concat(await body.toArray()).length).toBe(20_000_000);
    await closing;
  });

  test('each request that is cut off is logged once, without its query', async () => {
    const { call, pool, log, begin } = await start(protocol, { timeout: 100 });
    (await begin('/handler?secret=1')).leave();
    const { body } = await (await begin('/large', 'large')).response;
    const failed = once(body, 'error');
    await call.app.close();
    body.resume();
    await failed;
    expect(log.map((line) => line.split(',')[0])).toEqual([
      '[prewire/shutdown-timeout] GET /handler is cut off',
      '[prewire/shutdown-timeout] GET /large is cut off',
    ]);
    expect(pool.events.at(-1)).toBe('closed');
  });
});

test('an idle HTTP/2 session is told to go away', { timeout: 20_000 }, async () => {
  const { call } = await start('HTTP/2');
  const session = connectHttp2(call.url);
  await once(session.request({ ':path': '/none' }).resume(), 'end');
  const [[code]] = await Promise.all([once(session, 'goaway'), call.app.close()]);
  expect(code).toBe(0);
});

test.runIf(process.platform === 'linux')('the connections to each address of localhost are closed', async () => {
  const { lookup } = dns;
  const addresses = ['127.0.0.1', '127.0.0.2'].map((address) => ({ address, family: 4 }));
  const spy = vi.spyOn(dns, 'lookup');
  onTestFinished(() => spy.mockRestore());
  spy.mockImplementation((host, ...rest) => {
    if (host !== 'localhost') return lookup(host, ...rest);
    return rest[0]?.all ? rest[1](null, addresses) : lookup('127.0.0.1', ...rest);
  });
  const app = await project.start({ shutdown: FOR_EVER });
  const socket = await silentClient(Number(new URL(await app.listen({ port: 0 })).port), '127.0.0.2');
  await Promise.all([app.close(), once(socket.resume(), 'end')]);
  expect(socket.readableEnded).toBe(true);
});

test("on the user's own server, closing waits for handlers and then lets none begin", async () => {
  const app = await project.start({ shutdown: FOR_EVER });
  const pool = app.get('pool');
  const fastify = await userServer().register(prewire, { app });
  const first = fastify.inject('/handler').then(({ statusCode }) => statusCode);
  await vi.waitUntil(() => pool.events.length > 0);
  const closing = app.close();
  await sleep(50);
  pool.release();
  await closing;
  expect([await first, (await fastify.inject('/handler')).statusCode]).toEqual([204, 503]);
  expect(pool.events).toEqual(['debit', 'credit', 'closed']);
});
