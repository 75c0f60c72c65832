import { beforeAll, expect, test } from 'vitest';
import { faults, serveParameters } from './outcomes.js';

const MISSING = faults('value: is required');
const must = (what) => faults(`value: must be ${what}`);
const each = (texts, outcome) => texts.map((text) => [`value=${text}`, outcome]);

/** For each parameter, pairs of a query and what comes of it. */
const QUERIES = {
  'value: RequestParam': [
    ['value=a+b%2B%C3%A9,c', 'a b+é,c'],
    ['value=', ''],
    ['value=100%', '100%'],
    ['', MISSING],
    ['value=a&value=b', must('given once, not 2 times')],
    ['value=%E9', must('percent-encoded UTF-8')],
    ['other=%E9&value=a', 'a'],
  ],
  'value: RequestParam<number>': [
    ['value=-1.5e2', -150],
    ['value=.5', 0.5],
    ['value=', MISSING],
    ...each(['abc', 'NaN', 'Infinity', '1e999', '0x10', '1,5', '1px'], must('a number')),
  ],
  'value: RequestParam<Int>': [
    ['value=007', 7],
    ['value=+7', 7],
    ...each(['1.5', '1e3', 'abc'], must('an integer')),
    ['value=9007199254740992', must('a safe integer, of at most 2^53 - 1')],
    ['value=1&value=2', must('given once, not 2 times')],
  ],
  'value: RequestParam<bigint>': [
    ['value=-9007199254740993', -9007199254740993n],
    ...each(['1.5', '9'.repeat(1001)], must('an integer')),
  ],
  'value: RequestParam<boolean>': [
    ...each(['false', 'FALSE', 'False', '0', 'off', 'no'], false),
    ...each(['TRUE', 'on', '1'], true),
    ['value=maybe', must('true or false')],
    ['value', MISSING],
  ],
  'value: RequestParam<Date>': [
    ['value=2024-01-31T09:30:00%2B01:00', new Date('2024-01-31T08:30:00Z')],
    ['value=2024-01-31T09:30:00+02:00', new Date('2024-01-31T07:30:00Z')],
    ...each(['2024-01-31T09:30:00+0200', '2024-01-31+09:30:00%2B02'], new Date('2024-01-31T07:30:00Z')),
    ['value=2024-01-31+09:30:00.5+02:00', new Date('2024-01-31T07:30:00.500Z')],
    ['value=2023-02-29', faults(expect.stringContaining('RFC 3339'))],
    ...each(['2024-01-31T09:30', '2024-01-31+09:30'], faults(expect.stringContaining('with its offset from UTC'))),
  ],
  '/** @format date-time */ value: RequestParam<string>': [
    ['value=2024-01-31T09:30:00+02:00', '2024-01-31T09:30:00+02:00'],
  ],
  '/** @format time */ value: RequestParam<string>': [['value=09:30:00+02:00', '09:30:00+02:00']],
  '/** @format date-time-local */ value: RequestParam<string>': [
    ...['2024-01-31T09:30', '2024-02-29T09:30:15.250', '2000-02-29T00:00'].map((text) => [`value=${text}`, text]),
    ...each(
      [
        '2023-02-29T09:30',
        '1900-02-29T09:30',
        '2024-04-31T09:30',
        '2024-01-31T24:00',
        '2024-01-31T09:30Z',
        '2024-01-31',
      ],
      must('a valid date and time with no offset, such as 2024-01-31T09:30'),
    ),
  ],
  '/** @format time-local */ value: RequestParam<string>': [
    ...['09:30', '23:59:59.999'].map((text) => [`value=${text}`, text]),
    ...each(['9:30', '09:60', '09:30:00Z'], must('a valid time with no offset, such as 09:30')),
  ],
  '/** @format email */ value?: RequestParam<string>': [
    ['value=', undefined],
    ['value=a', must('a valid email address')],
  ],
  "value: RequestParam<`${'name' | 'age'},${'asc' | 'desc'}`[]>": [
    ['value=name,desc', ['name,desc']],
    ['value=name,desc&value=age,asc', ['name,desc', 'age,asc']],
  ],
  "value: RequestParam<('name' | 'age' | 'name,desc')[]>": [
    ['value=name,desc', ['name,desc']],
    ['value=name,age', ['name', 'age']],
  ],
  'value: RequestParam<Colour>': [
    ['value=red', 'red'],
    ['value=Red', must('one of "red", "green"')],
  ],
  "value: RequestParam<0 | 10 | 'all' | false>": [
    ['value=0', 0],
    ['value=10', 10],
    ['value=all', 'all'],
    ['value=False', false],
  ],
  "value: RequestParam<Int | 'last'>": [
    ['value=3', 3],
    ['value=last', 'last'],
    ['value=x', must('"last" or an integer')],
  ],
  'value: RequestParam<Int[]>': [
    ['value=1', [1]],
    ['value=1&value=2', [1, 2]],
    ['value=1,2', [1, 2]],
    ['value[]=1&value[]=2', [1, 2]],
    ['value[0]=1&value[1]=2', [1, 2]],
    ['value%5B999%5D=2&value%5B3%5D=1&values[0]=3', [1, 2]],
    ['value[0]=1&value[1]=x', faults('value[1]: must be an integer')],
    ['value[mode]=all&value.op=and&value=1', [1]],
    ['value=', MISSING],
    ['value=1,x', faults('value[1]: must be an integer')],
  ],
  'value: RequestParam<string[]> = []': [
    ['value=a,b', ['a,b']],
    ['value=a&value=', ['a', '']],
    ['', []],
    ['value=', []],
  ],
  'value: RequestParam<Set<Colour>>': [['value=red,red', new Set(['red'])]],
  'value: RequestParam<[number, number]>': [['value=1.5,2', [1.5, 2]]],
  'value: RequestParam<Int> = 20': [
    ['', 20],
    ['value=', 20],
    ['value=0', 0],
  ],
  "value: RequestParam<string> = 'none'": [
    ['', 'none'],
    ['value=', ''],
  ],
  'value?: RequestParam<Colour>': [
    ['', undefined],
    ['value=', undefined],
  ],
  'value: RequestParam<Int | null>': [
    ['', null],
    ['value=', null],
    ['value=1', 1],
  ],
  "value: RequestParam<Int, 'page-size'>": [
    ['page-size=1', 1],
    ['value=1', faults('page-size: is required')],
  ],
  '/** @minimum 1 */ value: RequestParam<Int> = 1': [['value=0', must('at least 1')]],
  'value: RequestParam<Filter>': [
    ['q=a&tags=x&range.from=1&range[to]=2&page=&other=1', { q: 'a', tags: ['x'], range: { from: 1, to: 2 } }],
    ['q=&page=0&range=1', faults('q: must not be empty', 'page: must be at least 1', 'range: must be an object')],
    ['q=a&__proto__.page=1&constructor[prototype][page]=1', { q: 'a' }],
  ],
  'value?: RequestParam<Filter>': [
    ['other=1', undefined],
    ['page=1', faults('q: is required')],
  ],
  "value: RequestParam<Filter, 'f'>": [
    ['f.q=a&q=b', { q: 'a' }],
    ['f[page]=1', faults('f.q: is required')],
  ],
  'value: RequestParam<Record<string, Int>>': [['a=1&b=2&c=&__proto__=3', { a: 1, b: 2 }]],
  'value: RequestParam<Record<string, string>>': [['a=&user.name=b&c[d]=e', { a: '', 'user.name': 'b', 'c[d]': 'e' }]],
  "value: RequestParam<{ 'page[size]': Int; 'sort.by'?: string }>": [
    ['page[size]=1&sort.by=a', { 'page[size]': 1, 'sort.by': 'a' }],
  ],
  'value: RequestParam<Sku[]>': [
    ['value=ab-1,cd-2', ['AB-1', 'CD-2']],
    ['value=x', faults('value[0]: must be a valid Sku')],
    ['value=old-1', faults('value[0]: is discontinued')],
  ],
  'value?: RequestParam<URL>': [
    ['value=https://a.example/', new URL('https://a.example/')],
    ['value=', undefined],
    ['value=secret', must('a valid URL')],
  ],
  'value: RequestParam<Level>': [
    ['value=High', 1],
    ['value=1', must('a valid Level')],
  ],
  'value: RequestParam<Validated<typeof paging>>': [
    ['page=2', { page: 2 }],
    ['', { page: 1 }],
    ['page=x', faults(expect.stringMatching(/^page: .*number/))],
  ],
};

const lists = Object.keys(QUERIES);
let post;
beforeAll(async () => {
  post = await serveParameters(
    `import { z } from 'zod';
    export const paging = z.object({ page: z.coerce.number().default(1) });
    enum Colour { Red = 'red', Green = 'green' }
    export enum Level { Low, High }
    interface Filter { /** @minLength 1 */ q: string; /** @minimum 1 */ page?: Int; tags?: string[]; range?: { from: Int; to: Int } }
    export type Sku = string & { readonly brand: 'sku' };
    @Component export class Skus implements Converter<Sku> {
      convert(text: string) {
        if (text.startsWith('old')) throw new HttpError(400, 'is discontinued');
        return text.includes('-') ? (text.toUpperCase() as Sku) : undefined;
      }
    }
    @Component export class Urls implements Converter<URL> { convert(text: string) { return new URL(text); } }
    @Component export class Levels implements Converter<Level> { convert(text: string) { return { Low: Level.Low, High: Level.High }[text]; } }
    @RestController export class Everything {
      @PostMapping('/all/{id}')
      all(id: PathVariable<Int>, page: RequestParam<Int>, xRetryCount: RequestHeader<Int>, visits: CookieValue<Int>, floor: MatrixVariable<Int>, body: RequestBody<{ n: Int }>): void {
        seen.push([id, page, xRetryCount, visits, floor, body.n]);
      }
    }`,
    {
      ...Object.fromEntries(lists.map((list, index) => [`query${index}`, list])),
      'path/{ids}': "value: PathVariable<Sku[], 'ids'>",
      header: "value?: RequestHeader<string[], 'X-Tags'>",
      cookie: "value: CookieValue<string, 'sid'> = 'none'",
      'matrix/{car}': "value: MatrixVariable<Colour[], 'colour'>",
      body: 'value: RequestBody<{ sku: Sku; home: URL }>',
    },
    { entry: { matrixVariables: true } },
  );
});

test.for(lists)('%s', async (list) => {
  for (const [query, expected] of QUERIES[list])
    expect.soft(await post(`query${lists.indexOf(list)}?${query}`), query).toStrictEqual(expected);
});

test('paths, headers and matrix variables spell lists with commas', async () => {
  expect(await post('path/a-1,b-2')).toEqual(['A-1', 'B-2']);
  expect(await post('header', { headers: { 'x-tags': ['a, b', 'c'] } })).toEqual(['a', 'b', 'c']);
  expect(await post('header')).toBeUndefined();
  expect(await post('matrix/golf;colour=red,green')).toEqual(['red', 'green']);
  expect(await post('matrix/golf;colour=red')).toEqual(['red']);
});

test.for([
  ['a=1; sid=x=y; sid=later', 'x=y'],
  ['sid="caf%C3%A9+"', 'café+'],
  ['xsid=1', 'none'],
  ['sid=%E9', faults('sid: must be percent-encoded UTF-8')],
])('Cookie: %s', async ([cookie, expected]) => {
  expect(await post('cookie', { headers: { cookie } })).toEqual(expected);
});

test('converters read strings in JSON too', async () => {
  const json = { sku: 'a-1', home: 'https://a.example/' };
  expect(await post('body', { json })).toEqual({ sku: 'A-1', home: new URL(json.home) });
  expect(await post('body', { json: { sku: 1 } })).toEqual(faults('sku: must be a string', 'home: is required'));
});

test('one 400 lists the faults of every source', async () => {
  const request = (text, n) => [
    `all/${text};floor=${text}?page=${text}`,
    { json: { n }, headers: { 'x-retry-count': text, cookie: `visits=${text}` } },
  ];
  expect(await post(...request('1', 2))).toEqual([1, 1, 1, 1, 1, 2]);
  const [path, content] = request('x', '2');
  const { status, headers, json } = await post.call(`POST /${path}`, content);
  expect([status, headers['content-type'], json.detail]).toEqual([
    400,
    'application/problem+json; charset=utf-8',
    'id must be an integer, and 5 more.',
  ]);
  expect(json.errors.map((error) => `${error.in} ${error.path}`)).toEqual([
    'path id',
    'query page',
    'header x-retry-count',
    'cookie visits',
    'matrix floor',
    'body n',
  ]);
});
