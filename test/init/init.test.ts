import { mkdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { run } from '../../dist/integration/cli/init/index.js';
import { withValue } from '../../dist/integration/cli/init/json-text.js';
import { PLUGIN, readFiles, ROOT, succeed, temporaryFolder, writeFiles, type Files } from '../support/project.js';

const ENTRY = '{ "transform": "prewire/transformer", "transformProgram": true }';
const NPM_DEFAULTS = { type: 'commonjs', scripts: { test: 'echo "Error: no test specified" && exit 1' } };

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
    const said = await succeed(folder, process.execPath, [join(ROOT, 'dist/integration/cli/main.js'), 'init']);
    expect(said).toMatch(/^Created:\n[^]*src\/main\.ts[^]*Next:\n {2}npm install\n {2}npm test\n {2}npm run dev\n$/);
    expect(JSON.parse(readFiles(folder)['tsconfig.json']).compilerOptions.plugins).toEqual([
      { ...PLUGIN, forms: false },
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
      dependencies,
      devDependencies: { '@types/node': '^20.19.0', vitest: '^4.1.0' },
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
      ...['\t\t"outDir": "dist",', '\t\t"rootDir": "src",', `\t\t"plugins": [${ENTRY}]`, '\t}', '}', ''],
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
