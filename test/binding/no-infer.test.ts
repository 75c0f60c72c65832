// Libraries write NoInfer to steer inference, as MikroORM does in its filters. For data it is the type that it wraps.
import { expect, test } from 'vitest';
import { build } from '../support/build.js';

test('NoInfer keeps the fields and the constraints of its argument', async () => {
  const project = build(`
    /** @minLength 2 */ type Name = string;
    interface Pet { name: Name }
    interface Filter<T, Key> { one?: NoInfer<T>; either?: NoInfer<T | Key[]> | null; both?: NoInfer<T> & { age: Int }; key?: NoInfer<Key> }
    @RestController export class Pets { @PostMapping('/') find(filter: RequestBody<Filter<Pet, Name>>) { return filter; } }`);
  expect(project.report).toBe('');
  const app = await project.start();
  const post = async (payload) => (await app.fastify.inject({ method: 'POST', url: '/', payload })).json();

  const valid = { one: { name: 'ab' }, either: ['ab'], both: { name: 'ab', age: 1 }, key: 'ab' };
  expect(await post({ ...valid, one: { name: 'ab', extra: 1 } })).toEqual(valid);
  const { errors } = await post({ one: { name: 'a' }, either: ['a'], both: { name: 'a', age: 1.5 }, key: 'a' });
  expect(errors.map(({ path }) => path)).toEqual(['one.name', 'either[0]', 'both.name', 'both.age', 'key']);
});
