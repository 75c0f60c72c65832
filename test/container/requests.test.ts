import { request } from 'node:http';
import { beforeEach, expect, test, vi } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const project = build(`
  export const state = { log: [] as string[], gate: Promise.resolve(), late: undefined as unknown };
  @Component @Scope('request') export class Visitor {
    readonly id: string;
    constructor(exchange: Exchange) { this.id = String(exchange.request.headers['x-id']); state.log.push('made ' + this.id); }
    @PreDestroy leave() { state.log.push('destroyed ' + this.id); }
  }
  @Component @Scope('request') export class Session {
    constructor(readonly visitor: Visitor) { if (visitor.id === 'stranger') throw new HttpError(401); }
    @PostConstruct async load() { state.log.push('loading'); await state.gate; }
    @PreDestroy save() { state.log.push('saved ' + this.visitor.id); }
  }
  @Component export class Store { @PreDestroy stop() { state.log.push('store stopped'); } }
  @Interceptor({ include: '/watched' }) export class Watch implements HandlerInterceptor {
    constructor(private readonly visitor: Provider<Visitor>) {}
    afterCompletion() { state.log.push('watched ' + this.visitor.get().id); }
  }
  @RestController export class Visits {
    constructor(readonly visitor: Provider<Visitor>) {}
    @GetMapping('/wait') async wait() { const before = this.visitor.get(); await state.gate; return before === this.visitor.get() ? before.id : 'mixed'; }
    @PostMapping('/body') body(body: RequestBody<{ text: string }>) { return this.visitor.get().id + body.text.length; }
    @GetMapping('/fail') fail(): void { this.visitor.get(); throw new RangeError(); }
    @GetMapping('/late') late(): void { state.late = state.gate.then(() => this.visitor.get()).catch((error) => error.message); }
    @GetMapping('/stream') async *stream(): AsyncIterable<string> { yield this.visitor.get().id; await state.gate; yield this.visitor.get().id; }
  }
  @RestController @Scope('request') export class Account {
    constructor(private readonly session: Session) {}
    @GetMapping('/account') show() { return this.session.visitor.id; }
  }
  @RestController export class Others {
    @GetMapping('/plain') plain() { return 'plain'; }
    @GetMapping('/watched') watched() { return 'watched'; }
  }`);
const { state } = project.module();
const call = await serve(project);
const as = (id) => ({ headers: { 'x-id': id } });
const logged = (...lines) => vi.waitFor(() => expect(state.log).toEqual(lines), { interval: 5 });

/** Holds back the handlers until the result is called. */
function hold() {
  let release;
  state.gate = new Promise((resolve) => (release = resolve));
  return release;
}

beforeEach(() => void Object.assign(state, { log: [], gate: Promise.resolve() }));

test('interleaved requests each have their own bean, which is destroyed once', async () => {
  const release = hold();
  const ids = Array.from({ length: 40 }, (_, id) => String(id));
  const answers = Promise.all(ids.map((id) => call('GET /wait', as(id))));
  await vi.waitFor(() => expect(state.log).toHaveLength(40));
  release();
  expect((await answers).map(({ text }) => text)).toEqual(ids);
  await vi.waitFor(() => expect(state.log.slice(40).sort()).toEqual(ids.map((id) => `destroyed ${id}`).sort()));
});

test('the scope is open after a long body, and ends after a failure', async () => {
  expect((await call('POST /body', { ...as('a'), json: { text: 'x'.repeat(300_000) } })).text).toBe('a300000');
  expect((await call('GET /fail', as('b'))).status).toBe(500);
  await logged('made a', 'destroyed a', 'made b', 'destroyed b');
});

test('the scope lasts through afterCompletion', async () => {
  await call('GET /watched', as('a'));
  await logged('made a', 'watched a', 'destroyed a');
});

test('the scope lasts through a streamed answer', async () => {
  const release = hold();
  const answer = call('GET /stream', as('ann'));
  await logged('made ann');
  release();
  expect((await answer).text.match(/ann/g)).toHaveLength(2);
  await logged('made ann', 'destroyed ann');
});

test('a controller can be a request bean, and an HttpError from a constructor reaches the client', async () => {
  expect((await call('GET /account', as('a'))).text).toBe('a');
  await logged('made a', 'loading', 'saved a', 'destroyed a');
  expect((await call('GET /account', as('stranger'))).status).toBe(401);
  await vi.waitFor(() => expect(state.log.slice(4)).toEqual(['made stranger', 'destroyed stranger']));
});

test('when the client leaves, the beans are destroyed once the handler is done', async () => {
  const release = hold();
  const gone = new Promise((resolve) => call.app.fastify.server.once('connection', (one) => one.on('close', resolve)));
  const client = request(`${call.url}/wait`, { ...as('a'), agent: false }).on('error', () => undefined);
  client.end();
  await logged('made a');
  client.destroy();
  await gone;
  expect(state.log).toEqual(['made a']);
  release();
  await logged('made a', 'destroyed a');
});

test('outside a request, and after it, get() says what is wrong', async () => {
  expect(() => call.app.get('visits').visitor.get()).toThrow(
    "[prewire/no-request] The request bean 'visitor' is asked for outside a request.",
  );
  const release = hold();
  await call('GET /late');
  release();
  expect(await state.late).toContain('after its request has ended');
});

test('close destroys the beans of a request that is cut off, also one that is ready only afterwards', async () => {
  const lines = [];
  const logger = { level: 'error', stream: { write: (line) => lines.push(line) } };
  const other = await serve(project, { shutdown: { timeout: 50 }, logger });
  const release = hold();
  const answer = other('GET /account', as('a')).catch(({ code }) => code);
  await logged('made a', 'loading');
  await other.app.close();
  expect(await answer).toBe('ECONNRESET');
  release();
  await logged('made a', 'loading', 'destroyed a', 'store stopped', 'saved a');
  expect(lines).toEqual([expect.stringContaining('GET /account is cut off')]);
});

test('only the routes that can reach a request bean open a scope', () => {
  const routes = project.read('prewire/routes.js').split('handler: ').slice(1);
  const unscoped = routes.filter((text) => !/^ {8}chain: inRequestScope/m.test(text));
  expect(unscoped.map((text) => text.split("'")[1])).toEqual(['Others.plain']);
});

test('advice that uses a request bean also answers where no route matches', async () => {
  const other = await serve(
    build(`
      @Component @Scope('request') export class Trace { constructor(readonly exchange: Exchange) {} }
      @ControllerAdvice export class Errors {
        constructor(private readonly trace: Provider<Trace>) {}
        @ExceptionHandler(HttpError) @ResponseStatus(418) any() { return this.trace.get().exchange.path; }
      }
      @RestController export class Web { @GetMapping('/a') a(): void { throw new HttpError(409); } }`),
  );
  for (const line of ['GET /a', 'GET /nothing', 'PUT /a'])
    expect(await other(line)).toMatchObject({ status: 418, text: line.split(' ')[1] });
});
