import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const ORIGIN = 'https://app.example';
const log = [];
let call;
let guard;
beforeAll(async () => {
  const project = build(`
    import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';

    @Interceptor
    export class Guard implements HandlerInterceptor {
      seen: string[] = [];
      preHandle({ request, reply }: Exchange) { this.seen.push('pre'); reply.header('x-guard', 'on'); return !request.headers['x-deny']; }
      postHandle() { this.seen.push('post'); }
      afterCompletion(_: Exchange, error: unknown) { this.seen.push(error ? 'failed' : 'after'); }
    }

    export interface User { name: string }
    @Component
    export class Users implements ArgumentResolver<User> {
      async resolve({ request }: Exchange) {
        const name = request.headers['x-user'];
        if (name === 'mallory') throw new HttpError(401, 'Who?', { headers: { 'www-authenticate': 'Bearer' } });
        return name ? { name: String(name) } : undefined;
      }
    }

    export class Report { constructor(readonly title: string) {} }
    export class Summary extends Report {}
    export class Audit extends Report {}
    @Component
    export class Reports implements ResultHandler<Report> {
      async handle({ title }: Report, { reply }: Exchange) { reply.type('text/markdown').send('# ' + title); }
    }
    @Component
    export class Audits implements ResultHandler<Audit> { handle(_: Audit) {} }

    @RequestMapping('/bean')
    export class Plain implements RequestHandler { handleRequest({ request }: Exchange) { return request.body; } }

    @RestController
    export class Adapted {
      @PostMapping('/user') me(user: User) { return user; }
      @PostMapping('/maybe') maybe(user?: User) { return user?.name ?? 'nobody'; }
      @PostMapping('/report') async report() { return new Summary('Pets'); }
      @PostMapping('/audit') audit() { return new Audit('Pets'); }
      @PostMapping('/node') node: RequestListener = (request, response) => { setImmediate(() => request.pipe(response)); };
      @PostMapping('/node-fault') nodeFault = async (_: IncomingMessage, response: ServerResponse) => {
        response.setHeader('content-length', 1);
        throw new Error('listener');
      };
      @PostMapping('/fetch') fetch = async (request: Request) => new Response(await request.text(), {
        headers: [['x-url', request.url], ['set-cookie', 'a=1'], ['set-cookie', 'b=2'], ['vary', 'Cookie']],
      });
      @GetMapping('/redirect') redirect = () => Response.redirect('https://app.example/', 307);
      @GetMapping('/relay') relay(url: RequestParam<string>) { return fetch(url); }
    }`);
  call = await serve(project, {
    cors: [{ path: '/**', origins: ORIGIN }],
    logger: { level: 'error', stream: { write: (line) => log.push(JSON.parse(line)) } },
  });
  guard = call.app.get('guard');
});
beforeEach(() => void (guard.seen = []));

describe.for([
  ['/user', '{"name":"ann"}'],
  ['/report', '# Pets'],
  ['/bean', '[1]'],
  ['/node', '[1]'],
  ['/fetch', '[1]'],
])('%s', ([path, text]) => {
  test('runs between the interceptors, and keeps their headers and those of CORS', async () => {
    expect(await call(`POST ${path}`, { json: [1], headers: { 'x-user': 'ann', origin: ORIGIN } })).toMatchObject({
      status: 200,
      text,
      headers: { 'x-guard': 'on', 'access-control-allow-origin': ORIGIN, vary: expect.stringContaining('Origin') },
    });
    await expect.poll(() => guard.seen).toEqual(['pre', 'post', 'after']);
  });

  test('can be stopped by one', async () => {
    expect((await call(`POST ${path}`, { headers: { 'x-deny': '1' } })).status).toBe(403);
    expect(guard.seen).toEqual(['pre']);
  });
});

test('a resolver may refuse, and may give nothing only for an optional parameter', async () => {
  expect(await call('POST /user', { headers: { 'x-user': 'mallory' } })).toMatchObject({
    status: 401,
    headers: { 'www-authenticate': 'Bearer' },
  });
  expect((await call('POST /maybe')).text).toBe('nobody');
  expect((await call('POST /user')).status).toBe(500);
  expect(log.at(-1).err.message).toContain("Users returned no value for the required parameter 'user' of Adapted.me");
});

test('the closest result handler answers, with a 204 if it sends nothing', async () => {
  expect((await call('POST /audit')).status).toBe(204);
});

test('a Node listener that throws is a 500', async () => {
  expect((await call('POST /node-fault')).json.status).toBe(500);
  expect(guard.seen).toEqual(['pre', 'failed']);
});

test('a Fetch function sees the URL, and sets the status and headers', async () => {
  expect((await call('POST /fetch?a=%20')).headers).toMatchObject({
    'x-url': `${call.url}/fetch?a=%20`,
    'set-cookie': ['a=1', 'b=2'],
  });
  expect(await call('GET /redirect')).toMatchObject({ status: 307, headers: { location: `${ORIGIN}/` } });
});

test("passes on another server's compressed answer", async () => {
  const text = 'pets '.repeat(100);
  const other = createServer((_request, response) =>
    response.setHeader('content-encoding', 'gzip').end(gzipSync(text)),
  );
  await once(other.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => other.close().closeAllConnections());
  const answer = await call(`GET /relay?url=http://127.0.0.1:${other.address().port}`);
  expect([answer.text, answer.headers['content-encoding']]).toEqual([text, undefined]);
});

test.for(['compress', 'gzip, compress', 'identity'])(
  'a relayed answer keeps the encoding %s, which fetch has not undone',
  async (coding) => {
    const other = createServer((_, response) => response.setHeader('content-encoding', coding).end('packed'));
    await once(other.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => other.close().closeAllConnections());
    expect(await call(`GET /relay?url=http://127.0.0.1:${other.address().port}`)).toMatchObject({
      text: 'packed',
      headers: { 'content-encoding': coding, 'content-length': '6' },
    });
  },
);

test("a relayed answer says zstd only if this Node's fetch has left it so", async () => {
  // One frame, with the raw block 'hello'.
  const packed = Buffer.from('28b52ffd200529000068656c6c6f', 'hex');
  const other = createServer((_, response) => response.setHeader('content-encoding', 'zstd').end(packed));
  await once(other.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => other.close().closeAllConnections());
  const { bytes, headers } = await call(`GET /relay?url=http://127.0.0.1:${other.address().port}`);
  expect(bytes).toEqual(headers['content-encoding'] === 'zstd' ? packed : Buffer.from('hello'));
});
