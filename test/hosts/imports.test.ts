// Specifiers that only the compiler understands must run, whichever host emits them.
import { renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { builderOf } from '../command/in-process.js';
import { createProject, PLUGIN, tsconfig } from '../support/project.js';
import { hostsOf } from './hosts.js';

const named = (name: string) => `export const name = '${name}';`;
const commonPackage = (name: string, file = 'index') => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name }),
  [`node_modules/${name}/${file}.js`]: `exports.name = 'package ${name}';`,
  [`node_modules/${name}/${file}.d.ts`]: `export const name: string;`,
});

const BUNDLER = { module: 'esnext', moduleResolution: 'bundler', paths: { '@/*': ['./src/*'] } };

const OPTIONS = {
  ignoreDeprecations: '6.0',
  baseUrl: 'src',
  declaration: true,
  resolveJsonModule: true,
  paths: {
    '@/*': ['missing/*', '*'],
    '@exact': ['lib/exact.ts'],
    '@vendor': ['../vendor'],
    '@renamed': ['../node_modules/real'],
    typed: ['../types/typed.d.ts'],
  },
};

const files = (type: string) => ({
  ...commonPackage('real'),
  ...commonPackage('typed'),
  ...commonPackage('config'),
  ...commonPackage('deep', 'sub/index'),
  'types/typed.d.ts': `export const name: string;`,
  'vendor/package.json': '{}',
  'vendor/index.js': `exports.name = 'vendor';`,
  'vendor/index.d.ts': `export const name: string;`,
  'src/ambient.d.ts': `declare module 'path' { export const sep: string }`,
  'src/path.ts': `export const sep = 'own';`,
  'src/config.ts': named('own config'),
  'src/data.json': '{ "name": "json" }',
  'src/effect.ts': `(globalThis as { effect?: string }).effect = 'effect';`,
  'src/lib/exact.ts': named('exact'),
  'src/lib/user.service.ts': named('dotted'),
  'src/lib/both.ts': named('file'),
  'src/lib/both/index.ts': named('folder'),
  'src/lib/both/inner.ts': `export { name } from '.';\nexport { name as parent } from '..';`,
  'src/lib/index.ts': named('lib'),
  'src/lib/lazy.ts': named('lazy'),
  'src/lib/shape.ts': `export interface Shape { sides: number }\nexport const square = (): Shape => ({ sides: 4 });`,
  'src/barrel.ts': `
    import { square } from '@/lib/shape';
    export * from '@/lib/user.service';
    export * as exact from '@exact';
    export type { Shape } from '@/lib/shape';
    export const inferred = square();`,
  'src/beans/clock.ts': `import { Service } from 'prewire';\n@Service export class Clock { now = 1; }`,
  'src/beans/job.ts': `
    import { Service } from 'prewire';
    import { Clock } from '@/beans/clock';
    @Service export class Job { constructor(readonly clock: Clock) {} }`,
  'src/static.ts': `
    import '@/effect';
    import { sep } from 'path';
    import { name as config } from 'config';
    import { name as deep } from 'deep/sub';
    import { name as typed } from 'typed';
    import { name as renamed } from '@renamed';
    import { name as vendor } from '@vendor';
    import data from '@/data.json'${type === 'module' ? " with { type: 'json' }" : ''};
    import bare from './data.json';
    import { name as based } from 'lib/exact'
    import { name as file } from './lib/both';
    import { name as folder } from './lib/both/';
    import { name as dot, parent } from './lib/both/inner.js';
    import { exact, name as dotted } from './barrel';
    const { effect } = globalThis as { effect?: string };
    export const names = [effect, sep, config, deep, typed, renamed, vendor, data.name, bare.name, based, file, folder, dot, parent, exact.name, dotted];`,
  'src/main.ts': `
    import { createApplication } from 'prewire';
    import { Job } from '@/beans/job';
    import { names } from './static';
    void createApplication().then(async (app) => {
      const lazy = [(await import('@/lib/lazy')).name, (await import(\`./lib\`)).name, '@/lib/lazy'];
      console.log(JSON.stringify({ names, lazy, now: app.get(Job).clock.now }));
    });`,
});

const EXPECTED = {
  names: [
    ...[
      'effect',
      '/',
      'own config',
      'package deep',
      'package typed',
      'package real',
      'vendor',
      'json',
      'json',
      'exact',
    ],
    ...['file', 'folder', 'folder', 'lib', 'exact', 'dotted'],
  ],
  lazy: ['lazy', 'lib', '@/lib/lazy'],
  now: 1,
};

describe.for([
  ['module', { module: 'esnext', moduleResolution: 'bundler' }, ['build', 'dev', 'tspc', 'bundle', 'vitest']],
  ['commonjs', { module: 'commonjs', moduleResolution: 'bundler' }, ['build', 'tspc', 'bundle']],
] as const)('aliases, folders and names without extensions, in a %s package', ([type, options, names]) => {
  const { project, hosts } = hostsOf(files(type), { type, compilerOptions: { ...OPTIONS, ...options } });
  test.for(names)('%s', async (host) => {
    expect(await hosts[host]()).toEqual(EXPECTED);
    if (host !== 'build' && host !== 'tspc') return;
    const specifiers = project.read()['barrel.d.ts'].match(/(?<=["']).*(?=["'])/g);
    expect(specifiers).toEqual(['./lib/user.service.js', './lib/exact.js', './lib/shape.js', './lib/shape.js']);
  });
});

describe('require, computed names and the imports of package.json', () => {
  const { hosts } = hostsOf(
    {
      'package.json': JSON.stringify({
        type: 'module',
        imports: { '#db': { node: './dist/lib/node.js', default: './dist/lib/a.js' }, '#src/*': './src/*.js' },
      }),
      'src/ambient.d.ts': `
        declare const require: { (id: string): any; resolve(id: string): string };
        declare module 'node:module' { export function createRequire(url: string): typeof require }
        interface ImportMeta { url: string; resolve(id: string): string }`,
      'src/lib/a.ts': named('a'),
      'src/lib/node.ts': named('node'),
      'src/lib/100% #1.ts': named('odd'),
      'src/lib/c.cts': `export = { name: 'c' };`,
      'src/common.cts': `
        import c = require('@/lib/c.cjs');
        export = [c.name, require('@/lib/c.cjs').name, require.resolve('@/lib/c.cjs').split('/dist/')[1]];`,
      'src/shadowed.ts': `export const shadowed = ((require: (id: string) => string) => require('@/lib/a'))(String);`,
      'src/main.ts': `
        import { createRequire } from 'node:module';
        import { name as db } from '#db';
        import { name as source } from '#src/lib/a';
        import { name as odd } from '@/lib/100% #1.js';
        import common from './common.cjs';
        import { shadowed } from './shadowed.js';
        const load = createRequire(import.meta.url);
        const letter = 'a';
        const computed = [await import(\`@/lib/\${letter}.js\`), await import('@/' + 'lib/a.js'), load('@/lib/c.cjs')];
        const resolved = import.meta.resolve('@/lib/a').split('/dist/')[1];
        console.log(JSON.stringify([db, source, odd, common, shadowed, computed.map(({ name }) => name), resolved]));`,
    },
    { typescript: '5.9', compilerOptions: { paths: { '@/*': ['./src/*'], '#db': ['./src/lib/a.ts'] } } },
  );
  test.for(['build', 'tspc'] as const)('%s', async (host) => {
    const common = ['c', 'c', 'lib/c.cjs'];
    expect(await hosts[host]()).toEqual(['node', 'a', 'odd', common, '@/lib/a', ['a', 'a', 'c'], 'lib/a.js']);
  });
});

describe('every way to import JSON into an ES module', () => {
  const { hosts } = hostsOf(
    {
      'package.json': '{ "type": "module", "version": "1.2.3" }',
      'src/data.json': '{ "a": 1, "b-c": 2, "delete": 3 }',
      'src/again.ts': `
        export { default, a, delete as removed } from './data.json';
        export const early = late;
        import { a as late } from './data.json';
        export { late };`,
      'src/attributed.ts': `
        import data, { a } from './data.json' with { type: 'json' };
        export const both = [data.a, a, (await import('./data.json', { with: { type: 'json' } })).a];`,
      'src/main.ts': `
        import { version } from '../package.json';
        import { 'b-c' as dashed, default as whole } from '@/data.json';
        import * as all from './data.json';
        import again, { a, early, late, removed } from './again';
        import { both } from './attributed';
        const lazy = await import('./data.json');
        const values = [dashed, whole.a, all.a, all['b-c'], again.a, a, early, late, removed, lazy.a, lazy.default.a];
        console.log(JSON.stringify({ version, values, both }));`,
    },
    { compilerOptions: { ...BUNDLER, resolveJsonModule: true } },
  );
  test.for(['build', 'tspc', 'bundle', 'vitest'] as const)('%s', async (host) => {
    expect(await hosts[host]()).toEqual({
      version: '1.2.3',
      values: [2, 1, 1, 2, 1, 1, 1, 1, 3, 1, 1],
      both: [1, 1, 1],
    });
  });
});

describe('a specifier in a constant', () => {
  const { hosts } = hostsOf(
    {
      'src/a.ts': named('a'),
      'src/b.ts': named('b'),
      'src/names.ts': `export const B = './b' as const;`,
      'src/main.ts': `
        import { B } from './names';
        const path = '@/a';
        const first = await import(path);
        const second = await import(B);
        console.log(JSON.stringify([first.name, second.name, path]));`,
    },
    { compilerOptions: BUNDLER },
  );
  test.for(['build', 'tspc', 'bundle', 'vitest'] as const)('%s', async (host) => {
    expect(await hosts[host]()).toEqual(['a', 'b', '@/a']);
  });
});

describe('a computed name without an extension', () => {
  const { hosts } = hostsOf(
    {
      'src/locales/en.ts': named('en'),
      'src/locales/en/index.ts': named('hidden by the file'),
      'src/locales/de/index.ts': named('de'),
      'src/locales/fr.json': '{ "name": "fr" }',
      'src/main.ts': `
        import fr from './locales/fr.json';
        const loaded = [];
        for (const name of ['en', 'de', 'en.js']) loaded.push(await import(\`./locales/\${name}\`));
        for (const name of ['de']) loaded.push(await import('@/locales/' + name + '/index'));
        loaded.push(await import(\`./locales/\${fr.name}.json\`));
        console.log(JSON.stringify(loaded.map(({ name }) => name)));`,
    },
    { compilerOptions: { ...BUNDLER, resolveJsonModule: true } },
  );
  test.for(['build', 'tspc'] as const)('%s', async (host) => {
    expect(await hosts[host]()).toEqual(['en', 'de', 'en', 'de', 'fr']);
  });
});

test('a source package that is written as CommonJS has its globals in an ES module', async () => {
  const project = createProject(
    {
      'old/package.json': '{ "name": "old", "main": "index.ts" }',
      'old/own.ts': `const __dirname = 'own';\nexport const own = __dirname;`,
      'old/index.ts': `
        declare const __dirname: string, __filename: string, require: (id: string) => { sep: string };
        export { own } from './own';
        export const seen = [__dirname.split('/dist/')[1], __filename.slice(__dirname.length), require('node:path').sep];`,
      'src/main.ts': `import { own, seen } from 'old';\nconsole.log(JSON.stringify([...seen, own]));`,
    },
    { compilerOptions: BUNDLER },
  );
  symlinkSync(join(project.folder, 'old'), join(project.folder, 'node_modules/old'), 'junction');
  expect(builderOf(project)()).toEqual([]);
  expect(await project.run()).toEqual(['prewire/packages/old', '/index.js', '/', 'own']);
});

describe('imports of package.json that name the output folder', () => {
  const { hosts } = hostsOf(
    {
      'package.json': JSON.stringify({
        type: 'module',
        imports: { '#lib/*': './dist/lib/*.js', '#db': { browser: './dist/lib/a.js', node: './dist/lib/node.js' } },
      }),
      'src/lib/a.ts': 'export class Same {}',
      'src/lib/node.ts': named('node'),
      'src/main.ts': `
        import { name } from '#db';
        import { Same } from '#lib/a';
        import { Same as Relative } from './lib/a.js';
        console.log(JSON.stringify([name, Same === Relative]));`,
    },
    {},
  );
  test.for(['build', 'bundle', 'vitest'] as const)('%s', async (host) => {
    expect(await hosts[host]()).toEqual(['node', true]);
  });
});

test('an alias of a referenced project leads to its output, unless the project is linked by that name', async () => {
  const library = (name: string) => ({
    [`${name}/package.json`]: '{ "type": "module", "exports": "./dist/index.js" }',
    [`${name}/tsconfig.json`]: tsconfig({ composite: true, plugins: [] }),
    [`${name}/src/index.ts`]: named(name),
  });
  const paths = { linked: ['./linked/src/index.ts'], '@plain': ['./plain/src/index.ts'] };
  const project = createProject({
    ...library('linked'),
    ...library('plain'),
    'tsconfig.json': tsconfig({ paths }, { include: ['src'], references: [{ path: 'linked' }, { path: 'plain' }] }),
    'src/main.ts': `
      import { name as linked } from 'linked';
      import { name as plain } from '@plain';
      console.log(JSON.stringify([linked, plain]));`,
  });
  symlinkSync(join(project.folder, 'linked'), join(project.folder, 'node_modules/linked'), 'junction');
  expect(await project.prewire('build')).toMatchObject({ code: 0 });
  expect(await project.run()).toEqual(['linked', 'plain']);
  expect(project.read()['main.js']).toContain("from 'linked'");
});

test('a library that is written with aliases gives its beans to an application that has none', async () => {
  const options = { module: 'esnext', moduleResolution: 'bundler', declaration: true, paths: { '@/*': ['./src/*'] } };
  const project = createProject({
    'time/package.json': '{ "name": "time", "type": "module", "exports": "./dist/index.js" }',
    'time/tsconfig.json': tsconfig({ ...options, plugins: [{ ...PLUGIN, library: true }] }),
    'time/src/index.ts': `export * from '@/clock';\nexport * from './timer';`,
    'time/src/clock/index.ts': `import { Service } from 'prewire';\n@Service export class Clock { now = 7; }`,
    'time/src/timer.ts': `
      import { Service } from 'prewire';
      import { Clock } from '@/clock';
      @Service export class Timer { constructor(readonly clock: Clock) {} }`,
    'tsconfig.json': tsconfig({ plugins: [{ ...PLUGIN, libraries: ['time'] }] }),
    'src/main.ts': `
      import { createApplication } from 'prewire';
      import { Timer } from 'time';
      console.log(JSON.stringify((await createApplication()).get(Timer).clock.now));`,
  });
  const library = join(project.folder, 'time');
  symlinkSync(library, join(project.folder, 'node_modules/time'), 'junction');
  expect(builderOf({ ...project, folder: library })()).toEqual([]);
  expect(builderOf(project)()).toEqual([]);
  expect(await project.run()).toBe(7);
});

test.for(['build', 'tspc'])('a rebuild by %s follows a file that has become a folder', async (host) => {
  const project = createProject(
    { 'src/a.ts': named('a'), 'src/main.ts': `import { name } from './a';\nconsole.log(JSON.stringify(name));` },
    { compilerOptions: { module: 'esnext', moduleResolution: 'bundler', incremental: true } },
  );
  const build = host === 'build' ? builderOf(project) : () => project.build();
  await build();
  project.write({ 'src/a/index.ts': '' });
  renameSync(join(project.folder, 'src/a.ts'), join(project.folder, 'src/a/index.ts'));
  await build();
  expect(project.read()['main.js']).toContain('./a/index.js');
});
