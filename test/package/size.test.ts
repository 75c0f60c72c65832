// The limits that docs/architecture.md states.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { build, load } from '../support/build.js';
import { ROOT } from '../support/project.js';

const kilobytesOf = (files) =>
  files.reduce((sum, file) => sum + transformSync(readFileSync(file, 'utf8'), { minify: true }).code.length, 0) / 1000;

/** The package's modules that `entry` imports, directly or not, and the other packages that those import. */
function importsOf(entry) {
  const files = new Set([entry]);
  const packages = new Set();
  for (const file of files) {
    for (const [, specifier] of readFileSync(file, 'utf8').matchAll(/^(?:import|export) [^;]*?from '(.+)';$/gm)) {
      if (specifier.startsWith('.')) files.add(join(dirname(file), specifier));
      else if (specifier.startsWith('prewire')) files.add(load.resolve(specifier));
      else if (!specifier.startsWith('node:')) packages.add(specifier);
    }
  }
  return { own: [...files].filter((file) => file.startsWith(join(ROOT, 'dist'))), packages: [...packages] };
}

const MAIN = { 'main.ts': 'export const start = () => createApplication();' };

test('the whole runtime is at most 210 kB, minified', () => {
  const files = ['dist/runtime', 'dist/integration/adapters/fastify'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((name) => /\.c?js$/.test(name))
      .map((name) => join(ROOT, folder, name)),
  );
  expect(kilobytesOf(files)).toBeLessThanOrEqual(210);
});

test('a JSON service loads at most 92 kB of it, and no package but Fastify', () => {
  const project = build({
    ...MAIN,
    'app.ts': `@RestController export class Pets {
      @PutMapping('/{id}') put(id: PathVariable<Int>, pet: RequestBody<{ name: string }>) { return { id, ...pet }; }
    }`,
  });
  const { own, packages } = importsOf(join(project.folder, 'dist/prewire/container.js'));
  expect(packages).toEqual(['fastify']);
  expect(kilobytesOf(own)).toBeLessThanOrEqual(92);
});

test('an application with no controllers loads at most 13 kB, and no package', () => {
  const project = build({ ...MAIN, 'app.ts': '@Service export class Clock {}' });
  const { own, packages } = importsOf(join(project.folder, 'dist/prewire/container.js'));
  expect(packages).toEqual([]);
  expect(kilobytesOf(own)).toBeLessThanOrEqual(13);
});
