import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { PROTOCOL, serve } from '../support/http.js';

const log = [];
const logger = { level: 'error', stream: { write: (line) => log.push(JSON.parse(line)) } };
const project = build(`
  type Text = RequestParam<string>;
  @RestController export class Web {
    @GetMapping('/error') async error(name: Text, value: Text): Promise<void> {
      throw new HttpError(409, 'Taken.', { headers: { 'x-kept': '1', [name]: value } });
    }
    @GetMapping('/reply') reply(name: Text, value: Text, { reply }: Exchange) { reply.header(name, value); return 'ok'; }
    @GetMapping('/void') nothing(name: Text, value: Text, { reply }: Exchange) { reply.header(name, value); }
    @GetMapping('/timer') timer(name: Text, value: Text, { reply }: Exchange): unknown {
      setTimeout(() => reply.header(name, value).send('ok'));
      return reply;
    }
    @GetMapping('/entity') entity(name: Text, value: Text) { return ResponseEntity.ok('ok').header(name, value); }
    @GetMapping('/redirect') redirect(value: Text, { reply }: Exchange) { reply.redirect(value); }
    @GetMapping('/reset') reset() { return ResponseEntity.status(205, 'abc'); }
    @GetMapping('/plain') plain() { return 'ok'; }
    @GetMapping('/plain-void') plainVoid() {}
    @GetMapping('/status/{code}') @ResponseStatus(202) status(code: PathVariable<Int>, { reply }: Exchange) { reply.code(code); }
  }`);

let call;
beforeAll(async () => {
  call = await serve(project, { logger });
});
beforeEach(() => void (log.length = 0));

const get = (path, name, value) => call(`GET /${path}?${new URLSearchParams({ name, value })}`);

describe.for(['error', 'reply', 'void', 'timer', 'entity'])('a header that is set by /%s', (path) => {
  test.for([
    ['x-name', '日'],
    ['x-name', 'a\r\nx-forged: 1'],
    ['x name', 'a'],
    ['content-language', 'a\0'],
  ])('as %j: %j is a logged 500 that names it', async ([name, value]) => {
    const { json, headers } = await get(path, name, value);
    expect(json).toEqual({ type: 'about:blank', title: 'Internal Server Error', status: 500 });
    expect(Object.keys(headers).filter((key) => key.startsWith('x'))).toEqual([]);
    expect(log.map(({ err }) => err.message)).toEqual([expect.stringContaining(`header "${name}" cannot be sent`)]);
  });

  test('is percent-encoded if it is a Location', async () => {
    const { status, headers } = await get(path, 'Location', '/users/日 é?a=%20');
    expect(status).toBe({ error: 409, void: 204 }[path] ?? 200);
    expect([headers.location, log]).toEqual(['/users/%E6%97%A5%20%C3%A9?a=%20', []]);
  });
});

test("a reply's redirect is encoded, and refused with a line break", async () => {
  expect(await get('redirect', '', '/日')).toMatchObject({ status: 302, headers: { location: '/%E6%97%A5' } });
  expect((await get('redirect', '', '/a\nb')).status).toBe(500);
});

test.for([200, 201, 401])('the status %i on the reply beats @ResponseStatus', async (code) => {
  expect((await call(`GET /status/${code}`)).status).toBe(code);
});

test('a 205 has no body', async () => {
  expect(await call('GET /reset')).toMatchObject({ status: 205, text: '' });
});

test.for([
  ['transfer-encoding', 'chunked'],
  ['content-length', 'abc'],
  ['http2-settings', 'a'],
])('%s: %s does not spoil the answer', async ([name, value]) => {
  expect(await get('reply', name, value)).toMatchObject({ status: 200, text: 'ok' });
});

test('an interim status is a logged 500', async () => {
  expect((await call('GET /status/100')).status).toBe(500);
  expect(log).toHaveLength(1);
});

test('a header of the connection is left out where the protocol forbids it', async () => {
  const { status, headers } = await get('reply', 'keep-alive', 'timeout=1');
  expect([status, headers['keep-alive']]).toEqual([200, PROTOCOL === 'HTTP/2' ? undefined : 'timeout=1']);
});

test.for(['plain', 'plain-void'])("a hook's bad header gives /%s a logged 500 too", async (path) => {
  const prepare = (fastify) => fastify.addHook('onRequest', async (_, reply) => void reply.header('x-name', '日'));
  const hooked = await serve(project, { logger, prepare, protocol: 'HTTP/1.1' });
  expect((await hooked(`GET /${path}`)).status).toBe(500);
  expect(log[0].err.code).toBe('ERR_INVALID_CHAR');
});
