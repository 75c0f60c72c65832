import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND, createProject, tsconfig } from '../support/project.js';
import { builderOf } from './in-process.js';

const bean = (name: string, body = '') =>
  `import { Service } from 'prewire'; @Service export class ${name} { ${body} }`;

const project = createProject({ 'src/kept.ts': bean('Kept') });
const build = builderOf(project);

test.for([
  ['TS2322', `export const count: number = 'one';`],
  ['TS1109', `export const count = ;`],
  ['missing-bean', bean('Needy', 'constructor(readonly date: Date) {}')],
])('a build that fails with %s leaves the output whole', ([code, text]) => {
  project.write({ 'src/other.ts': bean('Other'), 'src/fault.ts': '' });
  expect(build()).toEqual([]);
  const before = project.read();
  project.write({ 'src/other.ts': null, 'src/fault.ts': text });
  expect(build()).toEqual([code]);
  expect(project.read()).toEqual(before);
  project.write({ 'src/fault.ts': null });
});

test("the outputs of deleted sources go, and a user's own files stay", () => {
  project.write({ 'src/a/b/gone.ts': bean('Gone'), 'src/mixed/taken.ts': 'export {};' });
  expect(build()).toEqual([]);
  const own = { 'dist/notes.js': '// mine', 'dist/mixed/taken.js': '// mine now' };
  project.write({ ...own, 'src/a/b/gone.ts': null, 'src/mixed/taken.ts': null });
  expect(builderOf(project, false)()).toEqual([]);
  const { 'prewire/container.js': container, ...rest } = project.read();
  expect(container).not.toContain('Gone');
  expect(Object.keys(rest).filter((path) => !path.includes('prewire'))).toEqual([
    'kept.js',
    'kept.js.map',
    'mixed/taken.js',
    'notes.js',
  ]);
  expect(existsSync(join(project.folder, 'dist/a'))).toBe(false);
});

test("a killed build's drafts go with the next, and a running build's stay", async () => {
  project.write({
    'src/deep/late.ts': 'export {};',
    // The build dies when all its drafts are written, as it moves the first into place.
    'kill.cjs': `require('node:fs').renameSync = () => process.kill(process.pid, 'SIGKILL');
      require('node:module').syncBuiltinESMExports();`,
  });
  await project.node('--require', './kill.cjs', COMMAND, 'build', '--no-check');
  const drafts = () => Object.keys(project.read()).filter((path) => path.endsWith('.tmp'));
  expect(drafts()).toContainEqual(expect.stringContaining('deep/late.js'));

  const kept = [`kept.js.prewire-${process.ppid}.tmp`, 'mine.1234567.tmp'];
  project.write({ 'src/deep/late.ts': null, ...Object.fromEntries(kept.map((name) => [`dist/${name}`, ''])) });
  expect(builderOf(project, false)()).toEqual([]);
  expect(drafts()).toEqual(kept);
  expect(existsSync(join(project.folder, 'dist/deep'))).toBe(false);
});

test('a JSON source in the output folder is never taken for an output', () => {
  const config = tsconfig({ outDir: 'src', resolveJsonModule: true }, { files: ['src/main.ts'] });
  const inPlace = createProject({
    'tsconfig.json': config,
    'src/data.json': '{}',
    'src/main.ts': `export { default } from './data.json' with { type: 'json' };`,
  });
  const buildInPlace = builderOf(inPlace, false);
  expect(buildInPlace()).toEqual([]);
  inPlace.write({ 'src/main.ts': 'export {};' });
  expect(buildInPlace()).toEqual([]);
  expect(inPlace.read('src')['data.json']).toBe('{}');
});

test('without the type check, a build still refuses to overwrite a source', () => {
  const config = tsconfig({ outDir: 'src', allowJs: true }, { files: ['src/main.js'] });
  const inPlace = createProject({ 'tsconfig.json': config, 'src/main.js': 'export const a=1' });
  expect(builderOf(inPlace, false)()).toEqual(['TS5055']);
  expect(inPlace.read('src')).toEqual({ 'main.js': 'export const a=1' });
});

test('options that TypeScript 6 has deprecated serve a project that is on 5', () => {
  const compilerOptions = { module: 'commonjs', moduleResolution: 'node10', baseUrl: '.' };
  expect(builderOf(createProject({ 'src/a.ts': bean('A') }, { type: 'commonjs', compilerOptions }), false)()).toEqual(
    [],
  );
});
