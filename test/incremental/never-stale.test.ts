import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SETTINGS } from '../fuzz/inputs.js';
import { load } from '../support/build.js';
import { createProject, PLUGIN, tsconfig } from '../support/project.js';
import { OPTIONS, PARTS } from './project.js';

const { Workspace } = load('../../dist/integration/hosts/build/workspace.js');
const { toPlain } = load('../../dist/integration/hosts/build/diagnostics.js');

const parts = {
  ...PARTS,
  options: OPTIONS.map(([options, entry]) => ({
    'tsconfig.json': tsconfig({ ...options, plugins: [{ ...PLUGIN, ...entry }] }),
  })),
};

const { seed, numRuns } = SETTINGS;
/** Each takes a cold build. */
const EDITS = Math.ceil(numRuns / 12);

function watch() {
  const project = createProject({});
  const write = (files) =>
    project.write(
      Object.fromEntries(
        Object.entries(files).filter(([path, text]) => text !== null || existsSync(join(project.folder, path))),
      ),
    );
  for (const [first] of Object.values(parts)) write(first);
  const workspaceOf = (options) => new Workspace(join(project.folder, 'tsconfig.json'), options);
  return { write, workspaceOf, watched: workspaceOf({ checksTypes: true, isWatched: true }) };
}

const resultOf = ({ compilation, diagnostics }) => ({
  modules: compilation?.modules.map(({ path, text }) => [path, text]),
  edits: compilation?.edits,
  findings: compilation?.diagnostics,
  diagnostics: diagnostics.map(toPlain),
});

test(`after each of a series of edits, a rebuild equals a cold build (seed ${seed})`, () => {
  const { write, workspaceOf, watched } = watch();
  watched.analyse();
  const edits = fc.sample(fc.tuple(fc.constantFrom(...Object.keys(parts)), fc.nat()), {
    seed,
    numRuns: EDITS,
    unbiased: true,
  });
  const versions = {};
  const done = [];
  let built = 0;

  function edit(name, version) {
    write(parts[name][(versions[name] = version)]);
    done.push(`${name} ${version}`);
    const rebuilt = resultOf(watched.analyse());
    expect(rebuilt, done.join(', ')).toEqual(resultOf(workspaceOf({ checksTypes: true }).analyse()));
    return rebuilt.findings?.every(({ severity }) => severity !== 'error');
  }

  for (const [name, choice] of edits) {
    const [before = 0, { length }] = [versions[name], parts[name]];
    // An error is mended at once, as a failed build has no output to compare.
    if (edit(name, (before + 1 + (choice % (length - 1))) % length) || edit(name, before)) built++;
  }
  expect(built).toBe(EDITS);
});

test('an edit to one controller leaves the readings of the others as they are', () => {
  const { write, watched } = watch();
  const beansOf = () =>
    Object.fromEntries(watched.analyse().compilation.model.components.map((bean) => [bean.label, bean]));
  const before = beansOf();
  write(parts.first[1]);
  const after = beansOf();
  expect(Object.keys(before).filter((label) => before[label] !== after[label])).toEqual(['A']);
});
