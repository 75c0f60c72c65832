import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** Puts a TCP proxy before the loopback server at `serverUrl`. Clients connect to `url`. Call `close` afterwards. */
export async function startProxy(serverUrl) {
  const url = new URL(serverUrl);
  const target = { host: '127.0.0.1', port: Number(url.port) };
  const sockets = new Set();
  let state = 'up';
  let held = [];
  let trap;

  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  const whenUp = (action) => (state === 'hung' ? held.push(action) : action());

  const proxy = createServer({ noDelay: true }, (client) => {
    if (state === 'down') return void client.resetAndDestroy();
    const server = connect({ noDelay: true, ...target });
    for (const socket of [client, server]) {
      sockets.add(socket);
      socket.on('close', () => sockets.delete(socket));
      // A connection that is cut is what the tests are after.
      socket.on('error', () => {});
    }
    client.on('close', () => whenUp(() => server.end()));
    server.on('close', () => whenUp(() => client.end()));
    server.on('data', (data) => whenUp(() => client.write(data)));
    client.on('data', (data) => {
      if (!trap || !data.includes(trap.text)) return void whenUp(() => server.write(data));
      if (trap.lose === 'reply') server.write(data);
      trap = undefined;
      client.destroy();
    });
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  url.port = String(proxy.address().port);

  return {
    url: url.href,
    /** Cuts the open connections. New ones are accepted. */
    cut,
    /** Cuts the next connection whose client sends `text`. The server never gets it ('request'), or its 'reply' is lost. */
    cutAt(text, lose = 'request') {
      trap = { text, lose };
    },
    /** Cuts the open connections, and resets new ones until `up`. The port stays taken, so nothing else can get it. */
    down() {
      state = 'down';
      cut();
    },
    /** Keeps connections open, but holds back all data until `up`. */
    hang() {
      state = 'hung';
    },
    up() {
      state = 'up';
      for (const action of held) action();
      held = [];
    },
    async close() {
      cut();
      await once(proxy.close(), 'close');
    },
  };
}
