import { beforeAll, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

let project;
let call;
beforeAll(async () => {
  project = build(`
    type Constructor<T = {}> = new (...args: any[]) => T;
    export const calls: string[] = [];
    @Component export class Clock { now = 7; }
    @Component export class Mailer {}
    export interface Timed { clock: Clock }

    export class Base {
      constructor(readonly mailer: Mailer) {}
      @PostConstruct first() { calls.push('base'); }
    }
    function WithClock<B extends Constructor>(base: B) {
      return class extends base implements Timed {
        @Autowired clock!: Clock;
        @PostConstruct second() { calls.push('inner'); }
      };
    }
    const WithPing = <B extends Constructor<Base>>(base: B) =>
      class extends base {
        constructor(...args: any[]) { super(...args); }
        @PostConstruct third() { calls.push('outer'); }
        @GetMapping('/ping/{n}') ping(n: PathVariable<number>) { return { n }; }
      };
    export function Unused<B extends Constructor>(base: B) {
      return class extends base { @Autowired clock!: Clock; @GetMapping('/unused') unused() {} };
    }
    @RestController export class Pings extends WithPing(WithClock(Base)) {}
    @Component export class Watcher { constructor(readonly timed: Timed, readonly base: Base) {} }

    function Stamped<B extends Constructor>(base: B) {
      return class extends base { /** @minLength 2 */ stamp = 'none'; shout() { return this.stamp.toUpperCase(); } };
    }
    function Loose<B extends new (...args: any[]) => any>(base: B) {
      return class extends base { loose = true; };
    }
    export class Named { name!: string; }
    export class Note extends Loose(Stamped(Named)) {}
    const Plain = Stamped(Named);
    const extra = { name: 'n', secret: 'hunter2' };

    /** @minLength 3 */
    type Word = string;
    class Echo<T> { @PostMapping('/echo') echo(body: RequestBody<{ value: T }>) { return body; } }
    @RestController
    export class Notes extends Stamped(Echo<Word>) {
      @PostMapping('/notes') add(note: RequestBody<Note>) { return { note, loud: note.shout() }; }
      @GetMapping('/note') note(): Note { return Object.assign(new Note(), extra); }
      @GetMapping('/plain') plain(): InstanceType<typeof Plain> { return Object.assign(new Plain(), extra); }
    }`);
  call = await serve(project);
});

test('mixins build without a word, also one that nothing extends', () => {
  expect(project.report).toBe('');
});

test('a bean has the constructor of its base, and the injections and the types of its mixins', () => {
  const pings = call.app.get('pings');
  expect(pings.mailer).toBe(call.app.get('mailer'));
  expect(pings.clock).toBe(call.app.get('clock'));
  expect(call.app.get('watcher').timed).toBe(pings);
  expect(call.app.get('watcher').base).toBe(pings);
});

test('callbacks run from the base outwards', () => {
  expect(project.module().calls).toEqual(['base', 'inner', 'outer']);
});

test("a controller has its mixins' handlers", async () => {
  expect((await call('GET /ping/3')).json).toEqual({ n: 3 });
  expect((await call('GET /unused')).status).toBe(404);
});

test('the type argument of a base keeps its constraints through a mixin', async () => {
  expect((await call('POST /echo', { json: { value: 'abc' } })).json).toEqual({ value: 'abc' });
  expect((await call('POST /echo', { json: { value: 'ab' } })).status).toBe(400);
});

test("a body has its mixins' defaults, methods and constraints", async () => {
  const note = { name: 'n', stamp: 'none', loose: true };
  expect((await call('POST /notes', { json: { name: 'n', more: 1 } })).json).toEqual({ note, loud: 'NONE' });
  expect((await call('POST /notes', { json: { name: 'n', stamp: 'x' } })).status).toBe(400);
});

test('a result is cut to the fields of its class and its mixins', async () => {
  expect((await call('GET /note')).json).toEqual({ name: 'n', stamp: 'none', loose: true });
  expect((await call('GET /plain')).json).toEqual({ name: 'n', stamp: 'none' });
});

test('a mixin that only classes other than beans extend is reported by the name of its function', () => {
  const { report, codes } = build(`
    @Component export class Clock {}
    const Timed = <B extends new (...args: any[]) => {}>(base: B) => class extends base { @Autowired clock!: Clock; };
    export class Plain extends Timed(class {}) {}`);
  expect(codes).toEqual(['idle-decorator']);
  expect(report).toContain('no bean extends Timed.');
});
