import { once } from 'node:events';
import { Agent } from 'node:http';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { build } from '../support/build.js';
import { BROKEN_OFF, serve } from '../support/http.js';

const log = [];
const logger = { level: 'error', stream: { write: (line) => log.push(JSON.parse(line)) } };
let project;
let call;
beforeAll(async () => {
  project = build(`
    import { createReadStream } from 'node:fs';
    import { Readable } from 'node:stream';
    interface Pet { id: number; name: string }
    const row = { id: 1, name: 'Rex', secret: 'hunter2' };
    const pet: Pet = row;

    @RestController('/entity')
    export class Entities {
      @GetMapping('/created') created() {
        return ResponseEntity.created('/pets/é 1', pet).header('X-A', '1').header('x-a', '2')
          .cookie('who', 'a; b=é').cookie('old', '', { maxAge: 0, sameSite: 'none', httpOnly: false });
      }
      @GetMapping('/cookie') cookie(who: CookieValue<string>) { return who; }
      @GetMapping('/absent') absent(): ResponseEntity<Pet> { return ResponseEntity.notFound(); }
      @GetMapping('/empty') @ResponseStatus(202) empty() { return ResponseEntity.ok(); }
      @GetMapping('/html') html() { return new ResponseEntity('<p>', 203, { 'Content-Type': 'text/html' }); }
      @GetMapping('/header') header(text: RequestParam<string>) { return ResponseEntity.ok('x').header('x-a', text); }
      @GetMapping('/broken') broken({ reply }: Exchange) {
        reply.header('set-cookie', ['kept=1']);
        return ResponseEntity.ok({ get id(): number { throw new Error('no'); } }).cookie('a', 'b').header('cache-control', 'max-age=99');
      }
      @GetMapping('/unknown') unknown(): unknown { return new Response('fetched', { status: 201 }); }
    }

    @RestController('/binary')
    export class Binaries {
      endless = new Readable({ read() { this.push('x'.repeat(1000)); } });
      @GetMapping('/bytes') bytes() { return new Uint8Array([0, 1, 2, 255]).subarray(1); }
      @GetMapping({ path: '/png', produces: 'image/png' }) png() { return new Uint8Array([7]).buffer; }
      @GetMapping('/file') file() { return new File(['a,b'], 'ré"\\r\\n.csv', { type: 'text/csv' }); }
      @GetMapping('/download') download() { return ResponseEntity.ok(Readable.from(['a', 'b'])).attachment('x').attachment('a.txt'); }
      @GetMapping('/web') web() { return new Blob(['web']).stream(); }
      @GetMapping('/missing') missing() { return ResponseEntity.ok(createReadStream('no-such-file')).attachment('a.txt'); }
      @GetMapping('/objects') objects() { return Readable.from([row]); }
      @GetMapping('/endless') forEver() { return this.endless; }
      @GetMapping('/half') half() {
        return Readable.from((async function* () { yield 'a'; await new Promise(setImmediate); throw new Error('disk'); })());
      }
    }

    class Cursor {
      left = 1;
      [Symbol.asyncIterator]() { return this; }
      async next(): Promise<IteratorResult<Pet>> { return this.left-- ? { value: pet } : { done: true, value: undefined }; }
    }
    @RestController('/events')
    export class Events {
      made = 0;
      ended = 0;
      @GetMapping('/few') async *few() {
        yield pet;
        yield 'a\\nb';
        yield new ServerSentEvent(pet, { event: 'x\\ndata: y', id: 7, retry: 10 });
      }
      @GetMapping('/cursor') cursor() { return new Cursor(); }
      @GetMapping('/flood') async *flood() {
        try { while (this.made < 2000) { this.made++; yield 'x'.repeat(65536); } } finally { this.ended++; }
      }
      @GetMapping('/quiet') async *quiet(signal: AbortSignal) {
        try { await new Promise((resolve) => signal.addEventListener('abort', resolve)); yield 1; } finally { this.ended++; }
      }
      @GetMapping('/failing') async *failing() { yield 1; throw new Error('feed'); }
      @GetMapping('/fetch') fetch() {
        return new Response(new ReadableStream({ start: (to) => to.enqueue(Buffer.from(':\\n')) }), { headers: { 'content-type': 'text/event-stream' } });
      }
    }`);
  call = await serve(project, { logger });
});

async function open(server, path) {
  const { outgoing, response } = server.open(`GET ${path}`, { agent: new Agent({ keepAlive: true }) });
  outgoing.end();
  return (await response).body.on('error', () => undefined);
}

/** Waits until the flood has filled every buffer on the way to a client that does not read. */
async function stalled(events) {
  let before;
  await vi.waitUntil(() => before === (before = events.made), { interval: 100, timeout: 20_000 });
}

describe('ResponseEntity', () => {
  test('sets the status, headers and cookies', async () => {
    const { status, headers, json } = await call('GET /entity/created');
    expect([status, json]).toEqual([201, { id: 1, name: 'Rex' }]);
    expect(headers).toMatchObject({
      location: '/pets/%C3%A9%201',
      'x-a': '1, 2',
      'set-cookie': [
        'who=a%3B%20b%3D%C3%A9; Path=/; HttpOnly; SameSite=Lax',
        'old=; Max-Age=0; Path=/; Secure; SameSite=None',
      ],
    });
    const cookie = headers['set-cookie'][0].split(';')[0];
    expect((await call('GET /entity/cookie', { headers: { cookie } })).text).toBe('a; b=é');
  });

  test('may have no body, or its own Content-Type', async () => {
    expect(await call('GET /entity/absent')).toMatchObject({ status: 404, text: '' });
    expect(await call('GET /entity/empty')).toMatchObject({ status: 200, text: '' });
    expect(await call('GET /entity/html')).toMatchObject({
      status: 203,
      text: '<p>',
      headers: { 'content-type': 'text/html' },
    });
  });

  test('refuses a line break in a header', async () => {
    const { status, headers } = await call('GET /entity/header?text=a%0D%0Ax-b:%201');
    expect([status, headers['x-a'], headers['x-b']]).toEqual([500, undefined, undefined]);
  });

  test('takes its headers back if its body cannot be written', async () => {
    const { status, headers } = await call('GET /entity/broken');
    expect([status, headers['set-cookie'], headers['cache-control']]).toEqual([500, ['kept=1'], undefined]);
  });
});

test('the value decides for a handler that returns unknown', async () => {
  expect(await call('GET /entity/unknown')).toMatchObject({ status: 201, text: 'fetched' });
});

describe('bytes and streams', () => {
  test('are sent as they are', async () => {
    expect(await call('GET /binary/bytes')).toMatchObject({
      bytes: Buffer.from([1, 2, 255]),
      headers: { 'content-type': 'application/octet-stream', 'content-length': '3' },
    });
    expect(await call('GET /binary/png')).toMatchObject({
      bytes: Buffer.from([7]),
      headers: { 'content-type': 'image/png' },
    });
    expect((await call('GET /binary/web')).text).toBe('web');
  });

  test('can be downloads', async () => {
    const headers = {
      'content-type': 'text/csv',
      'content-length': '3',
      'content-disposition': `attachment; filename="r____.csv"; filename*=UTF-8''r%C3%A9%22%0D%0A.csv`,
    };
    expect(await call('GET /binary/file')).toMatchObject({ text: 'a,b', headers });
    expect(await call('HEAD /binary/file')).toMatchObject({ text: '', headers });
    expect(await call('GET /binary/download')).toMatchObject({
      text: 'ab',
      headers: { 'content-disposition': 'attachment; filename="a.txt"' },
    });
  });

  test.for(['missing', 'objects'])('a stream that fails at once is a logged 500: %s', async (path) => {
    log.length = 0;
    const { json, headers } = await call(`GET /binary/${path}`);
    expect([json.status, json.detail, headers['content-disposition']]).toEqual([500, undefined, undefined]);
    expect(log).toHaveLength(1);
  });

  test('a stream that fails later breaks the connection', async () => {
    await expect(call('GET /binary/half')).rejects.toThrow(BROKEN_OFF);
    expect(log.at(-1).err.message).toBe('disk');
  });

  test.for(['HEAD', 'a client that leaves'])('a stream is destroyed after %s', async (cause) => {
    const server = await serve(project);
    if (cause === 'HEAD') await server('HEAD /binary/endless');
    else (await open(server, '/binary/endless')).destroy();
    await expect.poll(() => server.app.get('binaries').endless.destroyed).toBe(true);
  });
});

describe('server-sent events', () => {
  const PET = 'data: {"id":1,"name":"Rex"}\n\n';

  test('are cut to their type, and text cannot start a field', async () => {
    expect(await call('GET /events/few')).toMatchObject({
      text: `${PET}data: a\ndata: b\n\nevent: x data: y\nid: 7\nretry: 10\n${PET}`,
      headers: { 'content-type': 'text/event-stream; charset=utf-8', 'cache-control': 'no-cache, no-transform' },
    });
    expect((await call('GET /events/cursor')).text).toBe(PET);
  });

  test('wait for a slow client, and end when it leaves', async () => {
    const server = await serve(project);
    const events = server.app.get('events');
    const response = await open(server, '/events/flood');
    await stalled(events);
    expect(events.made).toBeLessThan(1000);
    response.destroy();
    await expect.poll(() => events.ended).toBe(1);
  });

  test('send their headers before the first event, and abort the signal when the client leaves', async () => {
    const server = await serve(project);
    (await open(server, '/events/quiet')).destroy();
    await expect.poll(() => server.app.get('events').ended).toBe(1);
  });

  test('break the connection on an error', async () => {
    await expect(call('GET /events/failing')).rejects.toThrow(BROKEN_OFF);
    expect(log.at(-1).err.message).toBe('feed');
  });

  test('end when the application closes, whatever their clients do', { timeout: 10_000 }, async () => {
    const server = await serve(project);
    const events = server.app.get('events');
    const [quiet] = await Promise.all(['quiet', 'flood', 'fetch'].map((path) => open(server, `/events/${path}`)));
    await stalled(events);
    await Promise.all([server.app.close(), once(quiet.resume(), 'end')]);
    await expect.poll(() => events.ended).toBe(2);
  });
});
