// Every host must say the same about a project, and generate the same modules for it.
import { readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build, load } from '../support/build.js';
import { createProject, NODE_TYPES, PLUGIN, readFiles, ROOT, tsconfig, writeFiles } from '../support/project.js';

const ts = load('typescript');
const { Builder } = load('../../dist/integration/hosts/build/builder.js');
const { Session } = load('../../dist/integration/hosts/vite/session.js');

// One folder takes each project in turn, so that the libraries' declarations are parsed once.
const { folder, write, read } = createProject({});
symlinkSync(join(ROOT, 'node_modules/zod'), join(folder, 'node_modules/zod'), 'junction');
const configPath = join(folder, 'tsconfig.json');
const builder = new Builder(configPath, { checksTypes: true, isWatched: true });
const session = new Session(configPath, { root: folder, warn() {}, watch() {} });

const printer = { getCurrentDirectory: () => folder, getCanonicalFileName: (name) => name, getNewLine: () => '\n' };
const listed = (report) =>
  report
    .split(/^(?=\S)/m)
    .filter(Boolean)
    .sort();
const printed = ({ diagnostics }) => listed(ts.formatDiagnostics(diagnostics, printer));
const ours = (reports) => reports.filter((text) => text.includes('[prewire/'));
const generated = (files) => Object.fromEntries(Object.entries(files).filter(([path]) => path.startsWith('prewire/')));
const modulesOf = ({ compilation }) =>
  Object.fromEntries(compilation?.modules.map(({ path, text }) => [path, text]) ?? []);

/** Builds one project in every host. Vite's outcome is `session.snapshot`. */
function buildInAll(sources, entry = {}, compilerOptions = {}) {
  const patched = build(sources, { entry, compilerOptions });
  rmSync(join(folder, 'src'), { recursive: true, force: true });
  writeFiles(join(folder, 'src'), readFiles(join(patched.folder, 'src')));
  write({
    'tsconfig.json': tsconfig({
      ...NODE_TYPES,
      lib: ['es2023', 'esnext.disposable'],
      plugins: [{ ...PLUGIN, ...entry }],
      ...compilerOptions,
    }),
  });
  const built = builder.build();
  session.notice(configPath, true);
  return { patched, built };
}

function expectAgreement(...project) {
  const { patched, built } = buildInAll(...project);
  const reports = listed(patched.report);
  const modules = generated(readFiles(join(patched.folder, 'dist')));
  // As with tsc, the command stops at a syntax error; and Vite checks no types.
  expect(printed(built)).toEqual(built.compilation ? reports : reports.filter((text) => /error TS1\d{3}:/.test(text)));
  expect(ours(printed(session.snapshot))).toEqual(ours(reports));
  expect(built.outputs ? generated(read()) : modulesOf(built)).toEqual(modules);
  expect(modulesOf(session.snapshot)).toEqual(modules);
  return { reports, modules };
}

const SAMPLES = join(ROOT, 'test/samples');

function sample(name) {
  const files = readFiles(join(SAMPLES, name));
  const sources = Object.fromEntries(Object.entries(files).filter(([path]) => /\.(ts|map)$/.test(path)));
  const options = ['entry.json', 'compiler-options.json'].map((path) => JSON.parse(files[path] ?? '{}'));
  return { project: [sources, ...options], expected: listed(files['expected.txt']) };
}

/** These are about what a host writes, and have tests of their own below. */
const OF_ONE_HOST = ['no-out-dir', 'removed-comments'];

test.for(readdirSync(SAMPLES).filter((name) => !name.includes('.') && !OF_ONE_HOST.includes(name)))(
  'the sample %s',
  (name) => {
    const { project, expected } = sample(name);
    expect(expectAgreement(...project).reports).toEqual(expected);
  },
);

test('the sample removed-comments warns only under tspc, as the command keeps those comments', () => {
  const { project, expected } = sample('removed-comments');
  const { patched, built } = buildInAll(...project);
  expect([listed(patched.report), printed(built), ours(printed(session.snapshot))]).toEqual([expected, [], []]);
  expect(read()['main.d.ts']).toContain('@minLength 1');
});

test('the sample no-out-dir fails the hosts that write files, and not Vite, which writes none', () => {
  const { project, expected } = sample('no-out-dir');
  const { patched, built } = buildInAll(...project);
  expect([listed(patched.report), printed(built), printed(session.snapshot)]).toEqual([expected, expected, []]);
});

test('a working application, with build options', () => {
  const { reports, modules } = expectAgreement(readFiles(join(ROOT, 'examples/pets/src')), {
    trailingSlashMatch: true,
  });
  expect(reports).toEqual([]);
  expect(modules['prewire/container.js']).toContain('new PetController(');
  expect(modules['prewire/routes.js']).toContain('trailingSlashMatch');
});
