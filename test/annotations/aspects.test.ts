import { describe, expect, test } from 'vitest';
import { build } from '../support/build.js';

const TRACING = `
  export const log: string[] = [];
  export const Traced = annotation<string>();
  @Aspect(Traced) @Order(1)
  export class Tracer implements MethodInterceptor<string> {
    invoke({ value, beanName, methodName, args, proceed }: MethodInvocation<string>) {
      log.push(\`\${value} \${beanName}.\${methodName}(\${args})\`);
      return proceed();
    }
  }`;

async function start(source, options, settings) {
  const project = build(TRACING + source, options);
  expect(project.report).toBe('');
  const app = await project.start(settings);
  return { app, project, ...project.module() };
}

describe.each([{ experimentalDecorators: false }, { experimentalDecorators: true }])('with %o', (compilerOptions) => {
  test('a generated subclass advises calls through this, and leaves the class plain', async () => {
    const { app, project, log, Orders } = await start(
      `@Service export class Orders {
        #count = 0;
        static kind = 'orders';
        @Traced('outer') place(item: string) { return this.reserve(item) + this.audit(); }
        @Traced('inner') protected reserve(item: string) { return item + ++this.#count; }
        @Traced('private') private audit() { return '!'; }
      }`,
      { compilerOptions },
    );
    const orders = app.get(Orders);
    expect(orders.place('tea')).toBe('tea1!');
    expect(log.splice(0)).toEqual(['outer orders.place(tea)', 'inner orders.reserve(tea)', 'private orders.audit()']);
    expect(orders).toBeInstanceOf(Orders);
    expect([orders.constructor.name, orders.constructor.kind]).toEqual(['Orders', 'orders']);
    expect(new Orders().place('tea')).toBe('tea1!');
    expect(log).toEqual([]);
    expect(project.read('app.js')).not.toMatch(/Traced\(|__decorate|__esDecorate/);
  });

  test('an annotation may be bare, composed, aliased, or name classes and functions', async () => {
    const { app, Work, Failure, keyOf } = await start(
      `export class Failure extends Error {}
      export function keyOf() {}
      export const Flag = annotation();
      export const Tuned = annotation<{ on?: Class[]; key?: () => void; size?: bigint }>();
      export const Both = compose(Flag, Tuned({ size: 1n }));
      const Alias = Tuned;
      const Sized = (size: bigint) => Alias({ size });
      @Aspect(Flag) export class Flags { invoke({ value, proceed }: MethodInvocation<true>) { return [value, proceed()]; } }
      @Aspect(Alias) export class Tuning { invoke({ value }: MethodInvocation) { return value; } }
      @Flag @Service export class Work {
        @Tuned bare(): unknown { return 0; }
        @Tuned({ on: [Failure, TypeError], key: keyOf }) named(): unknown { return 0; }
        @Both composed(): unknown { return 0; }
        @Both @Tuned({ size: 3n }) written(): unknown { return 0; }
        @Sized(2n) sized(): unknown { return 0; }
        @Flag() @Traced('') called(): unknown { return 0; }
      }`,
      { compilerOptions },
    );
    const work = app.get(Work);
    expect([work.bare(), work.named(), work.composed(), work.written(), work.sized(), work.called()]).toEqual([
      [true, {}],
      [true, { on: [Failure, TypeError], key: keyOf }],
      [true, { size: 1n }],
      [true, { size: 3n }],
      [true, { size: 2n }],
      [true, 0],
    ]);
  });
});

test('aspects nest by @Order, and proceed runs any number of times, with any arguments', async () => {
  const { app, log, Sums } = await start(`
    export const Twice = annotation();
    export const Doubled = annotation();
    @Aspect(Doubled) export class Doubling { invoke(call: MethodInvocation) { return call.proceed(call.args.map((n) => 2 * Number(n))); } }
    @Aspect(Twice) @Order(0) export class Repeating { invoke(call: MethodInvocation) { return [call.proceed(), call.proceed([5, 5])]; } }
    @Service export class Sums { @Doubled @Traced('sum') @Twice add(a: number, b: number): unknown { return a + b; } }`);
  expect(app.get(Sums).add(1, 2)).toEqual([6, 20]);
  expect(log).toEqual(['sum sums.add(1,2)', 'sum sums.add(5,5)']);
});

test("on a class it stands for the public methods, and the method's own wins, also an inherited one", async () => {
  const { app, log, Child } = await start(`
    import { EventEmitter } from 'node:events';
    export abstract class Base extends EventEmitter {
      @Traced('base') overridden() { return 1; }
      inherited() {}
    }
    @Traced('class') @Service export class Child extends Base {
      @PostConstruct init() {}
      override overridden() { return super.overridden() + 1; }
      @Traced('own') own() {}
      plain() { this.hidden(); this.emit('x'); }
      protected hidden() {}
    }`);
  const child = app.get(Child);
  expect(child.overridden()).toBe(2);
  for (const name of ['inherited', 'own', 'plain']) child[name]();
  expect(log).toEqual(['base child.overridden()', 'class child.inherited()', 'own child.own()', 'class child.plain()']);
});

test('every scope, handlers and generators are advised', async () => {
  const { app, log, Fresh, Late } = await start(`
    @Scope('prototype') @Service export class Fresh { @Traced('p') *count() { yield 1; yield 2; } }
    @Lazy @Service export class Late { @Traced('l') async *count() { yield 3; } }
    @Scope('request') @RestController export class Pets {
      @Traced('r') @GetMapping('/{id}') get(id: PathVariable<Int>) { return { id }; }
    }`);
  expect([...app.get(Fresh).count()]).toEqual([1, 2]);
  expect(await app.get(Late).count().next()).toEqual({ value: 3, done: false });
  expect((await app.fastify.inject('/7')).json()).toEqual({ id: 7 });
  expect(log).toEqual(['p fresh.count()', 'l late.count()', 'r pets.get(7)']);
});

test("an aspect can reach the request's beans from a route that otherwise needs no request scope", async () => {
  const { app } = await start(`
    export const Who = annotation();
    @Aspect(Who) export class Asking {
      constructor(private readonly exchange: ObjectProvider<Exchange>) {}
      invoke() { return this.exchange.getIfAvailable()?.path ?? 'nobody'; }
    }
    @Service export class Work { @Who @Traced('') run() { return ''; } }
    @RestController export class Pets { constructor(private readonly work: Work) {} @GetMapping('/a') get() { return this.work.run(); } }`);
  expect((await app.fastify.inject('/a')).body).toBe('/a');
  expect(app.get('work').run()).toBe('nobody');
});

test('an aspect follows its profile, and an override replaces an aspect or an advised bean', async () => {
  const project = build(`
    export const Loud = annotation();
    @Profile('loud') @Aspect(Loud) export class Shouting { invoke(call: MethodInvocation) { return String(call.proceed()).toUpperCase(); } }
    @Service export class Voice { @Loud say() { return 'hi'; } }`);
  const { Voice, Shouting } = project.module();
  const said = async (settings) => (await project.start(settings)).get(Voice).say();
  expect(await said({})).toBe('hi');
  expect(await said({ profiles: ['loud'] })).toBe('HI');
  expect(await said({ profiles: ['loud'], overrides: [{ bean: Shouting, use: { invoke: () => 'mute' } }] })).toBe(
    'mute',
  );
  expect(await said({ profiles: ['loud'], overrides: [{ bean: Voice, use: { say: () => 'fake' } }] })).toBe('fake');
});

test('beans in a field cycle, and beans that a post-processor needs, are advised', async () => {
  const { app, log, A } = await start(`
    @Service export class A { @Autowired b!: B; @PostConstruct init() { this.b.pong(); } @Traced('a') ping() { this.b.pong(); } }
    @Service export class B { @Autowired a!: A; @Traced('b') pong() {} }
    @Component export class Watching implements BeanPostProcessor<Watched> {
      constructor(private readonly b: B) {}
      postProcessAfterInitialization(bean: Watched) { bean.run(); }
    }
    @Service export class Watched { @Traced('w') run() {} }`);
  app.get(A).ping();
  expect(log).toEqual(['b b.pong()', 'w watched.run()', 'a a.ping()', 'b b.pong()']);
});

describe('an aspect that needs a bean which it advises', () => {
  const withAudit = (members, call = '') => `
    export const Audited = annotation();
    export const seen: string[] = [];
    @Aspect(Audited) export class Auditing {
      constructor(private readonly audit: Audit) { ${call} }
      invoke(call: MethodInvocation) { seen.push(call.methodName); return call.proceed(); }
    }
    @Service export class Audit { @Audited record() {} ${members} }`;

  test('advises it', async () => {
    const app = await build(withAudit('')).start();
    app.get('audit').record();
    expect(app.get('auditing').audit).toBe(app.get('audit'));
  });

  test('is constructed before a @PostConstruct that calls the advised method', async () => {
    const project = build(withAudit('@PostConstruct init() { this.#warm(); } #warm() { this.record(); }'));
    await project.start();
    expect(project.module().seen).toEqual(['record']);
  });

  test('is a cycle if the constructor calls the advised method', () => {
    expect(build(withAudit('constructor() { this.record(); }')).codes).toEqual(['dependency-cycle']);
  });

  test('fails the start, and never skips the advice, if its own constructor calls that method', async () => {
    await expect(build(withAudit('', 'audit.record();')).start()).rejects.toThrow(
      "audit.record is called before its aspect 'auditing' is created",
    );
  });
});

test("a parent's aspect advises a child's beans", async () => {
  const project = build({
    'app.ts': TRACING,
    'child/work.ts': `import { Service } from 'prewire'; import { Traced } from '../app.js';
      @Service export class Work { @Traced('child') run() {} }`,
    'main.ts': `export async function start() {
      const parent = await createApplication();
      (await createApplication({ parent, scan: 'child' })).get<{ run(): void }>('work').run();
      return parent;
    }`,
  });
  await project.start();
  expect(project.module().log).toEqual(['child work.run()']);
});

describe('beside a foreign decorator', () => {
  test('that wraps or binds, under standard decorators', async () => {
    const { app, log, Work } = await start(`
      const exclaim = (method: () => string) => function (this: unknown) { return method.call(this) + '!'; };
      const bound = (method: () => string, { name, addInitializer }: ClassMethodDecoratorContext) =>
        addInitializer(function (this: any) { this[name] = method.bind(this); });
      @Service export class Work {
        word = 'hi';
        @Traced('w') @exclaim wrapped() { return this.word; }
        @bound @Traced('b') detached() { return this.word; }
      }`);
    const work = app.get(Work);
    const { detached } = work;
    expect([work.wrapped(), detached(), detached()]).toEqual(['hi!', 'hi', 'hi']);
    expect(log).toEqual(['w work.wrapped()', 'b work.detached()', 'b work.detached()']);
  });

  test('that binds in a getter, under legacy decorators', async () => {
    const { app, log, Work } = await start(
      `const autobind = (_target: object, key: string, { value }: PropertyDescriptor): PropertyDescriptor => ({
        configurable: true,
        get() { const bound = value.bind(this); Object.defineProperty(this, key, { value: bound, configurable: true }); return bound; },
      });
      @Service export class Work { word = 'hi'; @Traced('b') @autobind detached() { return this.word; } }`,
      { compilerOptions: { experimentalDecorators: true } },
    );
    const work = app.get(Work);
    const { detached } = work;
    expect([detached(), work.detached(), work.detached()]).toEqual(['hi', 'hi', 'hi']);
    expect(log).toHaveLength(3);
  });

  test('that hides the method on the instance, the start fails', async () => {
    const project = build(`${TRACING}
      const hide = (method: () => void, { name, addInitializer }: ClassMethodDecoratorContext) =>
        addInitializer(function (this: any) { this[name] = () => method.call(this); });
      @Service export class Work { @hide @Traced('h') run() {} }`);
    await expect(project.start()).rejects.toThrow('A decorator has replaced Work.run on the instance');
  });
});

test('the subclass reads like one that is written by hand', () => {
  const project = build({
    'main.ts': 'export const start = () => createApplication();',
    'app.ts': `${TRACING} @Service export class Orders { @Traced('place') place() {} }`,
  });
  expect(project.read('prewire/container.js')).toContain(`
  class AdvisedOrders extends Orders {
    static name = Orders.name;

    place(...args) {
      let next = (args) => super.place(...args);
      next = around(tracer, { value: 'place', beanName: 'orders', methodName: 'place' }, this, next);
      return next(args);
    }
  }

  const tracer = new Tracer();
  const orders = new AdvisedOrders();
`);
});
