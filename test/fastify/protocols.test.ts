// What only HTTP/2 or TLS can show. The binding, result and interceptor suites also run over HTTP/2 as a whole.
import { once } from 'node:events';
import { connect } from 'node:http2';
import { get } from 'node:https';
import { connect as connectTcp } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const project = build(`
  import type { Readable } from 'node:stream';
  export const options: ApplicationOptions[] = [
    { fastify: { http2: true, http2SessionTimeout: 1000 } },
    { fastify: { https: { key: '', cert: '', headersTimeout: 1000 } } },
    { fastify: { http2: true, https: { key: '', cert: '', allowHTTP1: true } } },
  ];
  @RestController export class Web {
    events: string[] = [];
    @GetMapping('/made') made() { return ResponseEntity.created('/1'); }
    @PostMapping('/text') @BodyLimit(100) text(body: RequestBody<string>) { this.events.push(body); return body; }
    @PostMapping('/stream') async stream(body: RequestBody<Readable>) {
      this.events.push('reading');
      this.events.push(await body.toArray().then(() => 'whole', (error: HttpError) => error.message));
    }
    @PostMapping('/file') @BodyLimit(100) file(body: RequestBody<{ file: File }>) {}
    @ExceptionHandler(HttpError) seen(error: HttpError): never { this.events.push(String(error.status)); throw error; }
  }`);

const UNSIZED = { 'transfer-encoding': 'chunked' };

test("the 'fastify' option takes http2 and https", () => {
  expect(project.report).toBe('');
});

test.for([{}, { 'content-type': 'text/plain' }])('a body needs no content-length: %j', async (headers) => {
  const call = await serve(project, { protocol: 'HTTP/2' });
  expect((await call('POST /text', { headers: { ...UNSIZED, ...headers }, body: 'hello' })).text).toBe('hello');
});

test.for([
  ['/text', ['400']],
  ['/stream', ['reading', 'The body could not be read to its end.']],
])('a body for %s that the client cancels does not pass for whole', async ([path, expected]) => {
  const call = await serve(project, { protocol: 'HTTP/2' });
  const { outgoing, leave } = call.open(`POST ${path}`, { headers: UNSIZED });
  outgoing.write('half');
  await once(call.app.fastify.server, 'request');
  leave();
  await expect.poll(() => call.app.get('web').events).toEqual(expected);
});

test.for(['/text', '/file'])('a client can finish sending to %s a body that is too large', async (path) => {
  const call = await serve(project, { protocol: 'HTTP/2' });
  const headers = { ...UNSIZED, 'content-type': 'multipart/form-data; boundary=b' };
  const { outgoing, response } = call.open(`POST ${path}`, { headers });
  const closed = once(outgoing.end(Buffer.alloc(2_000_000)).resume(), 'close');
  expect((await response).status).toBe(413);
  await closed;
});

/** A pre-shared key gives real TLS without a certificate to keep. */
const psk = Buffer.alloc(32, 1);
const TLS = { ciphers: 'PSK+HIGH', maxVersion: 'TLSv1.2' };
const CLIENT = { ...TLS, pskCallback: () => ({ psk, identity: 'test' }), checkServerIdentity: () => undefined };

test.for([false, true])('TLS serves, and closes with silent clients; http2: %s', { timeout: 20_000 }, async (http2) => {
  const https = { ...TLS, pskCallback: () => psk, allowHTTP1: true };
  const app = await project.start({ fastify: { http2, https }, shutdown: { timeout: 100_000_000 } });
  const url = await app.listen({ port: 0, host: '127.0.0.1' });
  const [response] = await once(get(`${url}/made`, { ...CLIENT, agent: false }), 'response');
  expect(response.resume().statusCode).toBe(201);
  if (http2) {
    const [headers] = await once(connect(url, CLIENT).request({ ':path': '/made' }).resume(), 'response');
    expect(headers).toMatchObject({ ':status': 201, location: '/1' });
  }
  const port = Number(new URL(url).port);
  const silent = [connectTcp(port, '127.0.0.1'), connectTls(port, '127.0.0.1', CLIENT)];
  await once(silent[1], 'secureConnect');
  await Promise.all([app.close(), ...silent.map((socket) => once(socket.resume(), 'close'))]);
});
