// A constraint in a comment is either enforced or warned of.
import { beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';

const DECLARATIONS = `
  /** @minLength 2 */ type Name = string;
  interface Box<T> { v: T }
  interface Pet { /** @minLength 2 */ name: string; legs: number }
  interface Plain { note: string; legs: number }
  interface Owner { pet: Pet; note: string; pets: Pet[] }
  interface Finder { find(name: Name): Name; describe(): string }
  /** @minLength 2 */ type Id = \`id-\${string}\`;
  declare const pet: Pet;

  type Values<T> = T[keyof T];
  type Entries<T> = { [K in keyof T]: T[K][] }[keyof T];
  type Get<T, P> = P extends \`\${infer Head}.\${infer Rest}\` ? Get<T[Head & keyof T], Rest> : T[P & keyof T];
  type Tail<T> = T extends [unknown, ...infer Rest] ? Rest : never;
  type Last<T> = T extends [...unknown[], infer U] ? U : never;
  type Suffix<T> = T extends \`id-\${infer U}\` ? U : never;
  type Found<T> = T extends { find(name: never): infer U } ? U : never;
  type Sought<T> = T extends { find(name: infer U): unknown } ? U : never;
  type Described<T> = T extends { describe(): infer U } ? U : never;
  type IfOptional<T> = T extends { name?: infer _ } ? Name : number;
  type IfPromise<T> = T extends Promise<unknown> ? Name : string;
  type IfCallback<T> = T extends (...values: never[]) => infer _ ? Name : string;`;

const LOST = [
  'Values<Pet>',
  'Values<Pet>[]',
  'Values<Box<Name>>',
  'Values<Record<string, Name>>',
  'Values<{ list: Name[] }>',
  'Values<{ box: Box<Name> }>',
  "Values<{ pet: Pet }>['name']",
  'NonNullable<Values<Pet>>',
  'Exclude<Values<Pet>, number>',
  'Values<Partial<Pet>>',
  'Entries<Pet>',
  "Get<Owner, 'pet.name'>",
  'Tail<[number, Name]>',
  'Tail<[number, Name]>[0]',
  'Last<[number, boolean, Name]>',
  'Suffix<Id>',
  'Found<Finder>',
  'Sought<Finder>',
  'IfOptional<Pet>',
  'IfPromise<Promise<1>>',
  'IfCallback<() => void>',
  'typeof pet.name',
];

const NOTHING_LOST = [
  'Pet[keyof Pet]',
  'Values<Plain>',
  'Values<{ pet: Pet }>',
  'Values<{ name: Name; any: string }>',
  'Values<{ name: string & MinLength<2> }>',
  'Extract<Values<Pet>, number>',
  '/** @minLength 2 */ Values<Pet>',
  "Get<Owner, 'note'>",
  "Get<Owner, 'pet'>",
  "Get<Owner, 'pet.legs'>",
  'Tail<[Name, string]>',
  'Last<[Name, string]>',
  'Described<Finder>',
  'IfPromise<Date>',
  'IfCallback<Date>',
  'Partial<Pet>',
  "Omit<Pet, 'legs'>",
  'Readonly<Record<string, string> & { name: Name }>',
  "ReturnType<Finder['find']>",
  "Parameters<Finder['find']>",
  'typeof pet.legs',
];

describe('computed types', () => {
  const all = [...LOST, ...NOTHING_LOST];
  let project;
  const warningsFor = (type) =>
    project.report.split('\n').filter((line) => line.includes(`'case${all.indexOf(type)}'`));
  beforeAll(() => {
    project = build(`${DECLARATIONS}
      interface All { ${all.map((type, index) => `case${index}: ${type};`).join('\n')} }
      @RestController export class Api {
        @PostMapping('/') take(all: RequestBody<All>): void {}
        @GetMapping('/') give(): Values<Pet> { return 1; }
      }`);
  });

  test('only input is warned of', () => expect(project.codes).toEqual(LOST.map(() => 'lost-constraint')));

  test.for(LOST)('%s loses a constraint', (type) => {
    expect(warningsFor(type)).toEqual([expect.stringContaining('is not validated against @minLength 2')]);
    const { All } = JSON.parse(project.read('prewire/openapi.json')).components.schemas;
    expect(JSON.stringify(All.properties[`case${all.indexOf(type)}`])).not.toContain('minLength');
  });

  test.for(NOTHING_LOST)('%s loses none', (type) => expect(warningsFor(type)).toEqual([]));
});

test("other validators' constraints are warned of, and other tags are not", () => {
  const UNKNOWN =
    `NotBlank notBlank NotNull Size(min=1) Past Positive DecimalMin("1") URL Range IsEmail() isInt ArrayMinSize(1)
    Matches writeOnly readOnly additionalProperties propertyNames nullable`.split(/\s+/);
  const OTHERS = `deprecated see remarks readonly internal default example since todo type enum const title owner future
    size required beta public throws`.split(/\s+/);
  const fields = [...UNKNOWN, ...OTHERS].map((tag, index) => `/** @${tag} */ field${index}: string;`);
  const { report, codes } = build(`
    /**
     * @example
     * \`\`\`ts
     * @IsString() name: string;
     * \`\`\`
     */
    interface All { ${fields.join('\n')}
      /** @nullable */ maybe: string | null }
    @RestController export class Api { @PostMapping('/') take(all: RequestBody<All>): All { return all; } }`);
  expect(codes).toEqual(UNKNOWN.map(() => 'unknown-constraint'));
  expect(report.match(/(?<=\] @)\w+/g)).toEqual(UNKNOWN.map((tag) => /\w+/.exec(tag)[0]));
});
