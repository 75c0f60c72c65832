// The work and the memory that input takes are measured by the `hostile` suite of bench/. These are their visible limits.
import { beforeAll, expect, test } from 'vitest';
import { faults, multipart, serveBodies, typed } from './outcomes.js';

const range = (count, spell) => Array.from({ length: count }, (_, index) => spell(index));
const json = (text) => typed('application/json', text);
const TOO_MUCH = faults(': takes too much work to check; send fewer values at a time');

let post;
beforeAll(async () => {
  post = await serveBodies(
    `import { z } from 'zod';
    export const strict = z.strictObject({});
    export const rows = z.array(z.object({ a: z.number(), b: z.number().default(2), by: z.record(z.string(), z.number()).optional() }));
    type Json = string | number | boolean | null | Json[] | { [name: string]: Json };
    type Code = ${range(500, (index) => `'c${index}'`).join(' | ')};
    type Loose = { next: Loose } | Record<string, unknown>;
    type Pair = { a: Pair; b: Int } | { a?: Pair; c: Int; d: Int };
    interface Tree { n?: Int; /** @uniqueItems */ kids?: Tree[] }
    interface Wide { ${range(30, (index) => `f${index}?: Int;`).join(' ')} toString?: Int; [name: \`x\${string}\`]: Int }
    /** @uniqueItems */ type Unique<T> = T[];
    export class Large { ${range(30, (index) => `f${index}?: Int;`).join(' ')} last: Int = 1; }
    @Component export class Urls implements Converter<URL> { convert(text: string) { return new URL(text); } }`,
    {
      json: 'Json',
      codes: 'Code[]',
      mixed: '(Code | number)[]',
      loose: 'Loose',
      pair: 'Pair',
      tagged: "({ t: 'a'; n: Int } | { t: 'b' } | string)[]",
      tree: 'Tree',
      wide: 'Wide[]',
      large: 'Large[]',
      records: 'Record<string, Int>[]',
      numbers: 'Set<number>',
      bigints: 'Set<bigint>',
      unique: 'Unique<unknown>',
      links: 'Unique<URL | Int>',
      files: '{ files?: Unique<File>; bytes?: Unique<Buffer> }',
      rows: 'Validated<typeof rows>',
      strict: 'Validated<typeof strict>',
      template: '{ text: `${string}-${string}!`; file?: File }',
      adjacent: '`${number}${string}px`[]',
    },
  );
});

test('the usual type for JSON takes a full body of nested arrays', async () => {
  const deep = '['.repeat(100) + ']'.repeat(100);
  const text = `[${Array(5000).fill(deep).join()}]`;
  expect(JSON.stringify(await post('json', json(text))) === text).toBe(true);
});

test('a message lists 20 members of an enum', async () => {
  const listed = range(20, (index) => `"c${index}"`).join(', ');
  expect(await post('codes', { json: ['c499', 'x'] })).toEqual(faults(`[1]: must be one of ${listed}, 480 more`));
  expect(await post('mixed', { json: ['c499', 1, 'x'] })).toEqual(
    faults(`[2]: must be ${listed}, 480 more or a number`),
  );
  expect(await post('mixed', { json: ['c499', 1] })).toEqual(['c499', 1]);
});

test('a long path loses its middle, and a long message its end', async () => {
  const deep = `${'{"abcdefghi":'.repeat(128)}{"last":1}${'}'.repeat(128)}`;
  const [path] = (await post('json', json(deep))).faults[0].split(': ');
  expect(path).toBe(`${'abcdefghi.'.repeat(25)}…${'.abcdefghi'.repeat(25)}`);
  const { faults: found } = await post('strict', { json: { ['k'.repeat(5000)]: 1 } });
  expect(found).toEqual([expect.stringMatching(/^: .{1000}…$/)]);
});

test('the faults of nested unions are those of the closest member at each level', async () => {
  expect(await post('pair', { json: { b: 1, a: { b: 2, a: { c: 1, d: 'x' } } } })).toEqual(
    faults('a.a.d: must be an integer'),
  );
  expect(await post('tagged', { json: [{ t: 'a' }, { t: 'c' }, 1, 'x'] })).toEqual(
    faults('[0].n: is required', '[1].t: must be one of "a", "b"', '[2]: must be a string or an object'),
  );
});

test('members that overlap may go through a value a few times, but not at every level of a deep one', async () => {
  const nested = (depth) =>
    json(`${'{"next":'.repeat(depth)}{"all":[${Array(50_000).fill(1).join()}]}${'}'.repeat(depth)}`);
  expect((await post('loose', nested(3))).next.next.next.all).toHaveLength(50_000);
  expect(await post('loose', nested(100))).toEqual(TOO_MUCH);
});

test('a few bytes each do not make any number of large instances', async () => {
  expect((await post('large', { json: Array(5000).fill({ f3: 1 }) }))[4999]).toEqual({ f3: 1, last: 1 });
  expect(await post('large', { json: Array(50_000).fill({}) })).toEqual(TOO_MUCH);
});

test('a schema takes many valid items, but is spared input that is all issues', async () => {
  expect((await post('rows', { json: Array(50_000).fill({ a: 1 }) }))[49_999]).toEqual({ a: 1, b: 2 });
  expect((await post('rows', { json: Array(1000).fill({}) })).faults).toHaveLength(100);
  expect(await post('rows', { json: Array(50_000).fill({}) })).toEqual(TOO_MUCH);
  expect(await post('rows', { json: Array(100_000).fill(1) })).toEqual(TOO_MUCH);
  expect(await post('rows', { json: Array(5000).fill({ a: 1, by: { 999: 1 } }) })).toEqual(TOO_MUCH);
});

test('a set takes many numbers, unless they were chosen to collide', async () => {
  expect((await post('numbers', { json: range(100_000, (index) => index / 2) })).size).toBe(100_000);
  expect((await post('numbers', { json: Array(400_000).fill(1) })).size).toBe(1);
  expect(
    (await post('bigints', { json: range(20_000, (index) => `${2n ** 62n + (BigInt(index) << 22n)}`) })).size,
  ).toBe(20_000);
  expect(await post('bigints', { json: range(20_000, (index) => `${BigInt(index) << 64n}`) })).toEqual(TOO_MUCH);
});

test('objects with few of many fields, and with numbers for names, arrive as they were sent', async () => {
  const wide = await post('wide', { json: range(500, (index) => ({ f7: index, x1: 1, [`k${index}`]: 1 })) });
  expect(wide).toStrictEqual(range(500, (index) => ({ f7: index, x1: 1 })));
  const records = [
    { 999: 1, 20: 2, a: 3 },
    { 1073741823: 1, 999: 2 },
  ];
  expect(await post('records', { json: records })).toStrictEqual(records);
});

test('@uniqueItems compares lists within lists', async () => {
  const tree = (leaf) => range(50, () => 0).reduce((inner) => ({ kids: [{}, inner] }), { n: leaf });
  expect((await post('tree', { json: { kids: [tree(1), tree(2)] } })).kids).toHaveLength(2);
  expect(await post('tree', { json: { kids: [tree(1), tree(1)] } })).toEqual(faults('kids: must not repeat an item'));
});

test('@uniqueItems compares by content', async () => {
  const different = [
    1,
    '1',
    [1],
    ['1'],
    [1, 1],
    [11],
    [[1], 1],
    [[1, 1]],
    { a: 1 },
    { a: '1' },
    {},
    [],
    null,
    'null',
    '',
  ];
  expect(await post('unique', { json: different })).toEqual(different);
  const repeat = faults(': must not repeat an item');
  expect(await post('unique', json('[{"a":1,"b":[2]},{"b":[2.0],"a":1}]'))).toEqual(repeat);
  expect(await post('links', { json: ['https://a.example', 'https://b.example'] })).toHaveLength(2);
  expect(await post('links', { json: ['https://a.example', 'https://A.example/'] })).toEqual(repeat);
});

test('files differ by their name or their content, and bytes by their content', async () => {
  const send = async (field, ...files) =>
    post('files', await multipart(files.map(([name, text]) => [field, new File([text], name)])));
  expect((await send('files', ['a', 'x'], ['b', 'x'], ['a', 'y'])).files).toHaveLength(3);
  expect(await send('files', ['a', 'x'], ['a', 'x'])).toEqual(faults('files: must not repeat an item'));
  expect((await send('bytes', ['a', 'x'], ['a', 'y'])).bytes).toHaveLength(2);
  expect(await send('bytes', ['a', 'x'], ['b', 'x'])).toEqual(faults('bytes: must not repeat an item'));
});

test('text that a pattern has no stack for is a 400', async () => {
  expect(await post('template', await multipart([['text', 'x'.repeat(15 * 2 ** 20)]]))).toEqual(
    faults(expect.stringMatching(/^text: (is too long to be matched|must match)/)),
  );
});

test('a number that runs into the next hole of a template may still be long', async () => {
  const texts = ['1.5 px', `${'1'.repeat(50)}px`];
  expect(await post('adjacent', { json: texts })).toEqual(texts);
});
