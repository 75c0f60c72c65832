// Wide unions are paired with what is written for them through an index, which must find what a search would.
import { beforeAll, expect, test } from 'vitest';
import { faults, serveBodies } from './outcomes.js';

const times = (length, text) => Array.from({ length }, (_, index) => text(index));

let post;
beforeAll(async () => {
  post = await serveBodies(
    `/** @format email */ type Email = string;
    /** @minLength 2 */ type Name = string;
    type Code = ${times(2000, (index) => `'c${index}'`).join(' | ')};
    interface Coded { v: Code }
    interface Narrowed extends Coded { v: Exclude<Code, 'c0'> }
    type Either<T> = { a: T } | { b: number };`,
    {
      literals: '{ v: Code | 7 }',
      folded: '{ v: Code | Email }',
      both: '{ v: Code } & { v: Code | 7 }',
      narrowed: 'Narrowed',
      combined: ['Either<Name>', ...times(5, (index) => `({ a${index}: Name } | { b${index}?: number })`)].join(' & '),
    },
  );
});

test.for(['literals', 'folded', 'both', 'narrowed'])('%s', async (path) => {
  expect(await post(path, { json: { v: 'c1999' } })).toEqual({ v: 'c1999' });
  expect(await post(path, { json: { v: 'c2000' } })).toEqual(faults(expect.stringMatching(/^v: must/)));
});

test('a string among literals keeps its constraints', async () => {
  expect(await post('folded', { json: { v: 'a@b.example' } })).toEqual({ v: 'a@b.example' });
});

test('each combination of an intersection keeps its constraints', async () => {
  expect(await post('combined', { json: { a: 'ab', a3: 'ab', c: 1 } })).toEqual({ a: 'ab', a3: 'ab' });
  expect(await post('combined', { json: { a: 'a' } })).toHaveProperty('faults');
});
