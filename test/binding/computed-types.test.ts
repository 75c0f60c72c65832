// Constraints follow a type through conditions, `infer`, look-ups and `typeof`.
import { beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { faults, serveBodies } from './outcomes.js';

const DECLARATIONS = `
  /** @minLength 2 */ type Name = string;
  /** @format email */ type Email = string;
  interface Box<T> { v: T }
  interface Person { /** @maxLength 3 */ name: Name; mail: Email; age: Int }
  type Event = { kind: 'named'; payload: Name } | { kind: 'mailed'; payload: Email } | { kind: 'noted'; payload: string };

  type Item<T> = T extends readonly (infer U)[] ? U : never;
  type Member<T> = T extends Set<infer U> ? U : T;
  type Leaf<T> = T extends (infer U)[] ? Leaf<U> : T;
  type First<T> = T extends [infer U, ...unknown[]] ? U : never;
  type Unboxed<T> = T extends Box<infer U> ? U : never;
  type NameOf<T> = T extends { name: infer U } ? U : string;
  type TextOf<T> = T extends { name: infer U extends number } ? U : string;
  type Listed<T> = T extends { v: infer U } ? U[] : never;
  type Rewrapped<T> = T extends { v: infer U } ? { w: U } : never;
  type Resolved<T> = T extends Promise<infer U> ? U : never;
  type Payload<K, E = Event> = E extends { kind: K; payload: infer P } ? P : never;
  type Field<K> = K extends 'mail' ? Email : K extends 'name' ? Name : string;
  type Whole<T> = [T] extends ['mail'] ? Email : Name;
  type Endless<T> = T extends { next: infer U } ? Endless<U> | Endless<U[]> : T;
  type Keys<T> = { [K in keyof T]: T[K] extends Function ? never : K }[keyof T];
  type Data<T> = { [K in Keys<T>]: T[K] };
  type Contents<T> = { [K in Keys<T>]: T[K] extends Box<infer U> ? U : T[K] };
  type Twice<T> = T extends unknown ? Pick<T, keyof T> & Omit<T, keyof T> : never;
  interface Link { next: Name }

  declare const owner: Name;
  declare const people: Person[];
  declare function rename(id: Int, /** @maxLength 3 */ name: Name, mail?: Email): Promise<Email>;
  declare class People { constructor(name: Name); find(mail: Email): Name; count: () => Int }`;

const SHORT = 'must have at least 2 characters';
const NAME = ['ab', ['a', `v: ${SHORT}`]];
const SHORT_NAME = [...NAME, ['abcd', 'v: must have at most 3 characters']];
const EMAIL = ['a@b.example', ['ab', 'v: must be a valid email address']];
const INT = [1, [1.5, 'v: must be an integer']];
const ANY_TEXT = ['a'];

/** For each type, a value that it takes, and then those that it refuses, with the fault. */
const CASES = {
  'Item<Name[]>': NAME,
  'Item<ReadonlyArray<Int>>': INT,
  'Item<string[]>': ANY_TEXT,
  'Member<Set<Email>>': EMAIL,
  'Member<Email>': EMAIL,
  'Leaf<Name[][]>': NAME,
  'First<[Email, Name]>': EMAIL,
  'Unboxed<Box<Name>>': NAME,
  'Unboxed<{ v: Email }>': EMAIL,
  'NameOf<Person>': SHORT_NAME,
  'NameOf<Box<Name>>': ANY_TEXT,
  'TextOf<Person>': ANY_TEXT,
  'Listed<Box<Name>>': [['ab'], [['a'], `v[0]: ${SHORT}`]],
  'Rewrapped<{ v: Name }>': [{ w: 'ab' }, [{ w: 'a' }, `v.w: ${SHORT}`]],
  'Rewrapped<{ v: string }>': [{ w: 'a' }],
  'Resolved<Promise<Name>>': NAME,
  "Payload<'named'>": NAME,
  "Payload<'mailed'>": EMAIL,
  "Payload<'noted'>": ANY_TEXT,
  "Payload<'named' | 'mailed'>": ['ab', ['a', expect.stringMatching(/^v: must/)]],
  "Field<'mail'>": EMAIL,
  "Field<'name'>": NAME,
  "Field<'other'>": ANY_TEXT,
  "Field<'mail' | 'other'>": ANY_TEXT,
  "Whole<'mail'>": EMAIL,
  "Whole<'mail' | 'other'>": NAME,
  'Extract<Endless<Link>, string>': NAME,
  "ReturnType<People['find']>": NAME,
  "ReturnType<People['count']>": INT,
  'Awaited<ReturnType<typeof rename>>': EMAIL,
  'Parameters<typeof rename>[0]': INT,
  'Parameters<typeof rename>[1]': SHORT_NAME,
  'NonNullable<Parameters<typeof rename>[2]>': EMAIL,
  "Parameters<People['find']>": [['a@b.example'], [['ab'], 'v[0]: must be a valid email address']],
  'ConstructorParameters<typeof People>[0]': NAME,
  '[Email, Name][1]': NAME,
  "Person['name' | 'age']": ['ab', ['a', `v: ${SHORT}`], [1.5, 'v: must be an integer or a string']],
  'NonNullable<Name | undefined>': [...NAME, [undefined, 'v: is required']],
  'Exclude<Name | undefined, undefined>': [...NAME, [undefined, 'v: is required']],
  'Data<Person>': [
    { name: 'ab', mail: EMAIL[0], age: 1 },
    [{ name: 'abcd', mail: EMAIL[0], age: 1 }, 'v.name: must have at most 3 characters'],
  ],
  'Contents<{ w: Box<Name> }>': [{ w: 'ab' }, [{ w: 'a' }, `v.w: ${SHORT}`]],
  'Contents<{ w: Box<string> }>': [{ w: 'a' }],
  "Contents<Person>['mail']": EMAIL,
  'typeof owner': NAME,
  "(typeof people)[number]['mail']": EMAIL,
};
const pathOf = (type) => `case${Object.keys(CASES).indexOf(type)}`;

describe.for([true, false])('with strictNullChecks %s', (strict) => {
  let post;
  beforeAll(async () => {
    const types = Object.fromEntries(Object.keys(CASES).map((type) => [pathOf(type), `{ v: ${type} }`]));
    post = await serveBodies(DECLARATIONS, types, { compilerOptions: { strict } });
  });

  test.for(Object.entries(CASES))('%s', async ([type, [good, ...bad]]) => {
    expect(await post(pathOf(type), { json: { v: good } })).toEqual({ v: good });
    for (const [v, fault] of bad) expect(await post(pathOf(type), { json: { v } })).toEqual(faults(fault));
  });
});

test('a type that is reached by two ways is one alternative', async () => {
  const { project } = await serveBodies(DECLARATIONS, { twice: 'Twice<Box<Name[]>>' });
  expect(project.read('prewire/openapi.json')).toContain('minLength');
  expect(project.read('prewire/openapi.json')).not.toContain('anyOf');
});

describe('a condition is decided as the checker decides it, or left open', () => {
  const CHECKED = `
    string; 'a'; 'a' | 1; Int; boolean; null; any; unknown; never; Date; Colour; Colour.Red; keyof Person; Brand;
    string[]; readonly string[]; Name[][]; Set<string>; ReadonlySet<Int>; Map<string, Int>; []; [string]; [string, Int?];
    [string, ...Int[]]; readonly [string, Int]; Box<string>; Box<Int>; Box<Box<'a'>>; Person; Partial<Box<string>>;
    Record<string, string>; Box<string> & Person; Event; { v?: string }; { v: string | Int }; {}; Promise<string>;
    () => string; Sink<string>; Sink<'a'>; Hidden; Boxed<'a'>; Listed<Box<string>>`;
  const PATTERNS = `
    string; 'a'; number | null; true; object; {}; unknown; Colour; Date; unknown[]; readonly unknown[]; Box<string>;
    (infer U)[]; readonly (infer U)[]; Set<infer U>; ReadonlySet<infer U>; Map<infer K, infer V>; [infer U];
    [infer U, ...infer R]; readonly [infer U, (infer V)?]; Box<infer U>; Box<infer U extends string>; Box<Box<infer U>>;
    { v: infer U }; { v?: infer U }; { length: infer U }; { kind: 'named'; payload: infer U }; Promise<infer U>;
    Box<infer U> & { age: number }; (infer U)[] | Box<infer U>; Record<string, infer U>; Box<X>; Sink<X>; X[]; X; () => infer U`;
  const [checked, patterns] = [CHECKED, PATTERNS].map((list) => list.trim().split(/;\s+(?!payload)/));
  const name = (kind, row, column) => `${kind}_${row}_${column}`;

  test.for([true, false])('with strictNullChecks %s', (strict) => {
    const conditions = patterns.map(
      (pattern, at) => `type If${at}<T, A, B, X = 'a'> = T extends (${pattern}) ? A : B;
        type Ruled${at}<T, X = 'a'> = T extends (${pattern}) ? Yes : No;`,
    );
    const fields = checked.flatMap((type, row) =>
      patterns.map(
        (_, at) => `${name('truth', row, at)}?: If${at}<${type}, 'yes', 'no'>;
          ${name('ruled', row, at)}?: Ruled${at}<${type}>;`,
      ),
    );
    const project = build(
      `${DECLARATIONS}
      enum Colour { Red = 'red', Blue = 'blue' }
      type Brand = string & { readonly brand: 'a' };
      interface Sink<T> { take: (value: T) => void }
      type Boxed<T> = { v: T };
      declare class Hidden { private v: string }
      /** @minLength 1 */ type Yes = string;
      /** @maxLength 9 */ type No = string;
      ${conditions.join('\n')}
      interface All { ${fields.join('\n')} }
      @RestController export class Api { @PostMapping('/') take(all: RequestBody<All>): void { void all; } }`,
      { compilerOptions: { strict } },
    );
    expect(new Set(project.codes)).toEqual(new Set(['lost-constraint']));
    const { properties } = JSON.parse(project.read('prewire/openapi.json')).components.schemas.All;
    const branchesIn = (schema, yes, no) => [yes, no].map((mark) => JSON.stringify(schema ?? {}).includes(mark)).join();

    const outcomes = checked.flatMap((type, row) =>
      patterns.map((pattern, at) => ({
        condition: `${type} extends ${pattern}`,
        truth: branchesIn(properties[name('truth', row, at)], '"yes"', '"no"'),
        ruled: branchesIn(properties[name('ruled', row, at)], 'minLength', 'maxLength'),
        isWarnedOf: project.report.includes(`'${name('ruled', row, at)}'`),
      })),
    );
    const decided = outcomes.filter(({ ruled }) => ruled !== 'false,false');
    expect(decided.filter(({ truth, ruled }) => truth !== ruled).map(({ condition }) => condition)).toEqual([]);
    // One that is left open loses the constraint of its branch, and only then is there a warning.
    const isLost = ({ truth, ruled }) => truth !== ruled;
    expect(outcomes.filter((one) => one.isWarnedOf !== isLost(one)).map(({ condition }) => condition)).toEqual([]);
    expect(project.report).not.toContain("'truth_");
    expect(decided.length / outcomes.length).toBeGreaterThan(0.75);
  });
});
