import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { createProject, NODE_TYPES, readFiles, ROOT, succeed } from '../../support/project.js';

const HOME = join(import.meta.dirname, '..');
const MODULES = join(HOME, 'node_modules');
const read = (name) => readFileSync(join(HOME, name), 'utf8');
const load = createRequire(import.meta.url);

export const sourcesIn = (folder) => readFiles(join(HOME, folder));

/** It takes a pool only from its own copy of pg, which in a user's project is also Prewire's. So it is copied, not linked. */
const ADAPTER = '@prisma/adapter-pg';
const ADAPTER_DEPENDENCIES = ['@prisma/driver-adapter-utils', 'postgres-array'];

/** A project that has this folder's packages. */
export function projectOf(sources, compilerOptions = {}) {
  const files = Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}`, text]));
  const project = createProject(files, {
    compilerOptions: { ...NODE_TYPES, experimentalDecorators: true, ...compilerOptions },
  });
  // The sources await at the top level, so `require` cannot load the output, and Vite would rewrite an import from here.
  project.write({ 'import.cjs': 'module.exports = (path) => import(path);' });
  const modules = join(project.folder, 'node_modules');
  const link = (from, name) => symlinkSync(join(from, name), join(modules, name), 'junction');
  mkdirSync(join(modules, '@prisma'));
  for (const name of [...Object.keys(JSON.parse(read('package.json')).devDependencies), ...ADAPTER_DEPENDENCIES])
    if (name !== ADAPTER) link(MODULES, name);
  cpSync(join(MODULES, ADAPTER), join(modules, ADAPTER), { recursive: true });
  for (const name of ['pg', '@types/pg']) link(join(ROOT, 'node_modules'), name);
  return project;
}

export async function generatePrisma(project, schema) {
  project.write({ 'schema.prisma': read(schema) });
  // Generating uses no engine, but Prisma downloads one unless it is given a path.
  await succeed(project.folder, process.execPath, [join(MODULES, 'prisma/build/index.js'), 'generate'], {
    CHECKPOINT_DISABLE: '1',
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  });
}

const started = [];
afterAll(() => Promise.all(started.map((app) => app.close())));

/** Builds a project, which must have no diagnostic. Gives a function that starts it in this process. */
export async function buildCleanly(project) {
  const { code, output } = await project.prewire('build');
  expect(output).not.toMatch(/(warning|error) TS/);
  expect(code, output).toBe(0);
  const { start } = await load(join(project.folder, 'import.cjs'))('./dist/main.js');
  return async (...args) => {
    const app = await start(...args);
    started.push(app);
    return app;
  };
}
