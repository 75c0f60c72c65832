import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const secret = 'hunter2';
const pet = { id: 1, name: 'Rex' };
const row = { ...pet, secret };
const ormRow = { ...row, toJSON: () => row };
class Rows extends Array {
  toJSON = () => [row];
}
/** As an ORM has the key of a relation that it has not loaded. */
const objectId = { id: Buffer.from('c0ffee', 'hex'), toJSON: () => 'c0ffee' };
const user = { name: 'Rex', secret, toJSON: () => ({ name: 'Rex' }) };
const day = '2020-01-02T00:00:00.000Z';

/** A declared type, what the handler returns, and what the client gets. */
const CASES = [
  ['Pet', row, pet],
  ['Pet', ormRow, pet],
  ['Pet[]', Rows.from([row]), [pet]],
  ['[Pet]', Rows.from([row]), [pet]],
  ['Pet[] | Pet', Rows.from([row]), [pet]],
  ['Promise<readonly Pet[][]>', [[row], []], [[pet], []]],
  ['{ pet?: Pet; none: Pet | null }', { pet: row, none: null, secret }, { pet, none: null }],
  ['{ pet?: Pet }', {}, {}],
  ["Omit<Pet, 'name'>", row, { id: 1 }],
  ['Partial<Pet> & { age: number }', { ...row, age: 0 }, { ...pet, age: 0 }],
  ['object & Pet', row, pet],
  ['Page<Pet>', { items: [row], secret }, { items: [pet] }],
  ['Record<string, Pet>', { a: row }, { a: pet }],
  ['Record<`x-${string}`, number>', { 'x-a': 1, secret }, { 'x-a': 1 }],
  ['Map<string, Set<Pet>>', new Map([['a', new Set([row])]]), { a: [pet] }],
  ['[Pet, number?]', [row, 1, secret], [pet, 1]],
  ['[string, ...Pet[]]', ['a', row, row], ['a', pet, pet]],
  [
    '{ n: bigint; at: Date; b: Buffer }',
    { n: 0n, at: new Date(day), b: Buffer.from('hi') },
    { n: '0', at: day, b: 'aGk=' },
  ],
  ['{ free: unknown }', { free: { a: 1 }, secret }, { free: { a: 1 } }],
  ['Error', Object.assign(new Error('no', { cause: secret }), { secret }), { name: 'Error', message: 'no' }],
  ['Pet | null', null, null],
  ['Pet | string | null', row, pet],
  ['Pet | Buffer | null', row, pet],
  ['Pet | Pet[] | number', [row], [pet]],
  ["{ k: 'a'; a: Pet } | { k: 'b'; b: string }", { k: 'a', a: row, b: secret }, { k: 'a', a: pet }],
  ['{ id: number } | Pet', row, pet],
  ['Pet | { id: number }', row, pet],
  ['Pet | { id: string; secret: string }', row, pet],
  ['{ p: { id: number } } | { p: { name: string } }', { p: row }, { p: pet }],
  ['{ id: number }[] | { name: string }[]', [row], [pet]],
  ['(Pet | undefined)[] | string[]', [row, undefined], [pet, null]],
  ['[Pet | undefined, number] | string[]', [undefined, 1], [null, 1]],
  ['Record<string, string | undefined> | Pet', { a: 'b', c: undefined }, { a: 'b' }],
  ['Record<string, string> | Pet', row, pet],
  ['(Date | Pet | bigint)[]', [new Date(day), row, 1n], [day, pet, '1']],
  ['(Money | Pet | Date)[]', [{ toJSON: () => '1 EUR' }, ormRow, new Date(day)], ['1 EUR', pet, day]],
  ['(Wrapped | Date)[]', [ormRow, new Date(day)], [pet, day]],
  ['{ r: { l: Pet[]; a?: 1 } | { l: Pet[]; b?: 1 } } | { r: { l: string } }', { r: { l: 'x' } }, { r: { l: 'x' } }],
  ['Tree', { pet: row, kids: [{ pet: row, kids: [], secret }] }, { pet, kids: [{ pet, kids: [] }] }],
  ['Nested', [row, [[row]]], [pet, [[pet]]]],
  ['string[]', Rows.from(['a']), ['a']],
  [
    '{ a: string; b: number[]; c: bigint }',
    { a: objectId, b: [new Date(day)], c: 5 },
    { a: 'c0ffee', b: [day], c: '5' },
  ],
  ['string[] | number[]', ['a', null], ['a', null]],
  ['{ a: Pet; b: Pet[]; c: Pet[] }', { a: 7, b: ['x', row], c: 'xy' }, { a: 7, b: ['x', pet], c: 'xy' }],
  ['{ a: Pet; b: Pet | string }', { a: objectId, b: objectId }, { a: 'c0ffee', b: 'c0ffee' }],
  ['{ a: Record<string, Pet>; b: [Pet]; c: Set<Pet> }', { a: 'x', b: 'y', c: 0 }, { a: 'x', b: 'y', c: 0 }],
  ["({ k: 'a' } | { k: 'b' })[]", [7, objectId], [7, 'c0ffee']],
  ['{ a: Wrapped; b: Money; c: Buffer }', { a: 7, b: '1 EUR', c: 'aGk=' }, { a: 7, b: '1 EUR', c: 'aGk=' }],
  ['Wrapped', row, pet],
  ['Overloaded', ormRow, pet],
  ['Readonly<Map<string, Pet>>', new Map([['a', row]]), { a: pet }],
  ['DeepReadonly<{ at: Date; pets: Set<Pet> }>', { at: new Date(day), pets: new Set([row]) }, { at: day, pets: [pet] }],
  [
    'DeepPartial<Readonly<{ at: Date | null; n: Map<string, 1> }>>',
    { at: new Date(day), n: new Map([['a', 1]]) },
    { at: day, n: { a: 1 } },
  ],
  ["Pick<Set<Pet>, 'size'>", new Set([row]), { size: 1 }],
  ['Partial<User>', user, { name: 'Rex' }],
  ['Readonly<User>', user, { name: 'Rex' }],
  ['DeepReadonly<{ u: User }>', { u: user }, { u: { name: 'Rex' } }],
  ['DeepPartial<{ u: User[] }>', { u: [user] }, { u: [{ name: 'Rex' }] }],
  ['DeepReadonly<DeepPartial<User>> & { name: string }', user, { name: 'Rex' }],
  ['Partial<User> | Pet | null', { ...user, toJSON: () => ({ name: null }) }, { name: null }],
  ['Partial<User>[]', [{ name: 'a', secret: 'b', more: 1 }, 7], [{ name: 'a', secret: 'b' }, 7]],
  ['{ [K in keyof User]: boolean }', { name: true, secret: false }, { name: true, secret: false }],
  ['DeepReadonly<{ name: string; greet(): void }>', { name: 'a', greet() {} }, { name: 'a' }],
  [
    '{ a: Pet; b: number; c: string | null; d: Pet[] }',
    { a: 1n, b: 2n, c: 3n, d: 4n },
    { a: '1', b: '2', c: '3', d: '4' },
  ],
  ['{ a: number[]; b: Pet[]; c: Pet | Pet[] }', { a: [1, 2n], b: [3n], c: 4n }, { a: [1, '2'], b: ['3'], c: '4' }],
  [
    '{ a: Date; b: Wrapped; c: Record<string, number> }',
    { a: 1n, b: 2n, c: { n: 3n } },
    { a: '1', b: '2', c: { n: '3' } },
  ],
];

/** A declared type, and a result that has an object where the type has a scalar. */
const MISTYPED = [
  ['string', row],
  ['number', row],
  ['boolean | null', [row]],
  ['{ author: string }', { author: row }],
  ['{ author?: string | number }', { author: ormRow }],
  ["{ role: 'a' | 'b' }", { role: row }],
  ['{ at: Date }', { at: row }],
  ['{ /** @format date */ at: Date }', { at: row }],
  ['{ n: bigint }', { n: row }],
  ['{ b: Buffer }', { b: row }],
  ['{ price: Money }', { price: ormRow }],
  ['string[]', ['a', row]],
  ['{ tags: string[] }', { tags: row }],
  ['Set<string>', new Set([row])],
  ['[string, number]', ['a', row]],
  ['Record<string, string>', { a: row }],
  ['Map<string, number[]>', new Map([['a', [row]]])],
  ['{ a: string | string[] }', { a: row }],
  ["{ k: 'a'; a: string } | { k: 'b' }", { k: 'a', a: row }],
  ['{ a: string; b: 1 } | { a: string; c: 1 }', { a: row, b: 1 }],
];

const log = [];
let call;
let results;
beforeAll(async () => {
  const types = [
    ...CASES.map(([type]) => type),
    'Chain',
    'Bag',
    'Zoo',
    'Pet | { error: string }',
    ...MISTYPED.map(([type]) => type),
  ];
  const project = build(`
    interface Pet { id: number; name: string }
    interface Page<T> { items: T[] }
    interface Tree { pet: Pet; kids: Tree[] }
    type Nested = Pet | Nested[];
    class User { name = ''; secret = ''; toJSON() { return { name: this.name }; } }
    interface Money { toJSON(): string }
    interface Wrapped { toJSON(): Pet }
    interface Overloaded { toJSON(options: { bare: true }): { id: number }; toJSON<T>(): T; toJSON(options?: object): Pet }
    type DeepReadonly<T> = { readonly [K in keyof T]: DeepReadonly<T[K]> };
    type DeepPartial<T> = T extends object ? { [K in keyof T]?: DeepPartial<T[K]> } : T;
    type Chain = { next?: Chain | string; a: number } | { next?: Chain | number; b: number };
    type Bag = Record<string, Bag[]> | { next: Bag[] };
    type Zoo = number | Zoo[] | { kind: 'cat'; lives: number; friend?: Zoo } | { kind: 'dog'; pack: Record<string, Zoo> }
      | { left: Zoo; label: string } | { right: [Zoo, Pet]; label: string };
    const row = { id: 1, name: 'Rex', secret: 'hunter2' };
    const pet: Pet = row;
    class Account {
      #pin = 1; private hash = 'x'; protected salt = 'y'; static kind = 'z';
      constructor(readonly name: string) {}
      get upper() { return this.name.toUpperCase(); }
      set password(text: string) { this.hash = text; }
      check = () => this.#pin;
      greet() {}
    }
    class Found extends ResponseEntity<Pet> {}
    class Listed<T> extends ResponseEntity<T[]> {}
    @RestController
    export class Results {
      value: any;
      ${types.map((type, index) => `@GetMapping('/${index}') case${index}(): ${type} { return this.value; }`).join('\n')}
      @GetMapping({ path: '/json-text', produces: 'application/json' }) text(): string { return this.value; }
      @GetMapping('/events') async *events(): AsyncGenerator<{ author: string }> { yield { author: 'ann' }; yield this.value; }
      @PatchMapping('/mapped') mapped({ at, tags }: RequestBody<DeepPartial<{ at: Date; tags: Readonly<Set<string>> }>>) {
        return [at instanceof Date, tags instanceof Set];
      }
      @GetMapping('/inferred') async inferred() { return { pet, list: [pet].map((one) => ({ one })) }; }
      @GetMapping('/class') account() { return new Account('ann'); }
      @GetMapping('/either') either(): ResponseEntity<string> | ResponseEntity<Pet> { return ResponseEntity.ok(pet); }
      @GetMapping('/subclass') subclass() { return new Found(pet); }
      @GetMapping('/generic-subclass') generic() { return new Listed([pet]); }
    }`);
  call = await serve(project, { logger: { level: 'error', stream: { write: (line) => log.push(JSON.parse(line)) } } });
  results = call.app.get('results');
});

const [CHAIN, BAG, ZOO, PET_OR_ERROR] = [0, 1, 2, 3].map((place) => CASES.length + place);

function answerFor(index, value) {
  results.value = value;
  return call(`GET /${index}`);
}

test.for(CASES.map(([type], index) => [type, index]))('cuts a result to %s', async ([, index]) => {
  const [, value, expected] = CASES[index];
  expect((await answerFor(index, value)).json).toEqual(expected);
});

test.for([
  ['inferred', { pet, list: [{ one: pet }] }],
  ['class', { name: 'ann', upper: 'ANN' }],
  ['either', pet],
  ['subclass', pet],
  ['generic-subclass', [pet]],
])('cuts the result of /%s', async ([path, expected]) => {
  expect((await call(`GET /${path}`)).json).toEqual(expected);
});

test.for(MISTYPED.map(([type], index) => [type, index]))(
  'an object for a scalar of %s is a logged 500',
  async ([, index]) => {
    log.length = 0;
    expect((await answerFor(PET_OR_ERROR + 1 + index, MISTYPED[index][1])).status).toBe(500);
    expect(log.at(-1).err.message).toContain('cannot be told which fields may be sent');
    expect(JSON.stringify(log)).not.toContain(secret);
  },
);

test('an object for a string is not sent under a JSON type either', async () => {
  expect((await answerFor('json-text', row)).status).toBe(500);
  expect((await answerFor('json-text', objectId)).text).toBe('c0ffee');
});

test('an object for a scalar ends a stream of events, and the log names the field', async () => {
  const text = await answerFor('events', { author: row }).then(({ text }) => text, String);
  expect(text).not.toContain(secret);
  expect(log.at(-1).err.message).toContain("The field 'author' of a result is declared a scalar");
});

test('a mapped Date or Set in a body is still one', async () => {
  expect((await call('PATCH /mapped', { json: { at: day, tags: ['a'] } })).json).toEqual([true, true]);
  expect((await call('PATCH /mapped', { json: { at: {} } })).status).toBe(400);
});

test('a value that fits no member is a logged 500', async () => {
  const answer = await answerFor(PET_OR_ERROR, { id: 'one', secret });
  expect(answer.json).toEqual({ type: 'about:blank', title: 'Internal Server Error', status: 500 });
  expect(log.at(-1).err.message).toContain('fits no member of the union Pet | { error: string; }');
  expect(JSON.stringify(log)).not.toContain(secret);
});

test.for([
  ['both members fit', CHAIN, (next) => ({ next, a: 1, b: 2 }), { a: 1 }],
  ['the last member fits', CHAIN, (next) => ({ next, b: 2 }), { b: 1 }],
  ['a record overlaps an object', BAG, (next) => ({ next: [next] }), {}],
])('reads each level of a recursive union a fixed number of times when %s', async ([, index, wrap, leaf]) => {
  const DEPTH = 16;
  let reads = 0;
  const counted = (object) =>
    new Proxy(object, { get: (target, key) => ((reads += Number(key === 'next')), target[key]) });
  const nest = (through) => Array.from({ length: DEPTH }).reduce((inner) => through(wrap(inner)), leaf);
  expect((await answerFor(index, nest(counted))).json).toEqual(nest((object) => object));
  expect(reads).toBeLessThan(DEPTH * 12);
});

test('sees a change to a value that it has sent before', async () => {
  const value = { a: 1 };
  await answerFor(CHAIN, value);
  expect((await answerFor(CHAIN, Object.assign(value, { a: 'x', b: 2 }))).json).toEqual({ b: 2 });
});

test('a circular value is a 500, and the next result is unharmed', async () => {
  const value = { a: 1 };
  expect((await answerFor(CHAIN, Object.assign(value, { next: value }))).status).toBe(500);
  expect((await answerFor(CHAIN, Object.assign(value, { next: 'end' }))).json).toEqual({ a: 1, next: 'end' });
});

test('any value of a type comes out whole, and without what was added to it', async () => {
  const plain = { noNullPrototype: true };
  const { zoo } = fc.letrec((tie) => {
    const pair = fc.tuple(tie('zoo'), fc.record({ id: fc.nat(), name: fc.string() }));
    return {
      zoo: fc.oneof(
        { maxDepth: 4 },
        fc.integer(),
        fc.array(tie('zoo'), { maxLength: 3 }),
        fc.record(
          { kind: fc.constant('cat'), lives: fc.nat(), friend: tie('zoo') },
          { requiredKeys: ['kind', 'lives'] },
        ),
        fc.record({ kind: fc.constant('dog'), pack: fc.dictionary(fc.constantFrom('x', 'y'), tie('zoo'), plain) }),
        fc.record({ left: tie('zoo'), label: fc.string() }),
        fc.record({ right: pair, label: fc.string() }),
        fc.record({ left: tie('zoo'), right: pair, label: fc.string() }),
      ),
    };
  });
  const padded = (value, key) => {
    if (typeof value !== 'object') return value;
    if (Array.isArray(value)) return value.map((item) => padded(item));
    const fields = Object.fromEntries(Object.entries(value).map(([name, item]) => [name, padded(item, name)]));
    // `lives` and `pack` are declared, but only by members that the others do not fit.
    return key === 'pack' ? fields : { secret, lives: 9, pack: {}, ...fields };
  };
  const property = fc.asyncProperty(zoo, async (value) => {
    expect((await answerFor(ZOO, padded(value))).json).toEqual(value);
  });
  await fc.assert(property, { seed: 4, numRuns: 150 });
});
