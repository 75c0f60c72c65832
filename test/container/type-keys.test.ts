import { expect, test } from 'vitest';
import { build, load } from '../support/build.js';

const ts = load('typescript');
const { compile } = load('../../dist/transformer/compile.js');

/** Each is the argument of a `Slot`, and no two are the same type. */
const ARGUMENTS = [
  ...['string', 'number', 'boolean', 'true', 'null', "'1'", '1', '1n', "'a' | 'b'", '`a${number}`', '`b${number}`'],
  ...['Uppercase<string>', 'Lowercase<string>', 'Date', 'Date[]', '[Date]', 'Merged', 'Colour.Red', 'Tone.Red'],
  ...[
    'Pet',
    'typeof Pet',
    'OtherPet',
    'OddPet',
    'Shop.Pet',
    'typeof first',
    'typeof second',
    'typeof KEY',
    'typeof OTHER_KEY',
  ],
  ...['{ [KEY]: string }', '{ [OTHER_KEY]: string }', '{ [Symbol.iterator]: string }', 'ReturnType<typeof inBlock>'],
  ...['ReturnType<typeof inOtherBlock>', 'ReturnType<typeof boxed<Pet>>', 'ReturnType<typeof boxed<OtherPet>>'],
];

const SOURCES = {
  'merged-a.ts': 'export {}; declare global { interface Merged { a: string } }',
  'merged-b.ts': 'export {}; declare global { interface Merged { b: string } }',
  'other.ts': "export class Pet {} export const KEY = Symbol('key');",
  'odd,(1).ts': 'export class Pet {}',
  'types.ts': `
    import { KEY as OTHER_KEY, Pet as OtherPet } from './other.js';
    import type { Pet as OddPet } from './odd,(1).js';
    export interface Slot<T> { held?: T }
    export class Pet {}
    export namespace Shop { export class Pet {} }
    export enum Colour { Red }
    export enum Tone { Red }
    export const KEY = Symbol('key');
    export const first = { size: 1 }, second = { size: 1 };
    export const [inBlock, inOtherBlock] = [() => { class Pet {} return new Pet(); }, () => { class Pet {} return new Pet(); }] as const;
    export const boxed = <T>(value: T) => ({ value });
    ${ARGUMENTS.map((type, index) => `@Component export class Slot${index} implements Slot<${type}> { held?: ${type} }`).join('\n')}
    @Component export class User {
      constructor(${ARGUMENTS.map((type, index) => `readonly slot${index}: Slot<${type}>`).join(', ')}) {}
    }
    @Configuration export class Boxes {
      @Bean ofPet() { return boxed(new Pet()); }
      @Bean ofOther() { return boxed(new OtherPet()); }
    }
    @Component export class BoxUser { constructor(readonly box: ReturnType<typeof boxed<OtherPet>>) {} }`,
};

/** Every key in the model, by bean. */
const keysOf = ({ model }) =>
  Object.fromEntries(
    model.components
      .filter(({ label }) => !label.startsWith('Unrelated'))
      .map(({ label, id, types, constructors }) => [
        label,
        { id, types, wanted: constructors.flatMap(({ parameters }) => parameters.map(({ type }) => type.parts)) },
      ]),
  );

const project = build(SOURCES);
const keys = keysOf(project.compile());

test('different declarations have different keys, so each parameter gets its own bean', async () => {
  expect(project.report).toBe('');
  const app = await project.start();
  const user = app.get('user');
  expect(ARGUMENTS.map((_, index) => user[`slot${index}`].constructor.name)).toEqual(
    ARGUMENTS.map((_, index) => `Slot${index}`),
  );
  expect(app.get('boxUser').box).toBe(app.get('ofOther'));
  expect(new Set(Object.values(keys).map(({ id }) => id)).size).toBe(Object.keys(keys).length);
});

test('a key has no absolute path in it', () => {
  expect(keys.User.id).toBe('User#(src/types.ts:User)');
  expect(JSON.stringify(keys)).toContain('Date#(@lib.');
  expect(JSON.stringify(keys)).not.toMatch(/node_modules|\(\/|\.\.\//);
});

test('keys stay the same in another folder, with unrelated classes read first', () => {
  const unrelated = (name) =>
    `@Component export class ${name} implements Iterable<'b' | 1n> { *[Symbol.iterator]() {} }`;
  const other = build({
    ...SOURCES,
    'a.ts': unrelated('UnrelatedFile'),
    'types.ts': unrelated('UnrelatedClass') + SOURCES['types.ts'],
  });
  expect(other.report).toBe('');
  expect(keysOf(other.compile())).toEqual(keys);
});

test.for([1, 2, 3])('keys stay the same with the files shuffled by seed %i', (seed) => {
  const config = {
    compilerOptions: { strict: true, module: 'nodenext', lib: ['es2023', 'esnext.disposable'], types: [] },
  };
  const { folder } = project;
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    { ...config, include: ['src'] },
    ts.sys,
    folder,
    {},
    `${folder}/tsconfig.json`,
  );
  let state = seed;
  const random = () => (state = (state * 48271) % 2147483647) % 1000;
  const shuffled = fileNames
    .map((name) => [random(), name])
    .sort(([a], [b]) => a - b)
    .map(([, name]) => name);
  expect(shuffled).not.toEqual(fileNames);
  const program = ts.createProgram(shuffled, options);
  // The checker numbers types and symbols as it first meets them.
  for (const name of shuffled) program.getSemanticDiagnostics(program.getSourceFile(name));
  expect(keysOf(compile(program, { ts, entry: {} }))).toEqual(keys);
});
