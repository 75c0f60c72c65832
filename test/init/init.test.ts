import { mkdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { run } from '../../dist/integration/hosts/cli/init/index.js';
import { withValue } from '../../dist/integration/hosts/cli/init/json-text.js';
import {
  COMMAND,
  FEW_TYPES,
  readFiles,
  ROOT,
  succeed,
  temporaryFolder,
  writeFiles,
  type Files,
} from '../support/project.js';

const ENTRY = '{ "name": "prewire/tsserver", "transform": "prewire/transformer", "transformProgram": true }';
const PLUGIN = JSON.parse(ENTRY);
const NPM_DEFAULTS = { type: 'commonjs', scripts: { test: 'echo "Error: no test specified" && exit 1' } };

const runOn = (node: string) => vi.spyOn(process, 'versions', 'get').mockReturnValue({ ...process.versions, node });
beforeEach(() => void runOn('20.19.0'));
afterEach(() => vi.restoreAllMocks());

function folderWith(files: Files) {
  const folder = temporaryFolder();
  writeFiles(folder, files);
  return folder;
}

/** Runs the command in this process, twice: the second time must change nothing. */
function init(folder: string) {
  vi.spyOn(process, 'cwd').mockReturnValue(folder);
  const json = vi.fn();
  const once = () => {
    run({ flag: () => true, terminal: { json } } as never);
    return readFiles(folder);
  };
  const files = once();
  expect(once()).toEqual(files);
  const [[report], [second]] = json.mock.calls;
  expect(second).toMatchObject({ created: [], changed: [] });
  return { report, files, manifest: JSON.parse(files['package.json']) };
}

describe('with no code yet', () => {
  test('the command makes a service whose test passes', async () => {
    const folder = temporaryFolder();
    const said = await succeed(folder, process.execPath, [join(ROOT, 'dist/integration/hosts/cli/main.js'), 'init']);
    expect(said).toMatch(/^Created:\n[^]*src\/main\.ts[^]*Next:\n {2}npm install\n {2}npm test\n {2}npm run dev\n$/);
    expect(JSON.parse(readFiles(folder)['tsconfig.json']).compilerOptions.plugins).toEqual([
      { ...PLUGIN, strict: true, forms: false },
    ]);
    const { dependencies, devDependencies } = JSON.parse(readFiles(folder)['package.json']);
    mkdirSync(join(folder, 'node_modules/@types'), { recursive: true });
    for (const [name, range] of Object.entries<string>({ ...dependencies, ...devDependencies })) {
      const source = range.startsWith('file:') ? resolve(folder, range.slice(5)) : join(ROOT, 'node_modules', name);
      symlinkSync(source, join(folder, 'node_modules', name), 'junction');
    }
    const tested = await succeed(folder, process.execPath, ['node_modules/vitest/vitest.mjs', 'run'], {
      NO_COLOR: '1',
    });
    expect(tested).toContain('2 passed (2)');
  });

  test("npm's defaults give way, and what is installed stays", () => {
    const dependencies = { fastify: '^5.12.0', prewire: 'file:../prewire-0.1.0.tgz', typescript: '^7.1.2' };
    const { manifest, report } = init(
      folderWith({
        'package.json': JSON.stringify({ ...NPM_DEFAULTS, dependencies }),
        'node_modules/prewire/index.js': '',
        '.gitignore': 'mine',
      }),
    );
    expect(manifest).toEqual({
      type: 'module',
      scripts: {
        test: 'vitest run',
        dev: 'prewire dev',
        build: 'prewire build',
        start: 'node --enable-source-maps dist/main.js',
      },
      dependencies: { ...dependencies, 'swagger-ui-dist': '^5.36.0' },
      devDependencies: { '@types/node': '^20.19.0', vitest: '^4.1.0' },
      scarfSettings: { enabled: false },
    });
    expect(report.left).toEqual([{ file: '.gitignore', detail: 'it is there already' }]);
  });
});

describe('in a project', () => {
  test('it adds what is missing, and keeps comments, layout and choices', () => {
    const mine = { type: 'commonjs', scripts: { build: 'tsc', test: 'jest' }, devDependencies: { typescript: '~5.9' } };
    const { files, manifest, report } = init(
      folderWith({
        'package.json': JSON.stringify(mine, null, '\t'),
        'tsconfig.json': '// Ours\r\n{\r\n\t"compilerOptions": {\r\n\t\t"strict": true // always\r\n\t}\r\n}\r\n',
        'src/index.ts': 'export {};',
      }),
    );
    expect(files['tsconfig.json'].split('\r\n')).toEqual([
      ...['// Ours', '{', '\t"compilerOptions": {', '\t\t"strict": true, // always'],
      ...['\t\t"outDir": "dist",', '\t\t"rootDir": "src",', '\t\t"target": "es2021",', '\t\t"module": "commonjs",'],
      ...['\t\t"moduleResolution": "node",', '\t\t"esModuleInterop": false,', '\t\t"types": ["node"],'],
      ...[`\t\t"plugins": [${ENTRY}]`, '\t}', '}', ''],
    ]);
    expect(files['package.json']).toBe(JSON.stringify(manifest, null, '\t'));
    expect(manifest).toMatchObject(mine);
    expect(manifest.scripts.start).toBe('node --enable-source-maps dist/index.js');
    expect(manifest.devDependencies).not.toHaveProperty('vitest');
    expect(report.created).toEqual([]);
    expect(report.left.map(({ detail }) => detail)).toEqual([
      "the script build; Prewire's would be 'prewire build'",
      "the script test; Prewire's would be 'vitest run'",
    ]);
  });

  test.each([
    ['its own', { compilerOptions: { plugins: [{ name: 'other' }] } }],
    ['inherited', {}],
  ])('it keeps %s plugins, and an inherited outDir', (_, own) => {
    const { files, manifest } = init(
      folderWith({
        'base.json': '{ "compilerOptions": { "outDir": "my out", "plugins": [{ "name": "other" }] } }',
        'tsconfig.json': JSON.stringify({ extends: './base.json', ...own }),
        'main.ts': '',
      }),
    );
    expect(JSON.parse(files['tsconfig.json']).compilerOptions).toEqual({ plugins: [{ name: 'other' }, PLUGIN] });
    expect(manifest.scripts.start).toBe('node --enable-source-maps "my out/main.js"');
    expect(files['vitest.config.mjs']).toContain('plugins: [prewire()]');
  });

  test('it makes a tsconfig.json if there is none, and says what a Vite configuration lacks', () => {
    const { report } = init(folderWith({ 'src/a.ts': '', 'vite.config.ts': 'export default {};' }));
    expect(report.created).toEqual(['package.json', 'tsconfig.json']);
    expect(report.left).toContainEqual({
      file: 'vite.config.ts',
      detail: expect.stringMatching(/prewire\(\).*SyntaxError/),
    });
  });

  test.each(['package.json', 'tsconfig.json'])('a broken %s stops it before it writes', (name) => {
    const folder = folderWith({ [name]: '{ "a": ' });
    expect(() => init(folder)).toThrow(new RegExp(`${name}.*Nothing has been changed`));
    expect(Object.keys(readFiles(folder))).toEqual([name]);
  });
});

describe('with a tsconfig.json from before TypeScript 6', () => {
  const json = JSON.stringify;
  const optionsIn = (text: string) => JSON.parse(text).compilerOptions;
  /** As the NestJS 10 starter has them. */
  const NEST = {
    ...{ module: 'commonjs', target: 'ES2021', outDir: './dist', baseUrl: './', declaration: true },
    ...{ experimentalDecorators: true, emitDecoratorMetadata: true, allowSyntheticDefaultImports: true },
    ...{ incremental: true, skipLibCheck: true, strictNullChecks: false, noImplicitAny: false },
  };

  test('the project builds and runs as it did, from tsconfig.build.json', async () => {
    const folder = folderWith({
      'package.json': json({ devDependencies: { typescript: '^5.7.3', '@types/jest': '^29.5.2' } }),
      'base.json': json({ compilerOptions: NEST }),
      'tsconfig.json': json({ extends: './base.json' }),
      'tsconfig.build.json': json({ extends: './tsconfig.json', exclude: ['test', 'dist', '**/*spec.ts'] }),
      'node_modules/@types/node/index.d.ts': readFiles(FEW_TYPES)['node/index.d.ts'],
      'node_modules/@types/jest/index.d.ts': 'declare function it(name: string): void;',
      'node_modules/@types/brought-along/index.d.ts': 'export {};',
      'node_modules/callable/package.json': json({ exports: './index.js' }),
      'node_modules/callable/index.js': 'module.exports = () => "called";',
      'node_modules/callable/index.d.ts': 'declare function f(): string; declare namespace f {} export = f;',
      'node_modules/callable/deep.d.ts': 'export type Text = string;',
      'src/main.ts': `import * as callable from 'callable';
        import type { Text } from 'callable/deep';
        try { throw new Error(callable() satisfies Text); } catch (error) { console.log(error.message, typeof process); }`,
      'test/app.e2e-spec.ts': "it('is left out');",
    });
    const { files, manifest } = init(folder);
    expect(optionsIn(files['tsconfig.json'])).toEqual({
      ...{ strict: false, moduleResolution: 'node', esModuleInterop: false, types: ['jest', 'node'] },
      plugins: [PLUGIN],
    });
    expect(optionsIn(files['tsconfig.build.json'])).toEqual({ rootDir: 'src' });
    expect(manifest.scripts).toMatchObject({
      dev: 'prewire dev -p tsconfig.build.json',
      build: 'prewire build -p tsconfig.build.json',
      start: 'node --enable-source-maps dist/main.js',
    });
    await succeed(folder, process.execPath, [COMMAND, 'build', '-p', 'tsconfig.build.json']);
    expect(await succeed(folder, process.execPath, ['dist/main.js'])).toBe('called object\n');
  });

  const COMMON_JS = { strict: false, moduleResolution: 'node', esModuleInterop: false, types: ['node'] };
  test.each([
    ['^6.0.3', { module: 'commonjs' }, '', {}],
    [undefined, NEST, '', { ...COMMON_JS, ignoreDeprecations: '6.0' }],
    ['^6.0.3', NEST, '', { ...COMMON_JS, ignoreDeprecations: '6.0' }],
    ['5.9.2', { module: 'node16', strict: true, types: [] }, '', { target: 'es2022' }],
    ['5.9.2', NEST, "import './style.css';", { ...COMMON_JS, noUncheckedSideEffectImports: false }],
    ['~5.1.0', NEST, "import './style.css';", COMMON_JS],
  ])('beside TypeScript %s, case %# gets only what it needs', (typescript, options, source, added) => {
    const compilerOptions = { outDir: 'dist', ...options };
    const { files } = init(
      folderWith({
        'package.json': json({ devDependencies: { typescript } }),
        'tsconfig.json': json({ compilerOptions }),
        'main.ts': source,
      }),
    );
    expect(optionsIn(files['tsconfig.json'])).toEqual({ ...compilerOptions, ...added, plugins: [PLUGIN] });
  });

  test('what tsconfig.json gains does not change a tsconfig.build.json of another format', () => {
    const { files } = init(
      folderWith({
        'package.json': json({ devDependencies: { typescript: '^5.9.0' } }),
        'tsconfig.json': json({ compilerOptions: NEST }),
        'tsconfig.build.json': json({ extends: './tsconfig.json', compilerOptions: { module: 'nodenext' } }),
        'src/main.ts': '',
      }),
    );
    expect(optionsIn(files['tsconfig.build.json'])).toEqual({
      module: 'nodenext',
      moduleResolution: 'nodenext',
      esModuleInterop: true,
    });
  });

  test('a base that is not installed stops it before it writes', () => {
    const folder = folderWith({ 'tsconfig.json': json({ extends: '@acme/tsconfig' }), 'main.ts': '' });
    expect(() => init(folder)).toThrow(/what tsconfig.json extends first. Nothing has been changed/);
  });
});

test.each([
  ['20.19.0', '^4.1.0', '^20.19.0'],
  ['20.19.0', '^5.1.2', '^22.12.0'],
  ['20.19.0', 'latest', '^22.12.0'],
  ['23.1.0', undefined, '^22.12.0'],
  ['24.2.0', '^5.1.2', '^24.0.0'],
])('on Node %s and beside Vitest %s, @types/node is %s', (node, vitest, types) => {
  runOn(node);
  const { manifest } = init(folderWith({ 'package.json': JSON.stringify({ devDependencies: { vitest } }) }));
  expect(manifest.devDependencies['@types/node']).toBe(types);
});

test.each([
  ['', '{\n  "a": {\n    "b": 1\n  }\n}\n'],
  ['// only this', '// only this\n{\n  "a": {\n    "b": 1\n  }\n}\n'],
  ['{}', '{\n  "a": {\n    "b": 1\n  }\n}'],
  ['{\n  "a": {}\n}', '{\n  "a": {\n    "b": 1\n  }\n}'],
  ['{ "a": null }', '{ "a": { "b": 1 } }'],
  ['{ "a": { "c": 2, } }', '{ "a": { "c": 2, "b": 1, } }'],
  ['{\n  "a": {\n    "c": 2,\n    // "d": 3\n  }\n}', '{\n  "a": {\n    "c": 2,\n    // "d": 3\n    "b": 1,\n  }\n}'],
])('a value goes into %j in its own style', (before, after) => {
  expect(withValue(before, ['a', 'b'], 1)).toBe(after);
});
