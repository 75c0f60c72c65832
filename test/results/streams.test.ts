import { connect } from 'node:net';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { BROKEN_OFF, serve } from '../support/http.js';

const log = [];
const logger = { level: 'error', stream: { write: (line) => log.push(JSON.parse(line)) } };
const project = build(`
  import { createReadStream } from 'node:fs';
  import { Readable } from 'node:stream';
  import { setTimeout as sleep } from 'node:timers/promises';

  @Interceptor({ include: '/slow/**' }) export class Slow implements HandlerInterceptor {
    errors: unknown[] = [];
    async postHandle() { await sleep(20); }
    afterCompletion(_: Exchange, error: unknown) { this.errors.push(error); }
  }
  @Interceptor({ include: '/refused/**' }) export class Refusing implements HandlerInterceptor {
    postHandle(): void { throw new HttpError(409); }
  }

  @RestController({ path: ['/', '/slow', '/refused'] }) export class Sources {
    open = 0;
    private file() { this.open++; return createReadStream('package.json').on('close', () => this.open--); }
    private endless() { this.open++; return new ReadableStream({ cancel: () => void this.open-- }); }

    @GetMapping('/missing') missing() {
      return ResponseEntity.ok(createReadStream('no-such-file')).header('cache-control', 'max-age=99');
    }
    @GetMapping('/null') nothing(): Readable { return null as never; }
    @GetMapping('/nullable') nullable(): Readable | null { return null; }
    @GetMapping('/unreadable') async unreadable(): Promise<void> {
      throw new Proxy(new Error(), { get() { throw new Error('getter'); } });
    }
    @GetMapping('/file') stream() { return this.file(); }
    @GetMapping('/entity') entity() { return ResponseEntity.ok(this.file()).header('x-name', '日'); }
    @GetMapping('/web') web() { return this.endless(); }
    @GetMapping('/response') response() { return new Response(this.endless()); }
    @GetMapping('/ignored') ignored({ reply }: Exchange) { reply.send('mine'); return this.file(); }
    @GetMapping('/events') events(): AsyncIterable<string> {
      this.open++;
      const events = {
        [Symbol.asyncIterator]: () => events,
        next: () => new Promise<never>(() => {}),
        return: async () => { this.open--; return { done: true as const, value: undefined }; },
      };
      return events;
    }
    @GetMapping('/sized/{length}') sized(length: PathVariable<string>) {
      return ResponseEntity.ok(Readable.from((async function* () { yield 'ab'; await sleep(20); yield 'cd'; })())).header('content-length', length);
    }
  }

  export class Archive extends Readable { override _read() { this.push('a'); this.push(null); } }
  @RestController export class Archives implements ResultHandler<Archive> {
    stored: Promise<unknown> | undefined;
    @GetMapping('/archive') archive() { return new Archive(); }
    handle(archive: Archive, { reply }: Exchange) { this.stored = sleep(50).then(() => archive.toArray()); reply.code(202).send(); }
  }

  /** Each item is ready at once but takes a millisecond, and all of them fit the socket's buffer. */
  @RestController('/ready') export class Ready {
    isStopped = false;
    private *items(): Generator<string, void, void> {
      this.isStopped = false;
      for (let count = 0; count < 2000; count++) {
        if (this.isStopped) return yield 'stopped';
        for (const until = performance.now() + 1; performance.now() < until; );
        yield '.';
      }
    }
    @GetMapping('/events') async *events() { yield* this.items(); }
    @GetMapping('/bytes') bytes() { return Readable.from(this.items()); }
    @GetMapping('/stop') stop() { this.isStopped = true; }
  }`);

let call;
beforeAll(async () => {
  call = await serve(project, { logger });
});
beforeEach(() => void (log.length = 0));

test.for([
  ['/missing', 'ENOENT'],
  ['/slow/missing', 'ENOENT'],
  ['/null', 'Sources.nothing returned null, where its type promises bytes or a stream.'],
  ['/unreadable', 'GET /unreadable failed, with an error that throws when it is read'],
])('%s is a logged 500', async ([path, text]) => {
  const { json, headers } = await call(`GET ${path}`);
  expect([json.status, json.detail, headers['cache-control']]).toEqual([500, undefined, undefined]);
  expect(log.map(({ err, msg }) => err?.message ?? msg)).toEqual([expect.stringContaining(text)]);
});

test('afterCompletion is told of a stream that has failed', async () => {
  const { errors } = call.app.get('slow');
  errors.length = 0;
  await call('GET /slow/missing');
  await expect.poll(() => errors).toMatchObject([{ code: 'ENOENT' }]);
});

test('null is JSON where the type has it', async () => {
  expect(await call('GET /nullable')).toMatchObject({ status: 200, text: 'null' });
});

test.for([
  ['GET /refused/file', 409],
  ['GET /refused/entity', 409],
  ['GET /refused/web', 409],
  ['GET /refused/response', 409],
  ['GET /refused/events', 409],
  ['GET /entity', 500],
  ['GET /ignored', 200],
  ['HEAD /events', 200],
  ['HEAD /web', 200],
])('the stream of %s is never sent, and is released', async ([line, status]) => {
  expect((await call(line)).status).toBe(status);
  await expect.poll(() => call.app.get('sources').open).toBe(0);
});

test('the streams of pipelined requests are released when their client leaves', async () => {
  const { app, url } = await serve(project, { protocol: 'HTTP/1.1' });
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write('GET /web HTTP/1.1\r\nHost: test\r\n\r\n'.repeat(20));
  await expect.poll(() => app.get('sources').open).toBe(20);
  socket.destroy();
  await expect.poll(() => app.get('sources').open).toBe(0);
});

test('a result handler may read its stream after the answer', async () => {
  expect((await call('GET /archive')).status).toBe(202);
  expect(String(await call.app.get('archives').stored)).toBe('a');
});

test('a stream must have the bytes of its Content-Length', async () => {
  expect((await call('GET /sized/4')).text).toBe('abcd');
  expect((await call('GET /sized/1')).status).toBe(500);
  await expect(call('GET /sized/3')).rejects.toThrow(BROKEN_OFF);
  await expect(call('GET /sized/5')).rejects.toThrow(BROKEN_OFF);
  expect(log.map(({ err }) => /have the (\d) bytes/.exec(err.message)[1])).toEqual(['1', '3', '5']);
});

test.for(['events', 'bytes'])('other requests are served between ready %s', async (kind) => {
  const { outgoing, response } = call.open(`GET /ready/${kind}`);
  outgoing.end();
  const { body } = await response;
  await call('GET /ready/stop');
  expect((await body.toArray()).join('')).toContain('stopped');
});
