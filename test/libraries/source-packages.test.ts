import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { load } from '../support/build.js';
import {
  COMMAND,
  createProject,
  PLUGIN,
  start,
  temporaryFolder,
  tsconfig,
  writeFiles,
  type Files,
} from '../support/project.js';
import { config, vitestProject } from '../vitest/vitest.js';
import { APPLICATION, linkPackages, PACKAGES, SEEN } from './workspace.js';

const { Builder } = load('../../dist/integration/hosts/build/builder.js');
const { toPlain } = load('../../dist/integration/hosts/build/diagnostics.js');
const { isSourceOnly } = load('../../dist/transformer/read/source/source-packages.js');

const LISTED = { plugins: [{ ...PLUGIN, libraries: ['@acme/shared'] }] };

/** Builds again at each call, after `changes`, and gives the diagnostics. */
function builderOf({ folder, write }: ReturnType<typeof createProject>) {
  const builder = new Builder(join(folder, 'tsconfig.json'), { checksTypes: true, isWatched: true });
  return (changes: Files = {}) => {
    write(changes);
    return builder.build().diagnostics.map(toPlain);
  };
}

describe('a source package that is named in libraries', () => {
  const project = linkPackages(
    vitestProject(
      {
        ...PACKAGES,
        ...APPLICATION,
        'vitest.config.mjs': config({ include: ['test/*.test.ts'] }),
        'test/api.test.ts': `import { expect, test } from 'vitest';
          import { observe } from '../src/observe.js';
          test('works', async () => expect(await observe()).toEqual(${JSON.stringify(SEEN)}));`,
      },
      { compilerOptions: { ...LISTED, declaration: true } },
    ),
  );

  test('is built with the project, and finds its own dependencies', async () => {
    const build = builderOf(project);
    const extra = 'packages/shared/src/extra.ts';
    const bean = (parameters: string) =>
      `import { Service } from 'prewire'; @Service export class Extra { constructor(${parameters}) {} }`;
    expect(build({ [extra]: bean('') })).toEqual([]);
    // The program of the last build is reused, and a fault is shown where it is.
    expect(build({ [extra]: bean('_: Error') })).toMatchObject([
      { code: 'missing-bean', file: expect.stringContaining(extra) },
    ]);
    expect(build({ [extra]: null })).toEqual([]);
    expect(await project.run()).toEqual(SEEN);
    const packages = join(project.folder, 'dist/prewire/packages');
    expect(readdirSync(packages)).toEqual(['@acme', 'core']);
    expect(readdirSync(join(packages, '@acme/shared/node_modules'))).toEqual(['stamp', 'zod']);
    expect(readdirSync(join(project.folder, 'packages/core'))).toEqual([
      'clock.ts',
      'index.ts',
      'kinds.ts',
      'package.json',
    ]);
  });

  test('is bundled', async () => {
    const out = join(temporaryFolder(), 'app.mjs');
    expect(await project.prewire('build', '--no-check', '--bundle', 'src/main.ts', '--out', out)).toMatchObject({
      code: 0,
    });
    expect(await project.run(out)).toEqual(SEEN);
  });

  test('runs under Vitest', async () => {
    expect((await project.runTests()).results).toEqual({ 'test/api.test.ts': { errors: [], passed: 1 } });
  });

  test('is followed by dev, to a bean in a new folder', async () => {
    const dev = start(project.folder, process.execPath, [COMMAND, 'dev', '--no-check']);
    await dev.next(/"HI",28/);
    project.write({ 'packages/core/clock.ts': PACKAGES['packages/core/clock.ts']!.replace('12', '13') });
    await dev.next(/"HI",30/);
    project.write({ 'packages/shared/src/jobs/empty.ts': 'export {};' });
    await dev.next(/The output is the same/);
    project.write({
      'packages/shared/src/jobs/job.ts':
        "import { Service } from 'prewire'; @Service export class Job { constructor() { console.log('new bean'); } }",
    });
    await dev.next(/new bean/);
    await dev.stop();
  });
});

test('a CommonJS project takes one too, with legacy decorators and a scan', async () => {
  const compilerOptions = { module: 'commonjs', experimentalDecorators: true, emitDecoratorMetadata: true, ...LISTED };
  const mail = PACKAGES['packages/shared/src/mail.ts']!.replace(
    /const twice.*/,
    'const twice = (_: object, __: string, it: PropertyDescriptor) => { const { value } = it; it.value = function () { return 2 * value.call(this); }; };',
  );
  const observe = APPLICATION['src/observe.ts']!.replace('logger: false', "logger: false, scan: ['./api.ts']");
  const files = { ...PACKAGES, ...APPLICATION, 'packages/shared/src/mail.ts': mail, 'src/observe.ts': observe };
  const project = linkPackages(createProject(files, { type: 'commonjs', compilerOptions }));
  expect(builderOf(project)()).toEqual([]);
  expect(await project.run()).toEqual(SEEN);
});

describe('a source package that is not named in libraries', () => {
  const project = linkPackages(createProject({ ...PACKAGES, 'src/main.ts': '' }));
  const build = builderOf(project);
  const TYPES_ONLY = { 'src/main.ts': "import { Note } from '@acme/shared'; export const notes: Note[] = [];" };
  const VALUES = { 'src/main.ts': "import { Role } from '@acme/shared';\nconsole.log(JSON.stringify(Role.Reader));" };

  test.each(['Mail', 'Sender'])('is what the error for its %s names', (type) => {
    const [only, ...others] = build({
      'src/main.ts': `import { Service } from 'prewire'; import type { ${type} } from '@acme/shared';
        @Service export class User { constructor(it: ${type}) {} }`,
    });
    expect([only.code, others]).toEqual(['missing-bean', []]);
    expect(only.message).toMatch(/Add "@acme\/shared" to "libraries" in the plugin entry of tsconfig.json.$/);
    expect(only.message).not.toMatch(/mark/i);
  });

  test('gives its values, with a warning for its beans', async () => {
    expect(build(VALUES)).toMatchObject([
      { code: 'unlisted-library', severity: 'warning', message: expect.stringMatching(/'core'[^]*Clock/) },
      { code: 'unlisted-library', line: 1, message: expect.stringMatching(/'@acme\/shared'[^]*Mail[^]*Defaults/) },
    ]);
    expect(await project.run()).toBe('reader');
  });

  test('gives its types without a word, and leaves nothing in the output', () => {
    expect(build(TYPES_ONLY)).toEqual([]);
    expect(existsSync(join(project.folder, 'dist/prewire/packages'))).toBe(false);
  });

  test('is warned of if a built package loads it, and not if that takes only its types', () => {
    expect(build({ 'src/main.ts': "import { size } from 'built'; console.log(size);" })).toEqual([]);
    expect(build({ 'packages/built/index.js': "require('kinds');" })).toMatchObject([
      { code: 'uncompiled-package', message: expect.stringContaining("The built files of 'built' import 'kinds'") },
    ]);
    expect(build({ 'src/main.ts': "import type { Page } from 'built'; export type Pages = Page[];" })).toEqual([]);
  });

  test('under tspc gives its types, and for more the build says what to do', async () => {
    project.write(TYPES_ONLY);
    await project.build();
    project.write(VALUES);
    expect(await project.tspc()).toMatchObject({
      code: 0,
      output: expect.stringMatching(/^src\/main.ts\(1,22\): warning TS990305[^]*Build with 'prewire build'/),
    });
    project.write({ 'tsconfig.json': tsconfig(LISTED) });
    expect((await project.tspc()).output).toMatch(/error TS990301.*'@acme\/shared' has only TypeScript sources/);
  });
});

test.each([
  [true, { main: 'src/index' }, ['src/index.ts']],
  [true, { main: 'index.js' }, ['index.ts']],
  [true, {}, ['src/deep.ts', 'eslint.config.js']],
  [true, { exports: { './*': './src/*' } }, ['src/deep.ts']],
  [false, { main: 'index.js' }, ['index.ts', 'index.js']],
  [false, { main: 'dist/index.js', types: 'src/index.ts' }, ['src/index.ts']],
  [false, { exports: { types: './a.ts', development: './a.ts', default: './dist/a.js' } }, ['a.ts']],
  [false, { exports: { './*': './dist/*.js' } }, ['src/a.ts', 'dist/a.js', 'dist/a.d.ts']],
])('it is %s that %j with %j is only sources', (expected, fields, names) => {
  const folder = temporaryFolder();
  writeFiles(folder, {
    'package.json': JSON.stringify(fields),
    ...Object.fromEntries(names.map((name) => [name, ''])),
  });
  expect(isSourceOnly(load('typescript'), folder)).toBe(expected);
});
