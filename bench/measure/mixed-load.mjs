import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { connect } from 'node:net';

const CONNECTIONS = 32;

/** A whole request on a kept-alive connection, which must get `status`. `#` in the path becomes the request's number. */
export const answered = (status, method, path, type, body) => async (target, number) => {
  const headers = type ? { 'content-type': type } : {};
  const sent = request({ ...target, method, path: path.replace('#', number), headers }).end(body);
  const [response] = await once(sent, 'response');
  await once(response.resume(), 'end');
  if (response.statusCode !== status) throw new Error(`${method} ${path} got ${response.statusCode}, not ${status}.`);
};

/** Sends the start of a body and leaves. The server's `100 Continue` shows that it has taken the request up. */
export const abortedUpload = (path, type, start) => async (target) => {
  const socket = connect(target.port, target.host);
  const headers = `Host: soak\r\nExpect: 100-continue\r\nContent-Type: ${type}\r\nContent-Length: 100000`;
  socket.write(`POST ${path} HTTP/1.1\r\n${headers}\r\n\r\n${start}`);
  await once(socket, 'data');
  socket.resetAndDestroy();
};

/** Leaves an endless answer once its body has begun. */
export const abandoned = (path) => async (target) => {
  const [response] = await once(request({ ...target, path, agent: false }).end(), 'response');
  await once(response, 'data');
  if (response.statusCode !== 200) throw new Error(`GET ${path} got ${response.statusCode}.`);
  response.destroy();
};

/** Leaves while the handler runs, which shows that it does with a `102 Processing`. */
export const leftEarly = (path) => async (target, number) => {
  const socket = connect(target.port, target.host);
  socket.write(`POST ${path.replace('#', number)} HTTP/1.1\r\nHost: soak\r\nContent-Length: 0\r\n\r\n`);
  const [answer] = await once(socket, 'data');
  socket.resetAndDestroy();
  if (!answer.includes(' 102 ')) throw new Error(`POST ${path} got ${answer}`);
};

/**
 * Sends the requests numbered from `first`. `mix` has each kind of request, with its share of a hundred. No two have the
 * same id, so a cache by URL would show as growth.
 */
export async function sendMixed(url, mix, first, count) {
  const senders = mix.flatMap(([share, send]) => Array(share).fill(send));
  const { hostname, port } = new URL(url);
  const target = { host: hostname, port: Number(port), agent: new Agent({ keepAlive: true }) };
  let next = first;
  async function keepSending() {
    // 37 shares no factor with 100, so it visits the whole mix out of order.
    for (let number; (number = next++) < first + count;) await senders[(number * 37) % senders.length](target, number);
  }
  try {
    await Promise.all(Array.from({ length: CONNECTIONS }, keepSending));
  } finally {
    target.agent.destroy();
  }
}
