import { beforeAll, describe, expect, test } from 'vitest';
import { load } from '../support/build.js';
import { faults, form, multipart, serveParameters, typed } from './outcomes.js';

const { NestedFields } = load('prewire/internal/web/nested-fields');
const { Input } = load('prewire/internal/values/input');

/** For each type, pairs of fields and what comes of them, in a form, a query and a multipart body alike. */
const FIELDS = {
  '{ name?: string; lines?: { n?: Int }[] }': [
    ['k1.999.999=1&k2[999]=1&name=a', { name: 'a' }],
    ['lines[999999999].n=2&lines[17].n=1&lines[17].x.y=1', { lines: [{ n: 1 }, { n: 2 }] }],
    ['lines.n=1', { lines: [{ n: 1 }] }],
    ['lines[0].x=1', { lines: [{}] }],
    ['name.first=a', faults('name: must be a string')],
  ],
  '{ labels: Record<string, string> }': [
    ['labels[app.name]=x&labels[a.b/c.d]=y&labels.tier=z', { labels: { 'app.name': 'x', 'a.b/c.d': 'y', tier: 'z' } }],
    [
      'labels[999]=x&labels[20]=y&labels[1073741823]=z&labels[30]=',
      { labels: { 20: 'y', 30: '', 999: 'x', 1073741823: 'z' } },
    ],
    ['labels[a][b]=x', faults('labels.a: must be a string')],
  ],
  '{ hosts: Map<string, { port: Int }> }': [
    [
      'hosts[a.example].port=1&hosts[b.example][port]=2',
      {
        hosts: new Map([
          ['a.example', { port: 1 }],
          ['b.example', { port: 2 }],
        ]),
      },
    ],
    ['hosts[a.port]=1', { hosts: new Map([['a', { port: 1 }]]) }],
  ],
  "{ in: { 'a.b'?: Int; c?: { d: Int } } }": [['in[a.b]=1&in[c.d]=2', { in: { 'a.b': 1, c: { d: 2 } } }]],
  '{ any: unknown }': [['any[a.b]=1&any.c.d=2', { any: { 'a.b': '1', c: { d: '2' } } }]],
  '{ v: { a: { x: Int } } | { a: { y: Int }; b?: Int[] } }': [
    ['v.a.y=1&v.b[0]=2&v.a.z=3', { v: { a: { y: 1 }, b: [2] } }],
  ],
  '{ ids?: Int[]; [name: string]: Int | Int[] | undefined }': [['ids[0]=1&a[0]=2', { ids: [1], 'a[0]': 2 }]],
  '{ /** @maxProperties 1 */ in: { a?: Int } }': [
    ['in.a=1', { in: { a: 1 } }],
    ['in.a=1&in.b.c=1', faults('in: must have at most 1 field')],
  ],
};

const types = Object.keys(FIELDS);
let post;
beforeAll(async () => {
  post = await serveParameters(
    `import { z } from 'zod';
    export const renaming = z.object({ from: z.object({ a: z.string() }) }).transform(({ from }) => ({ to: from }));
    interface Preferences { agree?: boolean; terms?: true; seen?: boolean | boolean[] }
    /** @format email */ type Email = string;
    /** @minLength 1 */ type Filled = string;
    interface Contact {
      email?: Email; /** @pattern ^\\d+$ */ code?: string; /** @maxLength 9 */ note?: string;
      backup?: Email | null; kind?: 'none' | Email; more?: Record<string, Filled>; photo?: File;
    }
    interface Link { next?: Link; all?: Link[] }
    @RestController export class Parts {
      ${types.map((type, index) => `@PostMapping({ path: '/multipart${index}', consumes: 'multipart/form-data' }) parts${index}(value: RequestBody<${type}>): void { seen.push(value); }`).join('\n')}
    }`,
    {
      ...Object.fromEntries(types.map((type, index) => [`form${index}`, `value: RequestBody<${type}>`])),
      ...Object.fromEntries(types.map((type, index) => [`query${index}`, `value: RequestParam<${type}>`])),
      preferences: 'value: RequestBody<Preferences>',
      upload: 'value: RequestBody<Preferences & { photo?: File }>',
      optional: 'value?: RequestBody<Preferences>',
      required: 'value: RequestBody<{ name: string }>',
      flag: 'value: RequestParam<boolean>',
      contact: 'value: RequestBody<Contact>',
      link: 'value: RequestBody<Link>',
      anything: 'value: RequestBody<Record<string, unknown>>',
      schema: 'value: RequestBody<Validated<typeof renaming>>',
    },
  );
});

describe.for(types)('%s', (type) => {
  const index = types.indexOf(type);
  test.for([
    ['a form', (text) => post(`form${index}`, form(text))],
    ['a query', (text) => post(`query${index}?${text}`)],
    ['multipart', async (text) => post(`multipart${index}`, await multipart(new URLSearchParams(text)))],
  ])('from %s', async ([, send]) => {
    for (const [text, expected] of FIELDS[type]) expect.soft(await send(text), text).toEqual(expected);
  });
});

test('a form with no box ticked is an empty object', async () => {
  expect(await post('preferences', form(''))).toStrictEqual({});
  expect(await post('upload', form(''))).toStrictEqual({});
  expect(await post('upload', typed('multipart/form-data; boundary=b', '--b--\r\n'))).toStrictEqual({});
  expect(await post('required', form(''))).toEqual(faults('name: is required'));
  expect(await post('optional', form(''))).toBeUndefined();
  expect(await post('preferences')).toEqual(faults(': is required'));
});

test.for([
  ['agree=0&agree=1', { agree: true }],
  ['agree=1&agree=0', { agree: true }],
  ['agree=&agree=on', { agree: true }],
  ['agree=false&agree=0', { agree: false }],
  ['terms=0&terms=1', { terms: true }],
  ['seen=0&seen=1', { seen: [false, true] }],
  ['agree=1&agree=maybe', faults('agree: must be given once, not 2 times')],
])('a checkbox beside its hidden field: %s', async ([text, expected]) => {
  expect(await post('preferences', form(text))).toEqual(expected);
  expect(await post('upload', await multipart(new URLSearchParams(text)))).toEqual(expected);
});

test('a query and JSON have no checkboxes', async () => {
  expect(await post('flag?value=0&value=1')).toEqual(faults('value: must be given once, not 2 times'));
  expect(await post('preferences', { json: { agree: ['0', '1'] } })).toEqual(faults('agree: must be true or false'));
});

test('a schema gets fields that its output does not have', async () => {
  expect(await post('schema', form('from.a=1'))).toEqual({ to: { a: '1' } });
});

const repeated = (count, field) => Array.from({ length: count }, (_, index) => field(index)).join('&');

test('undeclared fields are not built, and so count towards no limit', async () => {
  const deep = repeated(2000, (index) => `k${index}${'.999'.repeat(100)}=1`);
  expect(await post('form0', form(`${deep}&name=a`))).toEqual({ name: 'a' });

  const nested = new NestedFields(new Input(), () => ({ fields: { in: () => ({ fields: { a: 'value' } }) } }));
  for (const name of ['in.a', 'in.b.c', 'other[0]', 'constructor.name']) nested.add(name, '1');
  expect(nested.fields).toEqual({ in: { a: '1' } });
});

test.for([
  ['anything', (index) => `k${index}${'.a'.repeat(100)}=1`],
  ['link', (index) => `all[${index}]${'.next'.repeat(99)}.x=1`],
])('%s declares every name, and may have 1,000 objects and one for each 16 bytes', async ([path, field]) => {
  const ofSize = (size) => form(`${repeated(20, field)}&pad=`.padEnd(size, 'x'));
  expect((await post.call(`POST /${path}`, ofSize(16_016))).status).toBe(204);
  expect(await post(path, ofSize(15_999))).toEqual(faults(': must have at most 1999 nested objects at its size'));
});

test('so may a query and a multipart body', async () => {
  const text = repeated(30, (index) => `any.k${index}${'.a'.repeat(100)}=1`);
  const index = types.indexOf('{ any: unknown }');
  const tooMany = faults(expect.stringMatching(/^: must have at most \d+ nested objects at its size$/));
  expect(await post(`query${index}?${text}`)).toEqual(tooMany);
  expect(await post(`multipart${index}`, await multipart(new URLSearchParams(text)))).toEqual(tooMany);
});

test('up to 100 names may be invalid in the charset', async () => {
  expect(await post('form0', form(`${'%ff&'.repeat(100)}name=a`))).toEqual({ name: 'a' });
  expect(await post('form0', form(`${'%ff&'.repeat(101)}name=a`))).toEqual(faults('%ff: is not valid UTF-8'));
});

test('a value that ends in the middle of a character does not garble the next request', async () => {
  const shiftJis = (text) => post('form0', typed('application/x-www-form-urlencoded; charset=shift_jis', text));
  expect(await shiftJis('name=%93%FA')).toEqual({ name: '日' });
  expect(await shiftJis('name=%93')).toEqual(faults('name: is not valid shift_jis'));
  expect(await shiftJis('name=%96%7B')).toEqual({ name: '本' });
});

describe('an input that was left blank', () => {
  const blank = 'email=&code=&note=&backup=&kind=&more[a]=&more[b]=x';
  const expected = { note: '', backup: null, more: { b: 'x' } };

  test('is absent where its constraints refuse the empty string', async () => {
    expect(await post('contact', form(blank))).toStrictEqual(expected);
    expect(await post('contact', await multipart(new URLSearchParams(blank)))).toStrictEqual(expected);
    expect(await post('contact', form('email=x'))).toEqual(faults('email: must be a valid email address'));
  });

  test('is a fault in JSON, which can leave it out', async () => {
    expect(await post('contact', { json: { email: '', backup: '', more: { a: '' } } })).toEqual(
      faults(
        'email: must be a valid email address',
        'backup: must be a valid email address',
        'more.a: must not be empty',
      ),
    );
  });
});
