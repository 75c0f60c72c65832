import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const project = build(`
  import { AsyncResource } from 'node:async_hooks';
  import { Readable } from 'node:stream';
  @Component @Scope('request') export class User {
    readonly name: string;
    constructor({ request }: Exchange) { this.name = String(request.headers['x-user']); }
  }
  const waiting: (() => void)[] = [];
  @RestController export class Web {
    left: string[] = [];
    constructor(private readonly user: Provider<User>) {}
    private who = () => this.user.get().name;

    @PostMapping('/node') node(body: RequestBody<Readable>) {
      const seen = new Set<string>();
      return new Promise<string>((done) => body.on('data', () => seen.add(this.who())).on('end', () => done([...seen, this.who()].join())));
    }
    @PostMapping('/web') web(body: RequestBody<ReadableStream>) { return this.drain(body); }
    @PostMapping('/fetch') fetch(request: Request) { return this.drain(request.body!); }
    private async drain(body: ReadableStream) {
      const seen = new Set<string>();
      await body.pipeTo(new WritableStream({ write: () => void seen.add(this.who()) }));
      return [...seen, this.who()].join();
    }
    @GetMapping('/download') download() {
      let left = 40;
      const { who } = this;
      return new Readable({ read() { this.push(left-- > 0 ? who().repeat(100_000) : null); } });
    }
    @GetMapping('/signal') signal(signal: AbortSignal) {
      this.left.push('waiting');
      return new Promise<void>((done) => signal.addEventListener('abort', () => done(void this.left.push(this.who()))));
    }
    /** The second request runs both callbacks, as a pool does when a connection is given back. */
    @GetMapping('/pool') pool() {
      return new Promise<string>((done) => {
        if (waiting.push(AsyncResource.bind(() => done(this.who()))) === 2) for (const run of waiting.splice(0)) run();
      });
    }
  }`);

const as = (name) => ({ headers: { 'x-user': name } });

describe.for(['HTTP/1.1', 'HTTP/2'])('over %s the request scope holds', (protocol) => {
  test.for(['node', 'web', 'fetch'])('in the listeners of a %s body', async (path) => {
    const call = await serve(project, { protocol });
    async function upload(name) {
      const headers = { 'x-user': name, 'transfer-encoding': 'chunked' };
      const { outgoing, response } = call.open(`POST /${path}`, { headers });
      for (const piece of ['a', 'b', 'c']) await sleep(10, outgoing.write(piece));
      outgoing.end();
      return String(await (await response).body.toArray());
    }
    expect(await Promise.all([upload('ann'), upload('bob')])).toEqual(['ann,ann', 'bob,bob']);
  });

  test('in a stream that waits for its client', async () => {
    const call = await serve(project, { protocol });
    expect((await call('GET /download', as('a'))).text === 'a'.repeat(4_000_000)).toBe(true);
  });

  test("in a signal's listener", async () => {
    const call = await serve(project, { protocol });
    const { outgoing, leave } = call.open('GET /signal', as('ann'));
    outgoing.end();
    await expect.poll(() => call.app.get('web').left).toEqual(['waiting']);
    leave();
    await expect.poll(() => call.app.get('web').left).toEqual(['waiting', 'ann']);
  });

  test("in a pool's callback that is bound", async () => {
    const call = await serve(project, { protocol });
    const answers = await Promise.all(['ann', 'bob'].map((name) => call('GET /pool', as(name))));
    expect(answers.map(({ text }) => text)).toEqual(['ann', 'bob']);
  });
});
