// What the hosts load at once, which every run of them waits for.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/project.js';

/** The built modules that a host's module imports statically, directly or not, as paths within dist/. */
function loadedBy(entry) {
  const paths = new Set([`integration/hosts/${entry}`]);
  for (const path of paths) {
    const text = readFileSync(`${ROOT}/dist/${path}`, 'utf8');
    for (const { moduleSpecifier } of ts.createSourceFile(path, text, ts.ScriptTarget.Latest).statements) {
      if (moduleSpecifier?.text.startsWith('.')) paths.add(posix.join(posix.dirname(path), moduleSpecifier.text));
    }
  }
  return [...paths];
}

test.each(['cli/main.js', 'cli/init/index.js'])('%s loads nothing of the transformer', (entry) => {
  expect(loadedBy(entry).filter((path) => path.startsWith('transformer/'))).toEqual([]);
});

test.each(['cli/build.js', 'ts-patch/index.js', 'vite/index.js'])(
  '%s loads the transformer, but no report',
  (entry) => {
    const loaded = loadedBy(entry);
    expect(loaded).toContain('transformer/compile.js');
    expect(loaded).not.toContain('transformer/reports/application-report.js');
  },
);
