// Fault injection: the input is plain, and users' code misbehaves. Vitest fails the run for anything that goes unhandled.
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import compress from '@fastify/compress';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { build, load } from '../support/build.js';
import { serve } from '../support/http.js';
import { INTERCEPTED, ROUTES, SOURCE } from './faulty-application.js';
import { SETTINGS } from './inputs.js';

const { HttpError } = load('prewire');
const project = build(SOURCE);

const raise = (error) => {
  throw error;
};
const unreadable = () =>
  Object.defineProperties(
    new Error('unreadable'),
    Object.fromEntries(
      ['name', 'message', 'stack', 'cause', 'code', 'statusCode'].map((key) => [
        key,
        { enumerable: true, get: () => raise(new Error('getter')) },
      ]),
    ),
  );
const revoked = () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
};

/** Each gets the exchange, what would usually be done, and the request's plan. */
const FAULTS = {
  'does nothing wrong': (_, usual) => usual(),
  throws: () => raise(new Error('fault')),
  'throws undefined': () => raise(undefined),
  'throws an error whose getters throw': () => raise(unreadable()),
  'throws a revoked proxy': () => raise(revoked()),
  'throws an HttpError with a bad header': () => raise(new HttpError(409, 'x', { headers: { 'x-a': '日' } })),
  'throws an HttpError that has no JSON': () => raise(new HttpError(409, 'x', { problem: { n: 1n } })),
  answers: ({ reply }, usual) => (reply.send('once'), usual()),
  'answers twice': ({ reply }, usual, plan) => (reply.send('once').send(plan.stream()), usual()),
  'answers with a stream, and throws': ({ reply }, _, plan) => (reply.send(plan.stream()), raise(new Error('fault'))),
  'answers with a stream, and returns the reply': ({ reply }, _, plan) => reply.send(plan.stream()),
  'answers with a stream of objects': ({ reply }, usual) => (reply.send(Readable.from([{}])), usual()),
  'answers with an error': ({ reply }, usual) => (reply.send(new Error('fault')), usual()),
  'answers with what cannot be sent': ({ reply }, usual) => (reply.type('text/plain').send({}), usual()),
  'answers from a timer': ({ reply }, usual) => (setTimeout(() => reply.header('x-a', '\n').send('late'), 1), usual()),
  'ends the response twice': ({ reply: { raw } }, usual) => (raw.end('once'), raw.end('twice'), usual()),
  'begins to write, and throws': ({ reply: { raw } }) => (
    raw.headersSent || raw.write('half'),
    raise(new Error('fault'))
  ),
  'hijacks the reply, and throws': ({ reply }) => (reply.hijack(), raise(new Error('fault'))),
  'sets a header that is not Latin-1': ({ reply }, usual) => (reply.header('x-a', '日'), usual()),
  'sets a header with a line break': ({ reply }, usual) => (reply.header('location', '/\r\nx-b: 1'), usual()),
  'sets a bad header name': ({ reply }, usual) => (reply.header('x a', '1'), usual()),
  'sets a bad type': ({ reply }, usual) => (reply.type('a/b\n'), usual()),
  'sets a header twice that may stand once': ({ reply }, usual) => (reply.header('etag', ['"a"', '"b"']), usual()),
  'sets a bad trailer': ({ reply }, usual) => (reply.trailer('x-a', async () => '日'), usual()),
  'sets a length that is no number': ({ reply }, usual) => (reply.header('content-length', 'a'), usual()),
  'sets an interim status': ({ reply }, usual) => (reply.code(100), usual()),
  'returns null': () => null,
  'returns undefined': () => undefined,
  'returns a number': () => 7,
  'returns a symbol': () => Symbol('wrong'),
  'returns a bare object': () => Object.create(null),
  'returns a revoked proxy': revoked,
};

/** One request. It knows what has been opened for it and not released. */
class Plan {
  held = new Set();
  reached = Promise.resolve();
  constructor(faults, client) {
    this.faults = faults;
    this.story = JSON.stringify(faults);
    this.client = client;
  }

  take(what) {
    const token = { what };
    this.held.add(token);
    return () => void this.held.delete(token);
  }

  at(place, exchange, usual) {
    const index = this.faults.findIndex((fault) => fault.place === place);
    if (index < 0) return usual();
    const [{ fault, isLate }] = this.faults.splice(index, 1);
    const act = () => FAULTS[fault](exchange, usual, { stream: () => this.stream(exchange) });
    if (this.client === 'leaves') this.leave();
    return isLate ? sleep(3).then(act) : act();
  }

  /** A fault meets the first item if it is at once, and otherwise a later one. */
  events(exchange) {
    const release = this.take('events');
    let left = 3;
    const faultyItem = this.faults.find(({ place }) => place === 'stream')?.isLate ? 1 : 2;
    const events = {
      [Symbol.asyncIterator]: () => events,
      next: async () => {
        if (left-- === 0) return (release(), { done: true });
        await sleep(1);
        return { value: left === faultyItem ? await this.at('stream', exchange, () => 'item') : 'item' };
      },
      return: async () => (release(), this.at('end of stream', exchange, () => ({ done: true }))),
    };
    return events;
  }

  stream(exchange) {
    const events = this.events(exchange);
    return new Readable({
      objectMode: true,
      read() {
        events
          .next()
          .then(({ done, value = 'item' }) => this.push(done ? null : value))
          .catch((cause) => this.destroy(new Error('The source failed.', { cause })));
      },
      destroy: (error, done) => void events.return().then(() => done(error), done),
    });
  }

  webStream(exchange) {
    const events = this.events(exchange);
    return new ReadableStream({
      async pull(controller) {
        const { done, value } = await events
          .next()
          .catch((cause) => (events.return(), raise(new Error('failed', { cause }))));
        if (done) controller.close();
        else controller.enqueue(value === 'item' ? Buffer.from(value) : 7);
      },
      cancel: () => events.return(),
    });
  }
}

const requests = fc
  .record({ route: fc.constantFrom(...Object.keys(ROUTES)), isGuarded: fc.boolean() })
  .chain(({ route, isGuarded }) =>
    fc.record({
      path: fc.constant(`/${isGuarded ? 'guarded' : 'open'}/${route}`),
      client: fc.constantFrom('stays', 'stays', 'leaves', 'leaves after the head'),
      faults: fc.array(
        fc
          .record({
            place: fc.constantFrom('handler', ...ROUTES[route], ...ROUTES[route], ...(isGuarded ? INTERCEPTED : [])),
            fault: fc.constantFrom(...Object.keys(FAULTS)),
            isLate: fc.boolean(),
          })
          // A stream that awaits the reply waits for its own end, and one that hijacks it may never be read.
          .filter(({ place, fault }) => !(place === 'stream' && /returns the reply|hijacks/.test(fault))),
        { minLength: 1, maxLength: 2 },
      ),
    }),
  );

/** While such a hook is at work, Fastify itself does not know that the reply has been sent. */
const slowHook = (fastify) => fastify.addHook('onSend', async (_request, _reply, payload) => (await sleep(1), payload));

async function start(protocol, prepare) {
  const plans = new Map();
  const lines = [];
  const logger = { level: 'error', stream: { write: (line) => lines.push(JSON.parse(line)) } };
  const call = await serve(project, { protocol, prepare, logger, fastify: { requestIdHeader: 'x-id' } });
  const planOf = ({ request }) => plans.get(request.id);
  Object.assign(call.app.get('script'), {
    at: (place, exchange, usual) => planOf(exchange).at(place, exchange, usual),
    stream: (exchange) => planOf(exchange).stream(exchange),
    webStream: (exchange) => planOf(exchange).webStream(exchange),
    events: (exchange) => planOf(exchange).events(exchange),
    made: (exchange) => planOf(exchange).take('request bean'),
  });

  /** Gives the status of the answer, or nothing if the connection was closed. */
  async function play(id, path, plan) {
    plans.set(id, plan);
    const headers = {
      'x-id': id,
      'content-type': 'text/csv',
      accept: 'text/csv',
      'accept-encoding': 'gzip',
      'content-length': 1,
    };
    const { outgoing, response, leave } = call.open(`POST ${path}?code=a`, { headers });
    plan.leave = leave;
    outgoing.end('a');
    try {
      const { status, headers: answered, body } = await response;
      if (plan.client === 'leaves after the head') leave();
      else await body.toArray();
      return { status, headers: answered };
    } catch (error) {
      // Node's client would say so of bytes that are no answer, or of a second one.
      if (String(error.code).startsWith('HPE_')) throw new Error(`${path} ${plan.story}`, { cause: error });
      return undefined;
    }
  }
  return { call, lines, play };
}

describe.for([
  ['HTTP/1.1', 'no hook', undefined],
  ['HTTP/1.1', 'an async onSend hook', slowHook],
  ['HTTP/1.1', 'compression', (fastify) => fastify.register(compress, { threshold: 0 })],
  ['HTTP/2', 'no hook', undefined],
  ['HTTP/2', 'an async onSend hook', slowHook],
])('over %s with %s', ([protocol, hook, prepare]) => {
  test('each request is answered or closed, and all that it held is released', async () => {
    const { call, lines, play } = await start(protocol, prepare);
    const seed = SETTINGS.seed + protocol.length + hook.length;
    // As in plain Fastify, that plugin spoils any answer with a trailer, and its own logging throws for an unreadable error.
    const suitsPlugin = ({ place, fault }) =>
      !fault.includes('trailer') && !(place.includes('stream') && /getters|proxy/.test(fault));
    const cases = requests.filter(({ faults }) => hook !== 'compression' || faults.every(suitsPlugin));
    const queue = fc.sample(cases, { seed, numRuns: 2 * SETTINGS.numRuns }).entries();
    const statuses = new Set();

    async function work() {
      for (const [index, request] of queue) {
        const [id, story] = [String(index), JSON.stringify(request)];
        const plan = new Plan([...request.faults], request.client);
        const hang = new AbortController();
        const answer = await Promise.race([play(id, request.path, plan), sleep(10_000, 'no answer', hang)]);
        hang.abort();
        expect(answer, story).not.toBe('no answer');
        statuses.add(answer?.status);
        expect(answer?.headers['x-b'], story).toBeUndefined();
        if (answer?.status === 500)
          expect(
            lines.filter(({ reqId }) => reqId === id),
            story,
          ).not.toEqual([]);
        await vi.waitFor(() => expect([...plan.held], story).toEqual([]), { timeout: 10_000, interval: 5 });
      }
    }
    await Promise.all(Array.from({ length: 16 }, work));

    expect([...statuses]).toEqual(expect.arrayContaining([200, 403, 409, 500, undefined]));
    expect(await play('last', '/guarded/json', new Plan([], 'stays'))).toMatchObject({ status: 200 });
    await call.app.close();
    expect(lines.filter(({ msg }) => msg.includes('cut off'))).toEqual([]);
  });
});
