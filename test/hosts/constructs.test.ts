// TypeScript's constructs must behave under every host as they do in tsc's own output.
import { beforeAll, describe, expect, test } from 'vitest';
import { load } from '../support/build.js';
import { createProject, tsconfig, type Setup } from '../support/project.js';
import { CLASSES } from './constructs/classes.js';
import { LEGACY_DECORATORS, STANDARD_DECORATORS } from './constructs/decorators.js';
import { DECLARED_ENUMS, ENUMS } from './constructs/enums.js';
import { COMMONJS, MODULES, MUTABLE_EXPORTS, TYPE_EXPORTS } from './constructs/modules.js';
import { hostsOf } from './hosts.js';

type Sources = Record<string, string>;
type Host = Exclude<keyof ReturnType<typeof hostsOf>['hosts'], 'tsc'>;

const casesOf = (sources: Sources) => Object.keys(sources).flatMap((name) => /(.*)\.case\.ts$/.exec(name)?.[1] ?? []);
const without = (sources: Sources, pattern: RegExp) =>
  Object.fromEntries(Object.entries(sources).filter(([name]) => !pattern.test(name)));

/** Each `*.case.ts` exports what it has `seen`. One that throws fails alone. */
const main = (sources: Sources) => `
  const cases = {
    ${casesOf(sources)
      .map((name) => `'${name}': () => import('./${name}.case.js')`)
      .join(',\n')}
  };
  export const done = (async () => {
    const seen: Record<string, unknown> = {};
    for (const [name, load] of Object.entries(cases)) {
      try { seen[name] = await (await load()).seen; } catch (error) { seen[name] = 'threw ' + error; }
    }
    console.log(JSON.stringify(seen, (_, value) => (value === undefined ? 'undefined' : value)));
  })();`;

const ANYWHERE = { ...ENUMS, ...CLASSES, ...MODULES };
const WHOLE_PROGRAM = { ...ANYWHERE, ...DECLARED_ENUMS, ...TYPE_EXPORTS };
const ISOLATED = without(ANYWHERE, /^enum-(constants|imported|early|cycle)/);

const SETS: { title: string; setup: Setup; sources: Sources; hosts: Host[] }[] = [
  {
    title: 'ES modules with standard decorators',
    setup: {},
    sources: { ...WHOLE_PROGRAM, ...STANDARD_DECORATORS },
    hosts: ['build', 'dev', 'tspc', 'bundle', 'bundle as CommonJS', 'vitest'],
  },
  {
    title: 'CommonJS for ES2017, with legacy decorators and their metadata',
    setup: {
      type: 'commonjs',
      compilerOptions: {
        module: 'commonjs',
        target: 'es2017',
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
      },
    },
    sources: { ...WHOLE_PROGRAM, ...LEGACY_DECORATORS, ...COMMONJS, ...MUTABLE_EXPORTS },
    hosts: ['build', 'tspc', 'bundle', 'vitest'],
  },
  {
    title: 'verbatim modules with legacy decorators',
    setup: { compilerOptions: { verbatimModuleSyntax: true, experimentalDecorators: true } },
    sources: { ...ISOLATED, ...LEGACY_DECORATORS },
    hosts: ['build', 'bundle', 'vitest'],
  },
  {
    title: 'ESNext, with fields that are assigned',
    setup: { compilerOptions: { target: 'esnext', useDefineForClassFields: false } },
    sources: { ...WHOLE_PROGRAM, ...STANDARD_DECORATORS },
    hosts: ['build', 'bundle', 'vitest'],
  },
  {
    title: 'ES2015, with fields that are defined',
    setup: { compilerOptions: { target: 'es2015', useDefineForClassFields: true, isolatedModules: true } },
    sources: { ...ISOLATED, ...STANDARD_DECORATORS },
    hosts: ['build', 'vitest'],
  },
];

describe.for(SETS)('$title', ({ setup, sources, hosts: names }) => {
  const options = { lib: ['es2023', 'esnext.disposable', 'esnext.decorators'], ...setup.compilerOptions };
  const files = Object.entries({ ...sources, 'main.ts': main(sources) }).map(([name, text]) => [`src/${name}`, text]);
  const { project, hosts } = hostsOf(Object.fromEntries(files), { ...setup, compilerOptions: options });
  let expected: Record<string, unknown>;

  beforeAll(async () => {
    // For ESNext, tsc leaves syntax that Node cannot run.
    if (options['target'] === 'esnext') project.write({ 'tsconfig.json': tsconfig({ ...options, target: 'es2023' }) });
    expected = await hosts.tsc();
    project.write({ 'tsconfig.json': tsconfig(options) });
    expect(Object.keys(expected)).toEqual(casesOf(sources));
    expect(JSON.stringify(expected)).not.toContain('threw');
  });

  test.for(names)('%s', async (host) => {
    const seen = await hosts[host]();
    // Vitest runs a CommonJS project as ES modules, whose imports are hoisted and whose exports cannot be replaced.
    const apart = host === 'vitest' && setup.type === 'commonjs' ? ['order', ...casesOf(MUTABLE_EXPORTS)] : [];
    // No name was written for an anonymous default export, and each maker of CommonJS, like Vite, invents its own.
    if (host === 'vitest' || setup.type === 'commonjs') apart.push('names-default');
    for (const name of casesOf(sources).filter((one) => !apart.includes(one)))
      expect.soft(JSON.stringify(seen[name]), name).toBe(JSON.stringify(expected[name]));
  });
});

test('under Vitest, a change to a const enum outdates the files that have inlined it', () => {
  const project = createProject({
    'src/size.ts': 'export const enum Size { Small = 1 }',
    'src/reader.ts': `import { Size } from './size.js'; export const size = Size.Small;`,
  });
  const { Session } = load('../../dist/integration/hosts/vite/session.js');
  const [size, reader] = ['size', 'reader'].map((name) => `${project.folder}/src/${name}.ts`);
  const session = new Session(`${project.folder}/tsconfig.json`, { root: project.folder, warn() {}, watch() {} });
  expect(session.transform(reader).code).toContain('size = 1');
  project.write({ 'src/size.ts': 'export const enum Size { Small = 22 }' });
  expect(session.notice(size, false).sources).toEqual([reader]);
  expect(session.transform(reader).code).toContain('size = 22');
});
