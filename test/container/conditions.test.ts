import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const MAILERS = `
  export interface Mailer {}
  @Component @Profile('dev') export class Fake implements Mailer {}
  @Component @Profile('prod') export class Smtp implements Mailer {}
  export const made: string[] = [];
  @Component export class Early { constructor() { made.push('early'); } }
  @Component export class Signup { constructor(readonly mailer: Mailer) {} }`;
const mailers = build(MAILERS);

test('each named profile must wire, none is a warning, and other sets are refused before any bean is made', async () => {
  const project = build(MAILERS);
  expect(project.report).toMatch(/^[^\n]*warning[^\n]*missing-bean[^\n]*\n {2}with no profile active/);
  await expect(project.start()).rejects.toThrow("No active bean fits parameter 'mailer: Mailer' of Signup.");
  await expect(project.start({ profiles: ['dev', 'prod'] })).rejects.toThrow('[prewire/ambiguous-bean]');
  expect(project.module().made).toEqual([]);
  expect((await project.start({ profiles: ['prod'] })).get('signup').mailer.constructor.name).toBe('Smtp');
});

test('a refusal says which profiles are active', async () => {
  await expect(mailers.start()).rejects.toThrow('No profile is active.');
  await expect(mailers.start({ profiles: ['default', 'eu'] })).rejects.toThrow('The active profiles are default, eu.');
});

test('PREWIRE_PROFILES names the profiles, unless the option does', async () => {
  vi.stubEnv('PREWIRE_PROFILES', 'eu, prod');
  onTestFinished(() => void vi.unstubAllEnvs());
  const apps = [await mailers.start(), await mailers.start({ profiles: ['dev'] })];
  expect(apps.map((app) => app.get('signup').mailer.constructor.name)).toEqual(['Smtp', 'Fake']);
});

test('the profiles build option lists the sets to prove', () => {
  expect(build(MAILERS, { entry: { profiles: [['dev'], ['prod', 'eu']] } }).report).toBe('');
  expect(build(MAILERS, { entry: { profiles: [['dev', 'prod']] } }).report).toMatch(
    /error.*ambiguous-bean.*\n {2}under the profiles 'dev' and 'prod'/,
  );
});

test('defaults yield to other beans, and then to each other in @Order', async () => {
  const project = build(`
    export interface Cache { kind: string }
    @Configuration export class Defaults {
      @Bean @ConditionalOnMissingBean none(): Cache { return { kind: 'none' }; }
      @Bean @ConditionalOnMissingBean @Order(1) @ConditionalOnProperty('cache.local') local(): Cache { return { kind: 'local' }; }
    }
    @Component @Profile('prod') export class Redis implements Cache { kind = 'redis'; }
    @Component export class Shop { constructor(readonly all: Cache[], readonly one: Cache) {} }`);
  const kinds = async (options) => {
    const { all, one } = (await project.start(options)).get('shop');
    return [...all, one].map(({ kind }) => kind);
  };
  expect(await kinds({})).toEqual(['none', 'none']);
  expect(await kinds({ config: { 'cache.local': true } })).toEqual(['local', 'local']);
  expect(await kinds({ config: { 'cache.local': true }, profiles: ['prod'] })).toEqual(['redis', 'redis']);
});

test('conditions cover controllers, interceptors, advice, converters and default handlers', async () => {
  const project = build(`
    export class Code { constructor(readonly text: string) {} }
    @Component @Profile('on') export class Upper implements Converter<Code> { convert(text: string) { return new Code(text.toUpperCase()); } }
    @Component @ConditionalOnMissingBean export class AsIs implements Converter<Code> { convert(text: string) { return new Code(text); } }
    @RestController @Profile('on') export class Debug { @GetMapping('/debug') debug() { return 'debug'; } @GetMapping('/who') who() { return 'on'; } }
    @RestController @Profile('!on') export class Quiet { @GetMapping('/who') who() { return 'off'; } }
    @RestController @Profile('on') export class Rest { @DefaultHandler rest() { return 'rest'; } }
    @Interceptor({ include: '/code/**' }) @Profile('on') export class Mark implements HandlerInterceptor {
      preHandle({ reply }: Exchange) { reply.header('x-mark', 'yes'); return true; }
    }
    @ControllerAdvice @Profile('on') export class Errors { @ExceptionHandler(RangeError) @ResponseStatus(418) range() { return 'range'; } }
    @MessageConverter('text/csv') @Profile('on') export class Csv { write(rows: number[]): string { return rows.join(); } }
    @RestController export class Web {
      @GetMapping('/code/{code}') code(code: PathVariable<Code>) { return code.text; }
      @GetMapping('/fail') fail(): void { throw new RangeError(); }
      @GetMapping({ path: '/rows', produces: ['text/csv', 'application/json'] }) rows(): number[] { return [1, 2]; }
    }`);
  expect(project.report).toBe('');
  const answers = async (profiles) => {
    const call = await serve(project, { profiles });
    const all = await Promise.all(
      ['debug', 'who', 'other', 'code/a', 'fail', 'rows'].map((path) => call(`GET /${path}`)),
    );
    return [...all.map(({ status, text }) => (status === 200 ? text : status)), all[3].headers['x-mark']];
  };
  expect(await answers(['on'])).toEqual(['debug', 'on', 'rest', 'A', 418, '1,2', 'yes']);
  expect(await answers([])).toEqual([404, 'off', 404, 'a', 500, '[1,2]', undefined]);
});

test('conditions choose among constructors, and may turn an order round', async () => {
  const project = build(`
    @Component @Profile('a') export class Metrics {}
    @Component export class Shop {
      readonly count: number;
      /** @autowired optional */ constructor(metrics: Metrics);
      constructor();
      constructor() { this.count = arguments.length; }
    }
    export const log: string[] = [];
    export interface Up {}
    export interface Down {}
    @Component export class Left { constructor(up?: Up) { log.push('left'); } @PostConstruct async init() {} }
    @Component export class Right { constructor(down?: Down) { log.push('right'); } }
    @Component @Profile('a') export class ToRight implements Up { constructor(right: Right) {} }
    @Component @Profile('!a') export class ToLeft implements Down { constructor(left: Left) {} }`);
  expect(project.report).toBe('');
  const [a, other] = [await project.start({ profiles: ['a'] }), await project.start()];
  expect([a, other].map((app) => app.get('shop').count)).toEqual([1, 0]);
  expect(project.module().log).toEqual(['right', 'left', 'left', 'right']);
  expect(a.get('left')).toBe(await a.getAsync('left'));
});

describe('30 independent property conditions', () => {
  const each = (write) => Array.from({ length: 30 }, (_, index) => write(index)).join('\n');
  const features = (body = '') => `
    export interface Feature {}
    ${each((n) => `@Component @ConditionalOnProperty('f${n}') export class F${n} implements Feature { ${body} }`)}`;

  test('in one constructor, in one collection and against one default cost a line each', async () => {
    const project = build(`${features()}
      @Component @ConditionalOnMissingBean export class None implements Feature {}
      @Component export class Each { all: unknown[]; constructor(${each((n) => `f${n}?: F${n},`)}) { this.all = [...arguments]; } }
      @Component export class All { constructor(readonly all: Feature[], readonly byName: Map<string, Feature>) {} }`);
    expect(project.report).toBe('');
    expect(project.read('prewire/container.js').match(/environment\.holds/g)).toHaveLength(30);
    const { beans } = project.compile().model;
    expect(beans.flatMap(({ instantiations }) => instantiations.flatMap(({ scenarios }) => scenarios))).toHaveLength(
      beans.length,
    );
    const app = await project.start({ config: { f3: true, f29: 'yes', f4: false } });
    expect([...app.get('all').byName.keys()]).toEqual(['f3', 'f29']);
    expect(app.get('each').all.flatMap((bean, place) => (bean ? place : []))).toEqual([3, 29]);
    expect([...(await project.start()).get('all').byName.keys()]).toEqual(['none']);
  });

  test('in one cycle are checked in one case each', () => {
    const project = build(`${features('constructor(all: All) {}')}
      @Component export class All { constructor(all: Feature[]) {} }`);
    expect(project.compile().model.cycles).toHaveLength(30);
    expect(new Set(project.codes)).toEqual(new Set(['dependency-cycle']));
  });

  test('that each decide among constructors are refused, not tried in every combination', () => {
    const project = build(`${features()}
      @Component export class Many {
        ${each((n) => `/** @autowired optional */ constructor(f${n}: F${n});`)}
        constructor();
        constructor(_feature?: Feature) {}
      }`);
    expect(project.report).toContain('The choice among the constructors of Many depends on too many conditions');
  });

  test('that compete for one point are one error', () => {
    const project = build(`${features()}
      @Component @ConditionalOnMissingBean export class None implements Feature {}
      @Component export class One { constructor(one: Feature) {} }`);
    expect(project.codes).toEqual(['ambiguous-bean']);
  });
});

test('@ConditionalOnBean follows the beans that it asks for, and a default yields to it', async () => {
  const project = build(`
    export interface Broker {} export interface Mailer {}
    @Component @ConditionalOnMissingBean export class Console implements Mailer {}
    @Component @ConditionalOnBean('queued') export class Monitor {}
    @Component @ConditionalOnBean<Broker>() export class Queued implements Mailer { constructor(readonly broker: Broker) {} }
    @Component @Profile('prod') export class Rabbit implements Broker {}
    @Component @ConditionalOnBean(URL) export class Never { constructor(url: URL) {} }
    @Component export class Signup { constructor(readonly mailer: Mailer, readonly monitor?: Monitor) {} }`);
  expect(project.report).toBe('');
  const namesUnder = async (profiles) =>
    Object.values((await project.start({ profiles })).get('signup')).map((bean) => bean?.constructor.name);
  expect(await namesUnder(['prod'])).toEqual(['Queued', 'Monitor']);
  expect(await namesUnder([])).toEqual(['Console', undefined]);
  expect(build('@Component @ConditionalOnBean() export class Empty {}').codes).toEqual(['invalid-argument']);
});
