// Each fix is applied to the project that it is for, and the result is built again.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { build } from '../support/build.js';

const sourcesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((path) => path.endsWith('.ts'))
      .map((path) => [path, readFileSync(join(folder, path), 'utf8')]),
  );

/** The sources as they were built, with `edits` applied. */
function applied({ folder }, edits) {
  const sources = sourcesIn(join(folder, 'src'));
  for (const { file, span, newText } of edits.toReversed()) {
    const path = relative(join(folder, 'src'), file);
    sources[path] = sources[path].slice(0, span.start) + newText + sources[path].slice(span.end);
  }
  return sources;
}

/** The first line of each diagnostic, TypeScript's too, without its position. */
const headlinesOf = ({ report }) => [...report.matchAll(/(?:error|warning) TS\d+: (.*)/g)].map(([, text]) => text);

test.for(['ambiguous-bean', 'colon-variable', 'invalid-constraint', 'missing-bean', 'unbound-parameter'])(
  'each fix of the sample %s removes its diagnostic, and adds none',
  (name) => {
    const project = build(sourcesIn(join(import.meta.dirname, name)));
    const fixable = project.compile().diagnostics.filter(({ fixes }) => fixes.length > 0);
    expect(fixable.length).toBeGreaterThan(0);
    for (const { message, fixes } of fixable) {
      const rest = headlinesOf(project);
      rest.splice(rest.indexOf(message.split('\n')[0]), 1);
      for (const { title, edits } of fixes) {
        const after = headlinesOf(build(applied(project, edits)));
        // One fix may correct several diagnostics, as when two parameters need the same class.
        const left = [...rest];
        const added = after.filter((text) => !left.includes(text) || !left.splice(left.indexOf(text), 1));
        expect(added, title).toEqual([]);
      }
    }
  },
);

const USER = `import { Component } from 'prewire';
import type { Clock } from './clock.js';
@Component export class User { constructor(readonly clock: Clock) {} }`;
const CLOCK = 'export interface Clock { now(): number }';
const withClass = (text) => ({ 'app.ts': USER, 'clock.ts': CLOCK, 'time/system.ts': text });
const controller = (member, path = '') =>
  `import { GetMapping, RestController, type PathVariable } from 'prewire';\n@RestController${path} export class Pets { ${member} }`;

/** The sources, and for each fix its title and the whole text of the one file that it changes. */
const CASES = {
  'a class without imports, with a header, a comment and no export': [
    {
      'app.ts': `// Header.\n\n/** Doc. */\nclass Clock {}\n@P.Component export class User { constructor(readonly clock: Clock) {} }\nimport * as P from 'prewire';`,
    },
    {
      'Mark Clock @Component': `// Header.\n\nimport { Component } from 'prewire';\n/** Doc. */\n@Component\nexport class Clock {}\n@P.Component export class User { constructor(readonly clock: Clock) {} }\nimport * as P from 'prewire';`,
    },
  ],
  "a file that has its own 'Component', and Windows line ends": [
    withClass(
      `import type { Clock } from '../clock.js';\r\nimport type { Int } from 'prewire';\r\nconst Component = 1;\r\nexport class System implements Clock { now(): Int { return Component; } }`,
    ),
    {
      'Mark System @Component': `import { Component as Component2 } from 'prewire';\r\nimport type { Clock } from '../clock.js';\r\nimport type { Int } from 'prewire';\r\nconst Component = 1;\r\n@Component2\r\nexport class System implements Clock { now(): Int { return Component; } }`,
    },
  ],
  'a bean of the right shape in another folder': [
    withClass(
      `import { Service } from 'prewire';\n@Service export class System extends Object { now() { return 1; } }`,
    ),
    {
      "Add 'implements Clock' to System": `import type { Clock } from '../clock.js';\nimport { Service } from 'prewire';\n@Service export class System extends Object implements Clock { now() { return 1; } }`,
    },
  ],
  'a class of the right shape that is no bean': [
    withClass(`export class System { now() { return 1; } }`),
    {
      "Mark System @Component, and add 'implements Clock'": `import { Component } from 'prewire';\nimport type { Clock } from '../clock.js';\n@Component\nexport class System implements Clock { now() { return 1; } }`,
    },
  ],
  'a generic type behind a Provider, declared beside its user': [
    {
      'app.ts': `export class Pet { name = ''; }\nexport interface Repo<T> { find(): T }\n@Component export class User { constructor(readonly pets: Provider<Repo<Pet>>) {} }`,
      'pets.ts': `import { Component } from 'prewire';\nimport { Pet } from './app.js';\n@Component export class Pets implements Object { find() { return new Pet(); } }`,
    },
    {
      "Add 'implements Repo<Pet>' to Pets": `import { Component } from 'prewire';\nimport { Pet, type Repo } from './app.js';\n@Component export class Pets implements Object, Repo<Pet> { find() { return new Pet(); } }`,
    },
  ],
  "a variable of the class's path": [
    { 'app.ts': controller(`@GetMapping('/a:id') find(id: PathVariable) { return id; }`, "('/pets/:id')") },
    {
      'Change :id to {id}': controller(`@GetMapping('/a:id') find(id: PathVariable) { return id; }`, "('/pets/{id}')"),
    },
  ],
  'a misspelt path variable': [
    { 'app.ts': controller(`@GetMapping('/{petId}') find(petid: PathVariable) { return petid; }`) },
    {
      "Bind the path variable 'petId'": controller(
        `@GetMapping('/{petId}') find(petid: PathVariable<string, 'petId'>) { return petid; }`,
      ),
    },
  ],
  'a misspelt name in the marker': [
    { 'app.ts': controller(`@GetMapping('/{petId}') find(id: PathVariable<number, 'petID'>) { return id; }`) },
    {
      "Bind the path variable 'petId'": controller(
        `@GetMapping('/{petId}') find(id: PathVariable<number, 'petId'>) { return id; }`,
      ),
    },
  ],
  'a misspelt tag': [
    { 'app.ts': controller(`@GetMapping('/{id}') find(/** @minLenght 2 */ id: PathVariable) { return id; }`) },
    {
      'Change @minLenght to @minLength': controller(
        `@GetMapping('/{id}') find(/** @minLength 2 */ id: PathVariable) { return id; }`,
      ),
    },
  ],
};

test.for(Object.keys(CASES))('%s', (name) => {
  const [sources, expected] = CASES[name];
  const project = build(sources);
  const [{ fixes }, ...others] = project.compile().diagnostics;
  expect(others).toEqual([]);
  expect(fixes.map(({ title }) => title)).toEqual(Object.keys(expected));
  for (const { title, edits } of fixes) {
    const fixed = applied(project, edits);
    expect(fixed[relative(join(project.folder, 'src'), edits[0].file)]).toBe(expected[title]);
    expect(build(fixed).report).toBe('');
  }
});

test('each candidate of an ambiguous bean is a related location, and has two fixes that choose it', async () => {
  const project = build(sourcesIn(join(import.meta.dirname, 'ambiguous-bean')));
  const [{ related, fixes }] = project.compile().diagnostics;
  const sources = applied(project, []);
  const textAt = ({ file, start, end }) => sources[relative(join(project.folder, 'src'), file)].slice(start, end);
  expect(related.map(({ message, location }) => [message, textAt(location)])).toEqual([
    ['stripe', 'Stripe'],
    ['fake', 'fake'],
  ]);
  const chosen = {};
  for (const { title, edits } of fixes)
    chosen[title] = (await build(applied(project, edits)).start()).get('checkout').payments.name;
  expect(chosen).toEqual({
    'Mark Stripe @Primary': 'stripe',
    'Mark Gateways.fake @Primary': 'fake',
    "Inject the bean 'stripe'": 'stripe',
    "Inject the bean 'fake'": 'fake',
  });
});

test.for([
  [
    'a class in an excluded file',
    {
      'app.ts': USER,
      'clock.ts': CLOCK,
      'fake.test.ts': `import type { Clock } from './clock.js';\nexport class Fake implements Clock { now() { return 1; } }`,
    },
  ],
  ['a path from a constant', `const PATH = '/:id';\n${controller('@GetMapping(PATH) find() { return 1; }')}`],
  ["Express's optional variable", controller(`@GetMapping('/:id?') find() { return 1; }`)],
  [
    'a tag with several meanings',
    controller(`@GetMapping('/{id}') find(/** @min 2 */ id: PathVariable) { return id; }`),
  ],
  [
    'a tag whose value would be wrong',
    controller(`@GetMapping('/{id}') find(/** @minLenght two */ id: PathVariable) { return id; }`),
  ],
])('%s has no fix', ([, source]) => {
  expect(
    build(source)
      .compile()
      .diagnostics.map(({ fixes }) => fixes),
  ).toEqual([[]]);
});
