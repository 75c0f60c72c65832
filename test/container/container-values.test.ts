import { expect, test } from 'vitest';
import { build, load } from '../support/build.js';

const { DecodingError } = load('prewire');

test('a codec validates, converts and serializes as handlers do', async () => {
  const project = build(`
    export class Money { constructor(readonly cents: number) {} toJSON() { return String(this.cents); } }
    export class Line { sku = ''; count: Int & Minimum<1> = 1; }
    export interface Sale { at: Date; total: Money; id: bigint; lines: Line[]; tags: Set<string>; byName: Map<string, Date>; raw?: Buffer }
    @RestController export class Sales {
      early: Sale;
      constructor(readonly codec: Codec<Sale>, readonly name: Codec<(string & MinLength<2>) | undefined>) {
        this.early = codec.decode({ at: '2020-01-02T00:00:00Z', total: '1', id: 1, lines: [], tags: [], byName: {} });
      }
      @GetMapping('/') get() { return this.codec.decode({}).at; }
    }
    @Component export class Moneys implements Converter<Money> { convert(text: string) { return new Money(Number(text)); } }`);
  expect(project.report).toBe('');
  const { Money, Line } = project.module();
  const app = await project.start();
  const { codec, name, early } = app.get('sales');
  expect(early.total).toEqual(new Money(1));

  const at = new Date('2020-01-02');
  const sale = {
    at,
    total: new Money(5),
    id: 2n ** 70n,
    lines: [new Line()],
    tags: new Set(['a']),
    byName: new Map([['k', at]]),
    raw: Buffer.from('hi'),
  };
  const json = codec.encode({ ...sale, secret: 'hidden' });
  expect(json).toStrictEqual({
    at: at.toISOString(),
    total: '5',
    id: '1180591620717411303424',
    lines: [{ sku: '', count: 1 }],
    tags: ['a'],
    byName: { k: at.toISOString() },
    raw: 'aGk=',
  });
  expect(codec.decode(json)).toStrictEqual(sale);

  const bad = () => codec.decode({ ...json, lines: [{ count: 0 }], raw: '*' });
  expect(bad).toThrow(DecodingError);
  expect(bad).toThrow('The data is not a valid Sale: lines[0].count must be at least 1; raw must be Base64 text.');
  expect([name.decode(undefined), name.decode('ab')]).toEqual([undefined, 'ab']);
  expect(() => name.decode('a')).toThrow('the value must have at least 2 characters');
  expect((await app.fastify.inject('/')).statusCode).toBe(500);
});

test('the environment has settings, profiles and placeholders', async () => {
  const project = build('@Component export class Reader { constructor(readonly environment: Environment) {} }');
  const config = { mail: { host: 'smtp', pageSize: 5 } };
  const { environment } = (await project.start({ config, profiles: ['a', 'b'] })).get('reader');
  expect(environment.activeProfiles).toEqual(['a', 'b']);
  expect(['mail.host', 'mail.page-size', 'mail.port'].map((key) => environment.get(key))).toEqual([
    'smtp',
    '5',
    undefined,
  ]);
  expect(environment.resolvePlaceholders('${mail.host}:${mail.port:25} \\${plain}')).toBe('smtp:25 ${plain}');
  expect(() => environment.resolvePlaceholders('${mail.port}')).toThrow(/invalid-configuration.*\$\{mail\.port\}/);
  expect((await project.start()).get('reader').environment.activeProfiles).toEqual([]);
});

test('an ObjectProvider gives undefined outside a request, and only for what needs one', async () => {
  const app = await build(`
    @Scope('request') @Component export class Caller { name = 'ada'; }
    @Scope('request') @Component export class Slow { name = 'slow'; @PostConstruct async init() {} }
    @Scope('prototype') @Component export class Holder { constructor(readonly caller: Caller) {} }
    @Component export class Clock { name = 'clock'; }
    @RestController export class Pets {
      constructor(
        private caller: ObjectProvider<Caller>, private slow: ObjectProvider<Promise<Slow>>,
        private holder: ObjectProvider<Holder>, private clock: ObjectProvider<Clock>,
      ) {}
      @GetMapping('/') async names() {
        const beans = [this.caller.getIfAvailable(), await this.slow.getIfAvailable(), this.holder.getIfAvailable()?.caller, this.clock.getIfAvailable()];
        return beans.map((bean) => bean?.name ?? '-');
      }
    }`).start();
  expect((await app.fastify.inject('/')).json()).toEqual(['ada', 'slow', 'ada', 'clock']);
  expect(await app.get('pets').names()).toEqual(['-', '-', '-', 'clock']);
});

test("a codec's fingerprint changes with the structure of its type, and not with a name", async () => {
  const types = [
    'Tree',
    'Renamed',
    '{ at: Date }',
    '{ at?: Date }',
    '{ at: string }',
    '{ to: Date }',
    'Date[]',
    'Set<Date>',
    'Map<string, Date>',
    'Record<string, Date>',
    "'a'",
    "'b'",
    'void',
  ];
  const app = await build(`
    export interface Tree { children: Tree[] }
    export interface Renamed { children: Renamed[] }
    @Component export class Codecs {
      constructor(${types.map((type, index) => `readonly codec${index}: Codec<${type}>`).join(', ')}) {}
    }`).start();
  const [tree, ...others] = Object.values(app.get('codecs')).map(({ fingerprint }) => fingerprint);
  expect([others[0], new Set(others).size]).toEqual([tree, others.length]);
});
