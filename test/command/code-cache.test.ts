import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';

const LOADER = new URL('../../dist/integration/hosts/build/code-cache.js', import.meta.url).href;

/** A module, and a way to load it in a new process with its cache in `cache`. */
function subject(word: string, cache = 'cache') {
  const project = createProject({
    'word.cjs': `exports.word = () => '${word}';`,
    'load.mjs': `
      import { requireCached } from '${LOADER}';
      console.log(requireCached(import.meta.dirname + '/word.cjs', import.meta.dirname + '/${cache}').word());`,
  });
  const folder = join(project.folder, cache);
  return {
    project,
    run: (...flags: string[]) =>
      execFileSync(process.execPath, [...flags, join(project.folder, 'load.mjs')], { encoding: 'utf8' }).trim(),
    caches: () => readdirSync(folder).map((name) => join(folder, name)),
  };
}

test('bytecode is written once, and is not used for a changed file or under other flags', () => {
  const { project, run, caches } = subject('größe');
  expect(run()).toBe('größe');
  const [cache] = caches();
  const { ino } = statSync(cache);
  expect([run(), run('--no-opt'), run()]).toEqual(['größe', 'größe', 'größe']);
  expect([statSync(cache).ino, caches().length]).toEqual([ino, 2]);

  // V8 itself compares only the lengths.
  project.write({ 'word.cjs': `exports.word = () => 'grüße';` });
  expect(run()).toBe('grüße');
});

test('a cache that is cut short is made anew', () => {
  const { run, caches } = subject('plain');
  run();
  const [cache] = caches();
  const whole = readFileSync(cache);
  writeFileSync(cache, whole.subarray(0, whole.length / 2));
  expect(run()).toBe('plain');
  // V8's output varies in length from run to run, so the proof is that the next run accepts it.
  const { ino, size } = statSync(cache);
  expect(size).toBeGreaterThan(whole.length / 2);
  expect([run(), statSync(cache).ino]).toEqual(['plain', ino]);
});

test('a cache that cannot be written is done without', () => {
  expect(subject('plain', 'word.cjs/cache').run()).toBe('plain');
});
