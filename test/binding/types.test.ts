import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { load } from '../support/build.js';
import { faults, serveBodies, typed } from './outcomes.js';

const DECLARATIONS = `
  import { z } from 'zod';
  /** @format email */ type Email = string;
  /** @minLength 2 */ type Name = string;
  /** @minimum 1 */ type Count = Int;
  interface Pet {
    /** @minLength 1 */ name: string;
    /** @maximum 30 */ age: Int;
    owner?: Email;
  }
  interface Dog extends Pet { tricks: Name[] }
  interface Box<T> { item: T }
  interface NameBox extends Box<Name> {}
  interface NameList extends Array<Name> {}
  type Tagged = ({ k: 'a' } & Box<Name>) | ({ k: 'b' } & Box<Count>);
  type Pair<A, B = Count> = { a: A; b: B };
  type DeepPartial<T> = { [K in keyof T]?: T[K] extends number | string ? T[K] : DeepPartial<T[K]> };
  type Nullable<T> = { [K in keyof T]: T[K] | null };
  type Simplify<T> = { [K in keyof T]: T[K] } & {};
  type Renamed<T> = { [K in keyof T as \`x_\${K & string}\`]: T[K] };
  interface Tree { /** @minimum 0 */ size: Int; children?: Tree[] }
  type Json = string | number | boolean | null | Json[] | { [name: string]: Json };
  /** @pattern ^u_ */ type UserId = string & { readonly brand: unique symbol };
  enum Colour { Red = 'red', Green = 'green' }
  enum Level { Low, High }
  const SIZES = ['s', 'm'] as const;
  const order = z.object({ id: z.number(), note: z.string().optional(), tags: z.array(z.enum(['a', 'b'])), at: z.date().nullable() });
  type Order = z.infer<typeof order>;
  export class Account {
    /** @minLength 1 */ name!: string;
    limit: Int = 10;
    note?: string;
    private secret = 'kept';
    get label() { return this.name + this.limit + this.secret; }
  }
  export class Point { constructor(/** @minimum 0 */ readonly x: Int, readonly y: Int) {} sum() { return this.x + this.y; } }
  interface Loose {
    /** @coerce */ n?: number;
    /** @coerce @minimum 1 */ i?: Int;
    /** @coerce */ b?: boolean;
    /** @coerce */ s?: string;
    /** @coerce */ list?: Int[];
    /** @coerce */ level?: Level;
    strict?: number;
  }
  interface Rules {
    /** @minLength 2 @maxLength 2 */ text?: string;
    /** @pattern ^\\p{Lu}.$ */ capital?: string;
    /** @pattern ^\\w+@\\w+/$ */ at?: string;
    /** @exclusiveMinimum 0 @exclusiveMaximum 1 */ share?: number;
    /** @multipleOf 0.01 */ price?: number;
    /** @minItems 1 @maxItems 2 @uniqueItems */ list?: { a: Int }[];
    /** @minProperties 1 @maxProperties 1 */ map?: Record<string, Int>;
    /** @maxLength 3 */ both?: Name;
    /** @format uuid */ id?: string | null;
    /** @maximum 5 */ big?: bigint;
    items?: Array</** @maxLength 1 */ string>;
  }`;

const SHORT = 'must have at least 2 characters';
const BAD_PET = { name: '', age: 31.5, owner: 'x' };
const [EMPTY, FRACTION, ADDRESS] = [
  'name: must not be empty',
  'age: must be an integer',
  'owner: must be a valid email address',
];
const NO_DATE = faults(': must be a date of RFC 3339, such as 2024-01-31T09:30:00Z');
const SAME = Symbol('the input');

/** For each type, pairs of what is sent and what comes of it. */
const CASES = {
  Pet: [
    [
      { name: 'Rex', age: 3, admin: true },
      { name: 'Rex', age: 3 },
    ],
    [BAD_PET, faults(EMPTY, FRACTION, ADDRESS)],
    [{ name: 1, age: '3', owner: null }, faults('name: must be a string', FRACTION, 'owner: must be a string')],
    [{}, faults('name: is required', 'age: is required')],
    [[], faults(': must be an object')],
    [null, faults(': must be an object')],
  ],
  Dog: [[{ name: 'a', age: 31, tricks: ['ok', 'x'] }, faults(`tricks[1]: ${SHORT}`, 'age: must be at most 30')]],
  'Partial<Pet>': [
    [{}, SAME],
    [BAD_PET, faults(EMPTY, FRACTION, ADDRESS)],
  ],
  'Required<Pet>': [
    [{ name: 'a', age: 1 }, faults('owner: is required')],
    [BAD_PET, faults(EMPTY, FRACTION, ADDRESS)],
  ],
  "Pick<Pet, 'age'>": [
    [{ name: 'a', age: 1 }, { age: 1 }],
    [{ age: 31 }, faults('age: must be at most 30')],
  ],
  "Readonly<Partial<Omit<Pet, 'age'>>>": [[BAD_PET, faults(EMPTY, ADDRESS)]],
  'Simplify<Pet & { n: Count }>': [[{ ...BAD_PET, n: 0 }, faults(EMPTY, FRACTION, ADDRESS, 'n: must be at least 1')]],
  'Nullable<Pet>': [
    [{ name: null, age: null }, SAME],
    [BAD_PET, faults(EMPTY, FRACTION, ADDRESS)],
  ],
  'Renamed<Pet>': [[{ x_name: '', x_age: 1, x_owner: 'x' }, faults(`x_${EMPTY}`, `x_${ADDRESS}`)]],
  'DeepPartial<Box<Pet>>': [[{ item: BAD_PET }, faults(`item.${EMPTY}`, `item.${FRACTION}`, `item.${ADDRESS}`)]],
  'DeepPartial<Box<Box<Name>>>': [[{ item: { item: 'x' } }, faults(`item.item: ${SHORT}`)]],
  "{ [K in keyof Omit<Pet, 'owner'>]: Name }": [[{ name: 'x', age: 'x' }, faults(`name: ${SHORT}`, `age: ${SHORT}`)]],
  "Partial<Record<'n', Count> & Pet>": [
    [{ n: 0, age: 31 }, faults('n: must be at least 1', 'age: must be at most 30')],
  ],
  "Record<'a', Count> & Record<'b', Int>": [[{ a: 0, b: 0 }, faults('a: must be at least 1')]],
  "{ v: Pet['age'] }": [[{ v: 31 }, faults('v: must be at most 30')]],
  "{ v: NonNullable<Pet['owner']> }": [[{ v: 'x' }, faults('v: must be a valid email address')]],
  '{ a: Box<Name>; b: Box<string> }': [[{ a: { item: 'x' }, b: { item: 'x' } }, faults(`a.item: ${SHORT}`)]],
  'Partial<Box<Name[]>>': [[{ item: ['x'] }, faults(`item[0]: ${SHORT}`)]],
  'Readonly<Name[]>': [[['a'], faults(`[0]: ${SHORT}`)]],
  'Partial<[Name, Count]>': [[['a', 0], faults(`[0]: ${SHORT}`, '[1]: must be at least 1')]],
  NameList: [[['a'], faults(`[0]: ${SHORT}`)]],
  'Partial<Box<Name> | Box<Count>>': [
    [{ item: 1 }, SAME],
    [{ item: 0 }, faults(expect.stringMatching(/^item: /))],
  ],
  "Exclude<Tagged, { k: 'a' }>": [[{ k: 'b', item: 0 }, faults('item: must be at least 1')]],
  Tagged: [
    [{ k: 'a', item: 'x' }, faults(`item: ${SHORT}`)],
    [{ k: 'b', item: 0 }, faults('item: must be at least 1')],
  ],
  'object & Box<Name>': [
    [{ item: 'ab', other: 1 }, { item: 'ab' }],
    [{ item: 'x' }, faults(`item: ${SHORT}`)],
  ],
  NameBox: [[{ item: 'x' }, faults(`item: ${SHORT}`)]],
  'Pair<Name>': [[{ a: 'x', b: 0 }, faults(`a: ${SHORT}`, 'b: must be at least 1')]],
  'Record<string, Count>': [
    [{ a: 1 }, SAME],
    [{ a: 0, b: 1.5 }, faults('a: must be at least 1', 'b: must be an integer')],
  ],
  'Record<Colour, Name>': [[{ red: 'x' }, faults(`red: ${SHORT}`, 'green: is required')]],
  'Partial<Record<Colour, Name>>': [[{ red: 'x', blue: 1 }, faults(`red: ${SHORT}`)]],
  'Record<number, boolean>': [[{ 1: true, x: true }, { 1: true }]],
  'Map<string, Count>': [
    [{ a: 1 }, new Map([['a', 1]])],
    [{ a: 0 }, faults('a: must be at least 1')],
  ],
  'Set<Name>': [
    [['ab', 'ab'], new Set(['ab'])],
    [['a'], faults(`[0]: ${SHORT}`)],
  ],
  'Exclude<Count | Name | null, null | string>[]': [
    [[0, 'ab'], faults('[0]: must be at least 1', '[1]: must be an integer')],
  ],
  'Extract<Count | Name, string>[]': [[['a'], faults(`[0]: ${SHORT}`)]],
  '[Name, Count?, ...boolean[]]': [
    [['ab'], SAME],
    [['a', 0, 1], faults(`[0]: ${SHORT}`, '[1]: must be at least 1', '[2]: must be true or false')],
    [[], faults(': must have at least 1 item')],
  ],
  'readonly [x: Int, y: Int]': [[[1, 2, 3], faults(': must have at most 2 items')]],
  '{ a: string | null; b?: string | null; c: string | undefined }': [
    [{ a: null }, SAME],
    [{ a: '', b: null }, SAME],
    [{ c: null }, faults('a: is required', 'c: must be a string')],
  ],
  '{ v: Int | null }': [
    [{ v: null }, SAME],
    [{ v: '' }, faults('v: must be an integer')],
  ],
  Tree: [
    [
      { size: 1, children: [{ size: 0, children: [{ size: -1 }] }] },
      faults('children[0].children[0].size: must be at least 0'),
    ],
  ],
  '{ v?: Json }': [[{ v: [1, { a: [null, 'x', true] }] }, SAME]],
  'UserId[]': [[['u_1', 'x', 1], faults('[1]: must match ^u_', '[2]: must be a string')]],
  "(Int & { unit: 'kg' })[]": [[[1, 1.5], faults('[1]: must be an integer')]],
  '`${number}px`[]': [
    [['1.5px'], SAME],
    [['px'], faults(expect.stringContaining('[0]: must match'))],
  ],
  '[Colour, Level, (typeof SIZES)[number], keyof Pet]': [
    [['red', 1, 'm', 'age'], SAME],
    [['Red', '1', 'm', 'age'], faults('[0]: must be one of "red", "green"', '[1]: must be one of 0, 1')],
  ],
  Order: [
    [
      { id: 1, tags: ['a'], at: '2024-01-31', x: 1 },
      { id: 1, tags: ['a'], at: new Date('2024-01-31') },
    ],
    [{ id: '1', tags: ['c'], at: null }, faults('id: must be a number', 'tags[0]: must be one of "a", "b"')],
  ],
  Date: [
    ['2024-02-29T23:30:00.1239-01:00', new Date('2024-03-01T00:30:00.123Z')],
    ['0050-01-01t00:00:00z', new Date('0050-01-01T00:00:00Z')],
    ...['2023-02-29', '2024-04-31T00:00:00Z', '2024-01-01T24:00:00Z', '1/2/2024', 0].map((text) => [text, NO_DATE]),
    ...['2024-01-01T10:00:00', '2024-01-01T10:00'].map((text) => [
      text,
      faults(expect.stringContaining('with its offset from UTC')),
    ]),
  ],
  'bigint[]': [
    [
      [1, '9007199254740993'],
      [1n, 9007199254740993n],
    ],
    [[2 ** 53], faults('[0]: must be an integer, in quotes if it is large')],
  ],
  '{ constructor?: string; toString: Int; "a-b"?: Int }': [
    [{}, faults('toString: is required')],
    [{ toString: 1, 'a-b': 2 }, SAME],
  ],
  '{ v: unknown; w?: never }': [
    [{ v: [{ a: null }] }, SAME],
    [{ w: 1 }, faults('w: must not be given')],
  ],
  Loose: [
    [
      { n: '1.5', i: '3', b: 'false', s: 5, list: '1,2', level: '1' },
      { n: 1.5, i: 3, b: false, s: '5', list: [1, 2], level: 1 },
    ],
    [{ n: null, i: '', list: ['1'] }, { list: [1] }],
    [
      { n: 'x', i: '0', strict: '3' },
      faults('n: must be a number', 'i: must be at least 1', 'strict: must be a number'),
    ],
  ],
  Rules: [
    [
      {
        text: '😀😀',
        capital: 'É😀',
        at: 'a@b/',
        share: 0.5,
        price: 0.07,
        list: [{ a: 1 }],
        map: { a: 1 },
        both: 'abc',
        id: null,
      },
      SAME,
    ],
    [
      { text: '😀', share: 0, list: [], map: {}, both: 'a' },
      faults(
        `text: ${SHORT}`,
        'share: must be greater than 0',
        'list: must have at least 1 item',
        'map: must have at least 1 field',
        `both: ${SHORT}`,
      ),
    ],
    [
      { text: 'abc', share: 1, map: { a: 1, b: 2 }, both: 'abcd' },
      faults(
        'text: must have at most 2 characters',
        'share: must be less than 1',
        'map: must have at most 1 field',
        'both: must have at most 3 characters',
      ),
    ],
    [
      { price: 0.075, list: [{ a: 1 }, { a: 1, b: 2 }], id: 'x', big: '6', items: ['ab'] },
      faults(
        'price: must be a multiple of 0.01',
        'list: must not repeat an item',
        'id: must be a valid UUID',
        'big: must be at most 5',
        'items[0]: must have at most 1 character',
      ),
    ],
  ],
  Account: [[{ name: '', limit: null }, faults(EMPTY, 'limit: must be an integer')]],
  Point: [[{ x: -1, y: 1 }, faults('x: must be at least 0')]],
};

const BASE = `
  export abstract class Crud<T, Id> {
    @PostMapping('/{id}') patch(id: PathVariable<Id>, change: RequestBody<Partial<T>>): void { seen.push([id, change]); }
    @PostMapping() addAll(all: RequestBody<Box<T>[]>): void {}
  }
  export abstract class Counted<T> extends Crud<T, Count> {}
  @RestController('/pets') export class Pets extends Counted<Pet> {}
  @RestController('/names') export class Names extends Crud<Box<Name>, Name> {}`;

const types = Object.keys(CASES);
const nameOf = (type) => `case${types.indexOf(type)}`;

describe.for([
  ['strict', {}],
  ['without strictNullChecks', { strict: false }],
])('%s', ([, compilerOptions]) => {
  let post;
  beforeAll(async () => {
    post = await serveBodies(DECLARATIONS + BASE, Object.fromEntries(types.map((type) => [nameOf(type), type])), {
      compilerOptions,
    });
  });

  // Zod requires strict mode: without it, every inferred field is optional and none is nullable.
  test.for(types.filter((type) => compilerOptions.strict !== false || type !== 'Order'))('%s', async (type) => {
    for (const [json, expected] of CASES[type])
      expect
        .soft(await post(nameOf(type), { json }), JSON.stringify(json))
        .toStrictEqual(expected === SAME ? json : expected);
  });

  test('TypeScript 5.9 gives the same routes', () => {
    const ts = createRequire(load.resolve('typescript-5/package.json'))('typescript');
    const { folder } = post.project;
    const settings = {
      strict: true,
      target: 'es2022',
      lib: ['es2023'],
      module: 'nodenext',
      types: ['node'],
      rootDir: 'src',
      outDir: 'dist',
    };
    const config = { compilerOptions: { ...settings, ...compilerOptions }, include: ['src'] };
    const { options, fileNames } = ts.parseJsonConfigFileContent(
      config,
      ts.sys,
      folder,
      {},
      join(folder, 'tsconfig.json'),
    );
    const { compile } = load('../../dist/transformer/compile.js');
    const { modules, diagnostics } = compile(ts.createProgram(fileNames, options), { ts, entry: {} });
    expect([ts.versionMajorMinor, diagnostics]).toEqual(['5.9', []]);
    expect(modules).toEqual(post.project.compile().modules);
  });

  test('a class arrives as an instance, with its defaults and its private fields', async () => {
    const account = await post(nameOf('Account'), { json: { name: 'a', secret: 'x', label: 'y' } });
    expect(account).toBeInstanceOf(post.project.module().Account);
    expect([account.label, 'note' in account]).toEqual(['a10kept', false]);
    expect((await post(nameOf('Point'), { json: { x: 1, y: 2, sum: 0 } })).sum()).toBe(3);
  });

  test('a subclass fills in what a base controller leaves open', async () => {
    expect(await post('pets/1', { json: { age: 2, x: 1 } })).toEqual([1, { age: 2 }]);
    expect(await post('pets/0', { json: BAD_PET })).toEqual(faults('id: must be at least 1', EMPTY, FRACTION, ADDRESS));
    expect(await post('names/x', { json: { item: 'x' } })).toEqual(faults(`id: ${SHORT}`, `item: ${SHORT}`));
    expect(await post('names', { json: [{ item: { item: 'x' } }] })).toEqual(faults(`[0].item.item: ${SHORT}`));
  });

  test.for([
    'Partial<Pet>',
    'Record<string, Count>',
    'Map<string, Count>',
    '{ v?: Json }',
    '{ v: unknown; w?: never }',
  ])('__proto__ is dropped from %s', async (type) => {
    const inner = type.startsWith('{') ? ', "v": { "__proto__": { "admin": true } }' : '';
    const value = await post(nameOf(type), typed('application/json', `{ "__proto__": { "admin": true }${inner} }`));
    const object = value.v ?? value;
    expect([object.admin, {}.admin, Object.keys(object), object.size ?? 0]).toEqual([undefined, undefined, [], 0]);
  });
});
