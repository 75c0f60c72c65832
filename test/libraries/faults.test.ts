import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build } from '../support/build.js';
import { ROOT } from '../support/project.js';
import { buildLibrary } from './packages.js';

const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const EMPTY = { version: 1, prewire: '0.1.0', libraries: [], sources: {} };

/** The files of a package in the project's own node_modules. */
const installed = (name, manifest, fields = {}) => ({
  [`../node_modules/${name}/package.json`]: JSON.stringify({ version: '1.0.0', ...fields }),
  ...(manifest && {
    [`../node_modules/${name}/dist/prewire/manifest.json`]:
      typeof manifest === 'string' ? manifest : JSON.stringify({ ...EMPTY, ...manifest }),
  }),
});

/** Only a host that compiles source packages gives this one, and the plugin does not. */
function unlistedUnderCommand() {
  const { compile } = build({
    ...installed('mail', undefined, { name: 'mail', exports: './index.ts' }),
    '../node_modules/mail/index.ts': '@Service export class Mail {}',
    'app.ts': "import 'mail';",
  });
  const { diagnostics } = compile();
  return diagnostics
    .map(
      ({ location, severity, number, message }) =>
        `${location.label.replace(/:(\d+)$/, '($1,8)')}: ${severity} TS${number}: ${message}\n`,
    )
    .join('');
}

test('each fault names its cause and its fix', async () => {
  const packages = {
    ...installed('plain'),
    ...installed('cut-short', '{ "version": 1, "sour'),
    ...installed('malformed', { sources: { 'a.d.ts': 5 } }),
    ...installed('future', { version: 2, prewire: '9.0.0', sources: [] }),
    ...installed('new-syntax', { sources: { 'a.d.ts': { path: '../src/a.ts', outline: 'class ?' } } }),
    ...installed('old-runtime', {}),
    ...installed('old-runtime/node_modules/prewire', undefined, { version: '0.0.1' }),
    ...installed('outer', { libraries: ['inner', 'nested'], later: 'keys are passed over' }),
    ...installed('inner', {}),
    ...installed('outer/node_modules/inner', {}, { version: '2.0.0' }),
    ...installed('outer/node_modules/nested', {}),
    ...installed(
      'by-source',
      { sources: { 'a.d.ts': { path: '../a.ts', outline: '' } } },
      { exports: { types: './a.ts', default: './a.js' } },
    ),
    '../node_modules/by-source/a.js': '',
    ...installed('only-sources', undefined, { exports: './a.ts' }),
    '../node_modules/only-sources/a.ts': 'export {};',
    '../node_modules/by-source/a.ts': 'export {};',
    'app.ts':
      "import 'by-source'; import 'only-sources'; interface Theirs {} @Component export class Needy { constructor(it: Theirs) {} }",
  };
  const libraries = [
    'absent',
    'plain',
    'cut-short',
    'malformed',
    'future',
    'new-syntax',
    'old-runtime',
    'outer',
    'by-source',
    'only-sources',
  ];

  const needy = buildLibrary('needy', {
    'index.ts': "export { Page, Guard, type Store } from './page.js'; export type * from './hidden.js';",
    'hidden.ts': '@Component export class Hidden {}',
    'page.ts': `export interface Store { size: number }
      export class Lost extends Error {}
      @Interceptor({ include: ['/theirs/**'] }) export class Guard { preHandle(): boolean {
        return true;
      } }
      @Controller('\${base}') export class Page {
        constructor(store: Store) {}
        @GetMapping() show(): string { return 'page'; }
        @ExceptionHandler(Lost) lost(): void {}
      }`,
  }).install();
  expect(needy.report).toBe('');

  const projects = {
    'Packages that cannot be used': build(packages, { entry: { libraries } }),
    'Faults in a library': build({}, { entry: { libraries: ['needy'] } }),
    'A source package under tspc': build({ ...packages, 'app.ts': "import 'only-sources';" }),
    'A library that is not listed': build(
      "import type { Guard } from 'needy'; @Component export class User { constructor(guard: Guard) {} }",
    ),
    'Wrong options': build({}, { entry: { library: true, libraries: ['../needy'] } }),
    'A library that starts an application': buildLibrary('starter', {
      'main.ts':
        '@Component export class A { constructor(url: URL) {} } export const start = () => createApplication();',
    }),
  };
  const printed = Object.entries(projects).map(([title, { report }]) => `# ${title}\n${report}`);
  printed.push(`# A source package that is not listed\n${unlistedUnderCommand()}`);
  await expect(
    printed
      .join('\n')
      .replaceAll(`project: ${version} in ../../..`, 'project: VERSION in FOLDER')
      .replace(/TypeScript [\d.]+/, 'TypeScript VERSION'),
  ).toMatchFileSnapshot('faults.txt');
});
