// A point that very many conditional beans fit is settled by counting, and must behave like one that few fit.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { build } from '../support/build.js';

const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

const sourceOf = (count, rest = '') => `
  export interface Store {}
  ${times(count, (n) => `@Component @Profile('p${n}') export class S${n} implements Store {}`)}
  ${times(count, (n) => `@Component @ConditionalOnProperty('f${n}') export class F${n} { constructor(readonly store: Store) {} }`)}
  ${rest}`;

const FALLBACK = '@Component @ConditionalOnMissingBean export class Fallback implements Store {}';

test('the container grows in step with the profiles and their consumers', () => {
  const [small, large] = [12, 120].map((count) => build(sourceOf(count, FALLBACK)).read('prewire/container.js').length);
  expect(large / small).toBeLessThan(11);
});

test('under any profiles, the start gives the bean that Spring would, or names the fault', async () => {
  const project = build(
    sourceOf(
      12,
      `@Component @Primary @Profile('(p0 & p1) | best') export class Best implements Store {}
       @Component @Primary @Profile('rival') export class Rival implements Store {}
       @Component @Profile('named') export class Named implements Store {}
       @Component @Profile('p2 | p3') export class Picky { constructor(readonly named?: Store) {} }`,
    ),
    { entry: { profiles: [['p0'], ['p0', 'p1']] } },
  );
  expect(project.report).toBe('');
  const cases = fc.record({
    profiles: fc.subarray(['p0', 'p1', 'p2', 'p3', 'p11', 'best', 'rival', 'named'], { maxLength: 3 }),
    isOn: fc.boolean(),
  });
  for (const { profiles, isOn } of fc.sample(cases, { seed: 1, numRuns: 150 })) {
    const has = (name) => profiles.includes(name);
    const primary = [(has('best') || (has('p0') && has('p1'))) && 'Best', has('rival') && 'Rival'].filter(Boolean);
    const plain = profiles.filter((name) => /^p\d/.test(name)).map((name) => name.replace('p', 'S'));
    const named = has('named') ? ['Named'] : [];
    const first = (...tiers) => tiers.find(({ length }) => length > 0) ?? [];
    const points = [
      isOn && { bean: 'f5', field: 'store', fitting: first(primary, [...plain, ...named]) },
      (has('p2') || has('p3')) && { bean: 'picky', field: 'named', fitting: first(primary, named, plain) },
    ].filter(Boolean);

    const app = await project.start({ profiles, config: { f5: isOn } }).catch((error) => error);
    const faulty = points.find(({ fitting }) => fitting.length !== 1);
    if (!faulty) {
      expect(app, String(profiles)).not.toBeInstanceOf(Error);
      for (const { bean, field, fitting } of points) expect(app.get(bean)[field].constructor.name).toBe(fitting[0]);
      continue;
    }
    expect(app.message, String(profiles)).toContain(faulty.fitting.length > 0 ? 'ambiguous-bean' : 'missing-bean');
    for (const name of faulty.fitting) expect(app.message).toContain(`\n  ${name.toLowerCase()}  src/app.ts:`);
  }
});

test('the build still reports what a proved set of profiles brings about', () => {
  const stores = times(12, (n) => `@Component @Profile('p${n}') export class S${n} implements Store {}`);
  const { report, codes } = build(`
    export interface Store {}
    ${stores}
    @Component @Profile('p3') export class Twin implements Store {}
    @Component export class Shop { constructor(readonly store: Store) {} }`);
  expect(codes).toEqual(['ambiguous-bean', 'missing-bean']);
  expect(report).toMatch(/error .* 2 beans fit .*\n {2}under the profile 'p3'\n {2}s3 .*\n {2}twin /);
  expect(report).toMatch(/warning .*\n {2}with no profile active\n/);
});

test.for([
  ['?', '', ['Second']],
  ['', '?', ['First']],
])('an optional point and a required one are judged apart: %j, %j', ([first, second, faulty]) => {
  const { report } = build(`
    export interface Store {}
    ${times(12, (n) => `@Component @Profile('p${n}') export class S${n} implements Store {}`)}
    @Component export class First { constructor(store${first}: Store) {} }
    @Component export class Second { constructor(store${second}: Store) {} }`);
  expect([...report.matchAll(/missing-bean.* of (\w+)/g)].map(([, name]) => name)).toEqual(faulty);
});
