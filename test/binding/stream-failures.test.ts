// A body stream fails when it passes its limit or its client leaves, however the handler reads it.
import { once } from 'node:events';
import { beforeAll, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { BROKEN_OFF, serve } from '../support/http.js';

let project;
beforeAll(() => {
  project = build(`
    import { PassThrough, Writable, type Readable } from 'node:stream';
    import { pipeline } from 'node:stream/promises';
    @RestController @BodyLimit(100) export class Web {
      sinks: Writable[] = [];
      finished = 0;
      sink() {
        const sink = new Writable({ write: (_chunk, _encoding, next) => next() });
        this.sinks.push(sink);
        return sink;
      }
      @PostMapping('/data') data(body: RequestBody<Readable>) {
        return new Promise<void>((resolve) => body.on('data', () => {}).on('end', resolve));
      }
      @PostMapping('/pipe') pipe(body: RequestBody<Readable>) {
        return new Promise<void>((resolve) => body.pipe(this.sink()).on('finish', resolve));
      }
      @PostMapping('/save') save(body: RequestBody<Readable>) {
        return new Promise<void>((resolve, reject) => body.pipe(this.sink()).on('finish', resolve).on('error', reject))
          .finally(() => this.finished++);
      }
      @PostMapping('/late-save') async lateSave(body: RequestBody<Readable>) {
        await closed(body);
        return this.save(body);
      }
      @PostMapping('/late-listener') async lateListener(body: RequestBody<Readable>) {
        await closed(body);
        await new Promise((resolve, reject) => body.on('data', () => {}).on('end', resolve).on('error', reject));
      }
      @PostMapping('/shared') shared(body: RequestBody<Readable>) {
        return new Promise<void>((resolve) => body.on('end', resolve).pipe(this.sink(), { end: false }));
      }
      @PostMapping('/own') own(body: RequestBody<Readable>) {
        return new Promise<string>((resolve) => body.on('error', () => resolve('mine')).pipe(this.sink()));
      }
      @PostMapping('/late-own') async lateOwn(body: RequestBody<Readable>) {
        await closed(body);
        await body.toArray().catch(() => new Promise((resolve) => setImmediate(resolve)));
        return 'mine';
      }
      @PostMapping('/echo') echo(body: RequestBody<Readable>): Readable { return body; }
      @PostMapping('/through') through(body: RequestBody<Readable>): Readable { return body.pipe(new PassThrough()); }
      @PostMapping('/chain') chain(body: RequestBody<Readable>): Readable {
        return body.pipe(new PassThrough()).pipe(new PassThrough());
      }
      @PostMapping('/progress') async progress(body: RequestBody<Readable>, { reply }: Exchange) {
        reply.raw.write('reading');
        await pipeline(body, this.sink()).finally(() => this.finished++);
      }
    }
    const closed = (body: Readable) => new Promise((resolve) => (body.closed ? resolve(0) : body.once('close', resolve)));`);
});

const headers = { 'transfer-encoding': 'chunked', 'content-type': 'application/octet-stream' };
const TOO_LARGE = 'x'.repeat(101);

async function start() {
  const errors = [];
  const stream = { write: (line) => errors.push(JSON.parse(line).msg) };
  const call = await serve(project, { logger: { level: 'error', stream }, shutdown: { timeout: 100 } });
  return { call, errors, web: call.app.get('web') };
}

test.for([
  ['/data', []],
  ['/pipe', [true]],
  ['/save', [true]],
  ['/late-save', [true]],
  ['/late-listener', []],
  ['/shared', [false]],
  ['/echo', []],
  ['/through', []],
  ['/chain', []],
])('%s answers 413 past the limit, and its destinations are destroyed: %j', async ([path, destroyed]) => {
  const { call, errors, web } = await start();
  const { status, json } = await call(`POST ${path}`, { headers, body: TOO_LARGE });
  expect([status, json.detail]).toEqual([413, 'The body is larger than 100 bytes.']);
  expect(web.sinks.map((sink) => sink.destroyed)).toEqual(destroyed);
  expect(errors).toEqual([]);
});

test('a handler that listens for the error decides for itself', async () => {
  const { call, web } = await start();
  expect((await call('POST /own', { headers, body: TOO_LARGE })).text).toBe('mine');
  expect(web.sinks[0].destroyed).toBe(false);
  expect((await call('POST /late-own', { headers, body: TOO_LARGE })).text).toBe('mine');
});

test.for(['/echo', '/through', '/chain'])('the answer of %s is broken off if it has begun', async (path) => {
  const { call } = await start();
  const { outgoing, response } = call.open(`POST ${path}`, { headers });
  outgoing.write('first');
  const failed = once((await response).body.resume(), 'error');
  outgoing.write(TOO_LARGE);
  expect((await failed)[0].message).toContain(BROKEN_OFF);
});

test('a client that leaves releases the destination and the handler', async () => {
  const { call, errors, web } = await start();
  const { outgoing, leave } = call.open('POST /save', { headers });
  outgoing.write('half');
  await expect.poll(() => web.sinks.length, { timeout: 10_000 }).toBe(1);
  leave();
  await expect.poll(() => web.finished, { timeout: 10_000 }).toBe(1);
  expect(web.sinks[0]).toMatchObject({ destroyed: true, writableEnded: false });
  expect(errors).toEqual([]);
});

test.for(['/echo', '/through', '/progress'])(
  'a client that leaves %s after its answer has begun is no fault',
  async (path) => {
    const { call, errors } = await start();
    const arrived = once(call.app.fastify.server, 'request');
    const { outgoing, response, leave } = call.open(`POST ${path}`, { headers });
    outgoing.write('half');
    const [[, raw]] = await Promise.all([arrived, response]);
    const closed = new Promise((resolve) => raw.once('close', resolve));
    leave();
    await closed;
    await call.app.close();
    expect(errors).toEqual([]);
  },
);
