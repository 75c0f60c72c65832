import { request } from 'node:http';
import { connect, constants } from 'node:http2';
import { inject } from 'vitest';

/** The protocol that `serve` speaks unless it is told. The `http2` project of vitest.config.ts sets it. */
export const PROTOCOL = inject('protocol') ?? 'HTTP/1.1';

/** What a client's error says of an answer that is broken off. */
export const BROKEN_OFF = PROTOCOL === 'HTTP/2' ? 'NGHTTP2_INTERNAL_ERROR' : 'aborted';

/** The origins that `serve` has started on HTTP/2, which without TLS a client must know beforehand. */
const http2Origins = new Set();

/**
 * Begins a request, with `path` exactly as it is spelled, which `fetch` would not send. `outgoing` takes the body. `response`
 * gives the status, the headers and a stream that fails if the answer is broken off. `leave` is the client going away.
 */
function open(base, method, path, { headers = {}, agent = false } = {}) {
  const { hostname, port, origin } = new URL(base);
  if (http2Origins.has(origin)) return openHttp2(origin, method, path, headers);
  const outgoing = request({ hostname, port, method, path, headers, agent });
  const response = new Promise((resolve, reject) => {
    outgoing.on('error', reject).on('response', (body) => {
      resolve({ status: body.statusCode, headers: body.headers, body });
    });
  });
  return { outgoing, response, leave: () => leave(response, () => outgoing.destroy()) };
}

function openHttp2(origin, method, path, { host, 'transfer-encoding': chunked, ...headers }) {
  const session = connect(origin).on('error', () => undefined);
  const endStream = !chunked && !(Number(headers['content-length']) > 0);
  // HTTP/2 has no absolute form: the host of such a target is the authority.
  const [, authority = host, target] = /^(?:http:\/\/([^/]*))?(.*)$/is.exec(path);
  const pseudo = { ':method': method, ':path': target, ...(authority && { ':authority': authority }) };
  const outgoing = session.request({ ...pseudo, ...headers }, { endStream });
  const response = new Promise((resolve, reject) => {
    outgoing.on('error', reject).on('response', ({ ':status': status, ...rest }) => {
      resolve({ status, headers: Object.fromEntries(Object.entries(rest)), body: outgoing });
    });
    outgoing.on('close', () => {
      reject(Object.assign(new Error('The stream was closed with no answer.'), { code: 'ECONNRESET' }));
      session.close();
    });
  });
  // `close` would first end the body, as if it were whole.
  const cancel = () =>
    outgoing.destroy(Object.assign(new Error('Left.'), { name: 'AbortError', code: constants.NGHTTP2_CANCEL }));
  return { outgoing, response, leave: () => leave(response, cancel) };
}

function leave(response, cancel) {
  response.then(
    ({ body }) => body.on('error', () => undefined),
    () => undefined,
  );
  cancel();
}

/** Sends a request, and reads its answer to the end. */
export async function send(base, method, path, { headers = {}, body = undefined, agent = false } = {}) {
  const length =
    body === undefined || headers['transfer-encoding'] ? {} : { 'content-length': Buffer.byteLength(body) };
  const { outgoing, response } = open(base, method, path, { headers: { ...length, ...headers }, agent });
  // A body that is shorter than it is declared stands for one that is still on its way.
  const isPartial = Number(headers['content-length']) > Buffer.byteLength(body ?? '');
  if (isPartial) outgoing.write(body ?? '');
  else if (!outgoing.writableEnded) outgoing.end(body);
  const answer = await response;
  const bytes = await new Promise((resolve, reject) => {
    const chunks = [];
    answer.body.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
    answer.body.on('end', () => resolve(Buffer.concat(chunks)));
  });
  if (isPartial) outgoing.destroy();
  const text = bytes.toString();
  return {
    status: answer.status,
    headers: answer.headers,
    bytes,
    text,
    get json() {
      return JSON.parse(text);
    },
  };
}

/**
 * Starts a built project on a loopback port. The result sends requests: `call('GET /pets', { headers })`. `prepare` is given
 * the Fastify instance before it listens.
 */
export async function serve(project, { protocol = PROTOCOL, prepare = undefined, ...options } = {}) {
  const isHttp2 = protocol === 'HTTP/2';
  const app = await project.start(isHttp2 ? { ...options, fastify: { ...options.fastify, http2: true } } : options);
  await prepare?.(app.fastify);
  const url = await app.listen({ port: 0, host: '127.0.0.1' });
  if (isHttp2) {
    http2Origins.add(url);
    app.fastify.server.once('close', () => http2Origins.delete(url));
  }
  const call = (line, { json = undefined, ...rest } = {}) => {
    const content =
      json === undefined
        ? {}
        : { body: JSON.stringify(json), headers: { 'content-type': 'application/json', ...rest.headers } };
    return send(url, ...line.split(' '), { ...rest, ...content });
  };
  return Object.assign(call, { app, url, open: (line, settings) => open(url, ...line.split(' '), settings) });
}
