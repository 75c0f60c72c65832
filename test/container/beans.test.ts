import { describe, expect, test } from 'vitest';
import { build, load } from '../support/build.js';

const MODES = [
  ['standard decorators', {}],
  ['experimentalDecorators', { experimentalDecorators: true }],
];

const SOURCES = {
  'marks.ts': `
    export const UseCase = compose(Service, Scope('prototype'));
    export function Named(name: string, order = 5) { return compose(Component(name), Order(order)); }
    export const Api = (version: number) => RestController(\`/v\${version}\`);
    export const Json = (path: string) => GetMapping({ path, produces: 'application/json' });
    export const Shared = compose(Bean, Primary);`,
  'app.ts': `
    import { Api, Json, Named, Shared, UseCase } from './marks.js';
    export const log: string[] = [];
    export class Pool {
      constructor(readonly url: string) {}
      async connect() { log.push('connect ' + this.url); }
      end() { log.push('end ' + this.url); }
      close() { log.push('close ' + this.url); }
    }
    export interface Step {}
    @Component export class Clock {}
    @Configuration export class Data {
      constructor(readonly clock: Clock) {}
      @Shared main(): Pool { return new Pool('main'); }
      @Bean({ initMethod: 'connect', destroyMethod: 'end' }) async replica(main: Pool): Promise<Pool> { return new Pool(main.url + '-replica'); }
      @Bean({ name: 'borrowed', destroyMethod: '' }) static other(): Pool { return new Pool('borrowed'); }
      @Bean @Scope('prototype') stamp(): Date { return new Date(0); }
    }
    @Named('second') export class Second implements Step {}
    @Named('first', 1) export class First implements Step {}
    @UseCase export class Checkout { constructor(readonly name: BeanName) {} }
    @UseCase @Scope('singleton') export class Refund {}
    export interface Absent { absent: true }
    export abstract class Base {
      @Autowired clock!: Clock;
      @Lookup checkout(): Checkout { throw new Error('looked up'); }
      @PostConstruct ready() { log.push('base ready'); }
    }
    @Component @DependsOn('replica', Refund) export class Shop extends Base {
      @Autowired steps!: Step[];
      @Autowired({ required: false }) absent: Absent | string = 'kept';
      replica?: Pool;
      both?: unknown[];
      constructor(readonly pool: Pool, readonly app: Application, readonly stamps: Provider<Date>) { super(); }
      @Autowired set copy(pool: Qualifier<Pool, 'replica'>) { this.replica = pool; }
      @Autowired use(first: First, second: Second) { this.both = [first, second]; }
      @Lookup('second') step(): Step { throw new Error('looked up'); }
      @PostConstruct open() { log.push('shop open with ' + this.steps.length); }
      @PreDestroy shut() { log.push('shop shut'); }
    }
    @Component @Lazy @Primary @Profile('!x') @ConditionalOnProperty({ name: 'a', matchIfMissing: true }) export class Rare {}
    @Component @ConditionalOnMissingBean export class Bare {}
    @Component @ConditionalOnMissingBean(Clock) export class Yielding {}
    @Component export class Hen { @Autowired egg!: Egg; seen?: Hen; @PostConstruct look() { this.seen = this.egg.hen; } }
    @Component export class Egg { constructor(readonly hen: Hen) {} }
    @Api(2) export class Web { @Json('/ping') ping() { return { ok: true }; } }`,
};

describe.each(MODES)('under %s', (_mode, compilerOptions) => {
  const project = build(SOURCES, { compilerOptions });

  test('makes beans from methods, members and composed decorators', async () => {
    expect(project.report).toBe('');
    const { log, Shop, Clock, Checkout, First, Second, Pool } = project.module();
    const app = await project.start();
    const shop = app.get(Shop);
    expect(log.splice(0)).toEqual(['connect main-replica', 'base ready', 'shop open with 2']);
    expect([shop.pool.url, shop.replica.url, app.get(Pool).url]).toEqual(['main', 'main-replica', 'main']);
    expect(shop.clock).toBe(app.get(Clock));
    expect(shop.app).toBe(app);
    expect(shop.absent).toBe('kept');
    expect(shop.steps.map(({ constructor }) => constructor)).toEqual([First, Second]);
    expect(shop.both).toEqual(shop.steps);
    expect(shop.step()).toBe(app.get('second'));
    expect(shop.checkout()).toStrictEqual(new Checkout('checkout'));
    expect(shop.checkout()).not.toBe(shop.checkout());
    expect(shop.stamps.get()).not.toBe(shop.stamps.get());
    expect(app.get('refund')).toBe(app.get('refund'));
    expect(app.get('hen').seen).toBe(app.get('hen'));
    expect(() => app.get('yielding')).toThrow('[prewire/missing-bean]');
    expect((await app.fastify.inject('/v2/ping')).json()).toEqual({ ok: true });
    await app.close();
    expect(log.splice(0)).toEqual(['shop shut', 'end main-replica', 'close main']);
  });

  test('erases every decorator', () => {
    expect(project.read('app.js')).not.toMatch(/__decorate|__esDecorate|@\w/);
  });

  test('leaves plain classes where the transformer has not run', () => {
    const ts = load('typescript');
    const run = (path, modules) => {
      const options = { ...compilerOptions, target: 'es2022', module: 'commonjs' };
      const text = ts.sys.readFile(`${project.folder}/src/${path}`);
      const exports = {};
      new Function('exports', 'require', ts.transpile(text, options))(exports, (name) => modules[name] ?? load(name));
      return exports;
    };
    const { Shop, Data, Bare, Yielding, Rare, Web, log } = run('app.ts', { './marks.js': run('marks.ts', {}) });
    const shop = new Shop('pool');
    expect([shop.pool, shop.clock, shop.absent, log]).toEqual(['pool', undefined, 'kept', []]);
    expect(() => shop.checkout()).toThrow('looked up');
    expect(new Data().main().url).toBe('main');
    expect(new Web().ping()).toEqual({ ok: true });
    for (const Class of [Bare, Yielding, Rare]) expect(new Class()).toBeInstanceOf(Class);
    expect([Bare.name, Yielding.name]).toEqual(['Bare', 'Yielding']);
  });
});

test('post-processors see the beans of their type, in order, and may wrap them', async () => {
  const project = build(`
    export const log: string[] = [];
    export interface Greeter { greet(): string }
    @Component export class English implements Greeter {
      greet() { return 'hello'; }
      @PostConstruct init() { log.push('init'); }
      @PreDestroy stop() { log.push('stop ' + this.greet()); }
    }
    @Configuration export class More { @Bean @Lazy french(): Greeter { return { greet: () => 'salut' }; } }
    @Component @Order(2) export class Loud implements BeanPostProcessor<Greeter> {
      async postProcessAfterInitialization(bean: Greeter): Promise<Greeter> { return { greet: () => bean.greet().toUpperCase() }; }
    }
    @Component @Order(1) export class Polite implements BeanPostProcessor<Greeter> {
      postProcessBeforeInitialization(_bean: Greeter, name: string) { log.push('before ' + name); }
      postProcessAfterInitialization(bean: Greeter): Greeter { return { greet: () => bean.greet() + ', please' }; }
    }
    @Component export class Desk { constructor(readonly english: Greeter) {} }`);
  const app = await project.start();
  expect(app.get('desk').english.greet()).toBe('HELLO, PLEASE');
  expect((await app.getAsync('french')).greet()).toBe('SALUT, PLEASE');
  await app.close();
  expect(project.module().log).toEqual(['before english', 'init', 'before french', 'stop hello']);
});

test('a post-processor without a type sees every bean, on each making, and only while it is active', async () => {
  const project = build(`
    export const seen: string[] = [];
    @Component export class Sink {}
    @Component @Profile('traced') export class Tracer implements BeanPostProcessor {
      constructor(sink: Sink) {}
      postProcessAfterInitialization(bean: unknown, name: string) { seen.push(name); return bean; }
    }
    @Component @Scope('prototype') export class Fresh {}
    @Component export class User { constructor(a: Fresh, b: Provider<Fresh>) { b.get(); } }`);
  expect(project.codes).toEqual(['unprocessed-bean']);
  await project.start();
  expect(project.module().seen).toEqual([]);
  await project.start({ profiles: ['traced'] });
  expect(project.module().seen).toEqual(['fresh', 'fresh', 'user']);
});

test('a @Bean may be of any declared type, and members may be optional, inherited or late', async () => {
  const project = build(`
    export type Now = () => number;
    export interface Plugin { name: string }
    export interface Absent { absent: true }
    export abstract class Defaults { @Bean now(): Now { return () => 7; } }
    @Configuration export class Values extends Defaults {
      @Bean zero(): number { return 0; }
      @Bean plugins(): Plugin[] { return [{ name: 'a' }]; }
      @Bean @ConditionalOnMissingBean<Absent>() @Lazy off(): boolean { return false; }
    }
    @Component @Scope('prototype') export class Slow { ready = false; @PostConstruct async init() { this.ready = true; } }
    @Component export class Subject {
      called = false;
      @Autowired({ required: false }) skip(absent: Absent) { this.called = true; }
      @Lookup slow(): Promise<Slow> { throw new Error(); }
      constructor(
        readonly now: Now, readonly zero: Qualifier<number, 'zero'>, readonly plugins: Plugin[], readonly off: Qualifier<boolean, 'off'>,
        readonly maybe: Provider<Absent | undefined>, readonly all: Provider<Promise<Slow[]>>, readonly none?: Provider<Absent>,
      ) {}
    }`);
  const subject = (await project.start()).get('subject');
  expect(subject).toMatchObject({ called: false, zero: 0, off: false, plugins: [{ name: 'a' }], none: undefined });
  expect([subject.now(), subject.maybe.get()]).toEqual([7, undefined]);
  expect([await subject.slow(), ...(await subject.all.get())]).toEqual([{ ready: true }, { ready: true }]);
});

test('writes nothing for a feature that is not used', () => {
  const project = build({
    'app.ts': '@Component export class A {} @Component export class B { constructor(a: A) {} }',
    'main.ts': 'export const start = () => createApplication();',
  });
  const imports = project.read('prewire/container.js').match(/prewire\/internal\/[\w/-]+/g);
  expect(imports.sort()).toEqual(['prewire/internal/container/start', 'prewire/internal/fastify/idle-server']);
});
