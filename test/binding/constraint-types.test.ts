// Constraints that are types, such as `string & MinLength<1>`.
import { beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';
import { faults, serveParameters } from './outcomes.js';

const DECLARATIONS = `
  type Name = string & MinLength<2>;
  type Email = string & Format<'email'>;
  type Age = Int & Minimum<0>;
  /** @maxLength 3 */ type Short = string;
  /** @format email */ type Mail = string;
  /** @pattern ^\\d+$ */ type Digits = string;
  type UserId = string & { readonly brand: 'user' };
  type Bounded<N extends number> = string & MaxLength<N>;
  type Filled<T> = T & MinLength<2>;
  type Values<T> = T[keyof T];
  type Tail<T> = T extends [unknown, ...infer Rest] ? Rest : never;
  type Frozen<T> = T extends object ? { readonly [K in keyof T]: Frozen<T[K]> } : T;
  type Loose<T> = { [K in keyof T]?: T[K] extends (infer U)[] ? U[] : T[K] };
  const LIMIT = 3;
  interface Box<T> { w: T }
  interface Person { name: Name; age: Age; tags: Name[] & MinItems<1> }
  interface Renamed extends Box<Name> { w: string }
  interface Commented { /** @maxLength 3 */ w: Name }
  type Patch = { a?: string; b?: string } & MinProperties<1>;
  export class Pet { name = 'Rex'; bark(): string { return this.name; } }`;

const SHORT = 'must have at least 2 characters';
const LONG = 'must have at most 3 characters';
const any = expect.stringMatching(/^v[.[:]/);
const PERSON = { name: 'ab', age: 1, tags: ['ab'] };
const NAME = [['ab'], ['a', `v: ${SHORT}`]];
const OF_PERSON = [
  [PERSON],
  [{ ...PERSON, name: 'a' }, `v.name: ${SHORT}`],
  [{ ...PERSON, age: -1 }, 'v.age: must be at least 0'],
  [{ ...PERSON, age: 1.5 }, 'v.age: must be an integer'],
  [{ ...PERSON, tags: [] }, any],
  [{ ...PERSON, tags: ['a'] }, `v.tags[0]: ${SHORT}`],
];

/** For each type, the values that it takes, and then those that it refuses, with the fault. */
const CASES = {
  Name: NAME,
  'MinLength<2> & string': NAME,
  'Name & MaxLength<3>': [...NAME, ['abcd', `v: ${LONG}`]],
  'string & MinLength<1> & MinLength<2>': NAME,
  "string & Pattern<'^a'> & Pattern<'\\\\d $'>": [['a1 '], ['a1', any], ['b1 ', any]],
  Email: [['a@b.example'], ['ab', 'v: must be a valid email address']],
  'number & Minimum<-1.5> & Maximum<9>': [
    [-1.5, 9],
    [-2, 'v: must be at least -1.5'],
    [10, 'v: must be at most 9'],
  ],
  'number & ExclusiveMinimum<0> & ExclusiveMaximum<1>': [[0.5], [0, any], [1, any]],
  'Int & MultipleOf<2> & MultipleOf<3>': [[6], [4, any], [3, any]],
  'bigint & Minimum<5n>': [[], ['4', 'v: must be at least 5']],
  "Date & Format<'date'>": [[], ['2024-01-31T09:30:00Z', any]],
  'string[] & MinItems<1> & MaxItems<2> & UniqueItems': [
    [['a', 'b']],
    [[], any],
    [['a', 'b', 'c'], any],
    [['a', 'a'], any],
  ],
  'Name[]': [
    [[], ['ab']],
    [['a'], `v[0]: ${SHORT}`],
  ],
  'Short[] & MinItems<1>': [[['a']], [[], any], [['abcd'], `v[0]: ${LONG}`]],
  'Set<Name> & MaxItems<1>': [[], [['ab', 'cd'], any], [['a'], `v[0]: ${SHORT}`]],
  '[Name, ...Age[]] & MaxItems<2>': [[['ab', 1]], [['ab', 1, 2], any], [['a'], `v[0]: ${SHORT}`]],
  'Record<string, Name> & MaxProperties<1>': [
    [{ a: 'ab' }],
    [{ a: 'ab', b: 'ab' }, any],
    [{ a: 'a' }, `v.a: ${SHORT}`],
  ],
  'Map<string, Int> & MinProperties<1>': [[], [{}, any]],
  Patch: [[{ a: '' }], [{}, any]],
  'Readonly<Patch>': [[{ a: '' }], [{}, any]],
  'keyof Patch': [['a'], ['~minProperties 1', any]],
  'Name | null': [
    ['ab', null],
    ['a', `v: ${SHORT}`],
  ],
  "Email | ''": [
    ['', 'a@b.example'],
    ['ab', any],
  ],
  "Email | (string & Format<'ipv4'>)": [
    ['a@b.example', '10.0.0.1'],
    ['ab', any],
  ],
  'Mail | (string & MaxLength<3>)': [
    ['a@b.example', 'abc'],
    ['abcd', any],
  ],
  "(Short & Pattern<'^a'>) | (string & Pattern<'^b'>)": [
    ['abc', 'bcde'],
    ['abcd', any],
    ['c', any],
  ],
  '(Mail | Digits) & MinLength<2>': [
    ['a@b.example', '12'],
    ['1', any],
    ['ab', any],
  ],
  '(string | number) & MinLength<2>': [
    ['ab', 1],
    ['a', `v: ${SHORT}`],
  ],
  'UserId & MinLength<2>': NAME,
  'Bounded<3>': [['abc'], ['abcd', `v: ${LONG}`]],
  'Bounded<typeof LIMIT>': [['abc'], ['abcd', `v: ${LONG}`]],
  'Filled<Short>': [...NAME, ['abcd', `v: ${LONG}`]],
  'Box<Name>': [[{ w: 'ab' }], [{ w: 'a' }, `v.w: ${SHORT}`]],
  'Box<string>': [[{ w: 'a' }]],
  Renamed: [[{ w: 'ab' }], [{ w: 'a' }, `v.w: ${SHORT}`]],
  Commented: [[{ w: 'ab' }], [{ w: 'a' }, `v.w: ${SHORT}`], [{ w: 'abcd' }, `v.w: ${LONG}`]],
  'Values<{ name: Name; age: Age }>': [
    ['ab', 0],
    ['a', `v: ${SHORT}`],
    [-1, 'v: must be at least 0'],
  ],
  'Tail<[Age, Name]>': [[['ab']], [['a'], `v[0]: ${SHORT}`]],
  'Partial<Person>': OF_PERSON,
  'Frozen<Person>': OF_PERSON,
  'Loose<Person>': OF_PERSON,
};
const pathOf = (type) => `case${Object.keys(CASES).indexOf(type)}`;

describe.for([true, false])('with strictNullChecks %s', (strict) => {
  let post;
  beforeAll(async () => {
    const bodies = Object.keys(CASES).map((type) => [pathOf(type), `value: RequestBody<{ v: ${type} }>`]);
    const others = {
      optional: 'value: RequestBody<{ v?: Name }>',
      coerced: 'value: RequestBody<{ n: Age & Coerce; b: boolean & Coerce }>',
      pet: 'value: RequestBody<Pet & MaxProperties<1>>',
      text: 'value: RequestBody<Name>',
      query: 'value: RequestParam<Age> = 7',
      list: 'value: RequestParam<Age[] & MaxItems<2>>',
      header: 'value: RequestHeader<Name>',
      'path/{value}': 'value: PathVariable<Name>',
    };
    post = await serveParameters(
      DECLARATIONS,
      { ...Object.fromEntries(bodies), ...others },
      { compilerOptions: { strict } },
    );
  });

  test('the build has nothing to say, and no marker shows', () => {
    expect(post.project.report).toBe('');
    for (const file of ['routes.js', 'openapi.json'])
      expect(post.project.read(`prewire/${file}`)).not.toMatch(/~(min|max|pat|for|uni|coe)/);
  });

  test.for(Object.entries(CASES))('%s', async ([type, [good, ...bad]]) => {
    for (const v of good) expect(await post(pathOf(type), { json: { v } })).toEqual({ v });
    for (const [v, fault] of bad) expect(await post(pathOf(type), { json: { v } })).toEqual(faults(fault));
  });

  test('a value keeps its class', async () => {
    const sent = async (type, v) => (await post(pathOf(type), { json: { v } })).v;
    expect(await sent('bigint & Minimum<5n>', '5')).toBe(5n);
    expect(await sent("Date & Format<'date'>", '2024-01-31')).toEqual(new Date('2024-01-31'));
    expect(await sent('Set<Name> & MaxItems<1>', ['ab'])).toEqual(new Set(['ab']));
    expect(await sent('Map<string, Int> & MinProperties<1>', { a: 1 })).toEqual(new Map([['a', 1]]));
    expect((await post('pet', { json: { name: 'Bo' } })).bark()).toBe('Bo');
  });

  test('optional and coerced fields', async () => {
    expect(await post('optional', { json: {} })).toEqual({});
    expect(await post('optional', { json: { v: 'a' } })).toEqual(faults(`v: ${SHORT}`));
    expect(await post('coerced', { json: { n: '3', b: 'no' } })).toEqual({ n: 3, b: false });
  });

  test('parameters', async () => {
    expect(await post('query')).toBe(7);
    expect(await post('query?value=-1')).toEqual(faults('value: must be at least 0'));
    expect(await post('list?value=1,2')).toEqual([1, 2]);
    expect(await post('list?value=1,2,3')).toEqual(faults('value: must have at most 2 items'));
    expect(await post('header', { headers: { value: 'a' } })).toEqual(faults(`value: ${SHORT}`));
    expect(await post('path/a')).toEqual(faults(`value: ${SHORT}`));
    expect(await post('text', { body: 'ab' })).toBe('ab');
    expect(await post('text', { body: 'a' })).toEqual(faults(expect.stringContaining(SHORT)));
  });
});

describe('beyond requests', () => {
  let project;
  beforeAll(() => {
    project = build({
      'dto.d.ts': `import type { MinLength } from 'prewire';
        export interface Tag { name: string & MinLength<2>; code: string & { readonly '~maxLength 3'?: never } }`,
      'app.ts': `import type { Tag } from './dto.js';
        ${DECLARATIONS}
        // Plain values are assignable, and so are those under other constraints.
        const plain: Person = { name: 'a', age: -1, tags: [] as string[] };
        const longer: string & MinLength<5> & Pattern<'a'> = plain.name;
        const labels: Record<string, string> & MinProperties<1> = {} as Record<string, string>;
        @ConfigurationProperties('shop') export class Shop {
          name: Name = 'ab';
          wait: Duration & Maximum<5000> = 1;
          hosts: string[] & MaxItems<1> = [];
        }
        @RestController export class Api {
          @PostMapping('/tag') tag(tag: RequestBody<Tag>): Tag { return tag; }
          @GetMapping('/person') person(): Person { return plain; }
          @GetMapping('/patch') patch(): Patch { return { a: longer, '~minProperties 1': 1, secret: 1 } as never; }
          @GetMapping('/labels') labels(): typeof labels { return { a: 'b' }; }
          @GetMapping('/day') day(): { on: Date & Format<'date'> } { return { on: new Date(0) }; }
        }`,
    });
  });

  test('declaration files and results', async () => {
    expect(project.report).toBe('');
    const call = await serve(project);
    const { errors } = (await call('POST /tag', { json: { name: 'a', code: 'abcd' } })).json;
    expect(errors.map(({ message }) => message)).toEqual([SHORT, LONG]);
    expect((await call('GET /person')).json).toEqual({ name: 'a', age: -1, tags: [] });
    expect((await call('GET /patch')).json).toEqual({ a: 'a' });
    expect((await call('GET /labels')).json).toEqual({ a: 'b' });
    expect((await call('GET /day')).json).toEqual({ on: '1970-01-01' });
  });

  test('OpenAPI', () => {
    const { schemas } = JSON.parse(project.read('prewire/openapi.json')).components;
    const name = { type: 'string', minLength: 2 };
    expect(schemas.Person.properties).toMatchObject({
      name,
      age: { type: 'integer', minimum: 0 },
      tags: { type: 'array', minItems: 1, items: name },
    });
    expect(Object.keys(schemas.Patch.properties)).toEqual(['a', 'b']);
  });

  test('settings', async () => {
    const start = (shop) => project.start({ config: { shop } });
    expect((await start({ wait: '5s' })).get(project.module().Shop).wait).toBe(5000);
    await expect(start({ name: 'a' })).rejects.toThrow(SHORT);
    await expect(start({ wait: '6s' })).rejects.toThrow('at most');
    await expect(start({ hosts: ['a', 'b'] })).rejects.toThrow('at most 1 item');
  });
});

test("a bean's args", () => {
  const { report } = build(`
    @Component({ args: [{ index: 0, value: 0 }] }) export class A { constructor(size: Int & Minimum<1>) {} }
    @Component({ args: [{ index: 0, value: ['a', 'b'] }] }) export class B { constructor(hosts: string[] & MaxItems<1>) {} }`);
  expect(report).toContain('must be at least 1');
  expect(report).toContain('must have at most 1 item');
});
