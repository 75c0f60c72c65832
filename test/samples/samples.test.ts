// Each folder here is a project. expected.txt holds what its build prints. entry.json has its plugin options, if any, and
// compiler-options.json its compiler options, where null unsets one.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build, load } from '../support/build.js';

const samples = readdirSync(import.meta.dirname).filter((name) => !name.includes('.'));
const read = (...path) => readFileSync(join(import.meta.dirname, ...path), 'utf8');
const entriesOf = (module) => Object.values(load(`../../dist/transformer/diagnostics/${module}.js`));
const nameOf = ({ code, wording }) => `${code} ${wording}`;

const results = new Map();

function resultOf(name) {
  if (results.has(name)) return results.get(name);
  const paths = readdirSync(join(import.meta.dirname, name), { recursive: true });
  const json = (path) => (paths.includes(path) ? JSON.parse(read(name, path)) : {});
  const sources = paths.filter((path) => /\.(ts|map)$/.test(path)).map((path) => [path, read(name, path)]);
  const { report, compile } = build(Object.fromEntries(sources), {
    entry: json('entry.json'),
    compilerOptions: json('compiler-options.json'),
  });
  // With a syntax error, the plugin does not compile at all.
  const diagnostics = report.includes('[prewire/') ? compile().diagnostics : [];
  results.set(name, { report, wordings: diagnostics.map(nameOf) });
  return results.get(name);
}

test.for(samples)('%s', async (name) => {
  await expect(resultOf(name).report).toMatchFileSnapshot(join(name, 'expected.txt'));
});

test('every code of the catalogue has its own number', () => {
  const kinds = entriesOf('catalogue').filter(({ code }) => code);
  expect(new Set(kinds.map(({ number }) => number)).size).toBe(kinds.length);
});

test('every message of the catalogue is shown by a sample', () => {
  // A fault of an installed package takes more than one project to show.
  const ofLibraries = entriesOf('of-libraries');
  const printed = read('../libraries/faults.txt');
  expect(ofLibraries.filter(({ code }) => !printed.includes(`[prewire/${code}]`))).toEqual([]);

  // A host gives this one, as not every host writes files.
  const ofHost = entriesOf('of-source')
    .find(({ noOutDir }) => noOutDir)
    .noOutDir();
  expect(resultOf('no-out-dir').report).toContain(ofHost.message);

  // No source is known to crash the build, so test/hosts/crash.test.ts makes the compiler fail.
  expect(read('../hosts/crash.txt')).toContain('[prewire/internal-error]');

  const shown = ['internal-error thrown', nameOf(ofHost), ...samples.flatMap((name) => resultOf(name).wordings)];
  const all = entriesOf('catalogue')
    .filter((entry) => entry.code && !ofLibraries.includes(entry))
    .flatMap((entry) =>
      Object.keys(entry)
        .filter((key) => typeof entry[key] === 'function')
        .map((key) => nameOf({ code: entry.code, wording: key })),
    );
  expect(all.filter((wording) => !shown.includes(wording))).toEqual([]);
});
