// A fault of Prewire's own is a diagnostic at the user's code. Here the checker is made to fail for one type.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { load } from '../support/build.js';
import { COMMAND, createProject } from '../support/project.js';

const ts = load('typescript');
const { compile } = load('../../dist/transformer/compile.js');
const { compileIsolated } = load('../../dist/transformer/test-isolation.js');
const { Workspace } = load('../../dist/integration/hosts/build/workspace.js');
const plugin = load('prewire/transformer').default;

const project = createProject({
  'src/app.ts': `import { Component, GetMapping, RestController } from 'prewire';
interface Pet { name: string }
@RestController
export class Pets {
  @GetMapping('/pet') pet(): Pet { return { name: 'Rex' }; }
}
@Component
export class Clock {}`,
});

/** A program whose checker throws when `method` is asked about the type or the node of that name. */
function failing(method, name) {
  const { program } = new Workspace(join(project.folder, 'tsconfig.json'), { checksTypes: false }).analyse();
  const checker = program.getTypeChecker();
  const original = checker[method];
  checker[method] = (subject, ...rest) => {
    if (subject.symbol?.name === name) throw new TypeError("Cannot read properties of undefined (reading 'flags')");
    return original(subject, ...rest);
  };
  return program;
}

const placesOf = ({ diagnostics }) => diagnostics.map(({ code, location }) => `${code} ${location.label}`);

test('a crash stands at the handler or the class that was being read, and the output refuses to start', () => {
  const compilation = compile(failing('getPropertiesOfType', 'Pet'), { ts, entry: {} });
  expect(placesOf(compilation)).toEqual(['internal-error src/app.ts:5']);
  expect(compilation.modules[0].text).toContain('[prewire/build-failed]');
  expect(placesOf(compile(failing('getTypeAtLocation', 'Clock'), { ts, entry: {} }))).toEqual([
    'internal-error src/app.ts:8',
  ]);
});

test('ts-patch has it among the errors', async () => {
  const program = failing('getPropertiesOfType', 'Pet');
  plugin(program, undefined, { transformProgram: true }, { ts });
  const printer = { getCurrentDirectory: () => project.folder, getCanonicalFileName: String, getNewLine: () => '\n' };
  const report = ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), printer);
  await expect(report).toMatchFileSnapshot('crash.txt');
});

test('so has Vite', () => {
  const program = failing('getPropertiesOfType', 'Pet');
  const { compilation } = compileIsolated(program, { ts, entry: {} }, program.getRootFileNames());
  expect(placesOf(compilation)).toEqual(['internal-error src/app.ts:5']);
});

test('the command prints no stack for a fault outside the phases', async () => {
  project.write({
    'fault.cjs': `const fs = require('node:fs');
      const { mkdirSync } = fs;
      fs.mkdirSync = (path, ...rest) => (String(path).includes('dist') ? undefined.flags : mkdirSync(path, ...rest));
      require('node:module').syncBuiltinESMExports();`,
  });
  const { code, output } = await project.node('--require', './fault.cjs', COMMAND, 'build');
  expect(output).toContain('error TS990210: [prewire/internal-error]');
  expect(output).not.toMatch(/^\s+at /m);
  expect(code).toBe(1);
});

test('an expression of 20,000 terms is no crash', () => {
  const { folder } = createProject({ 'src/sum.ts': `export const sum = ${Array(20_000).fill(1).join(' + ')};` });
  expect(new Workspace(join(folder, 'tsconfig.json'), { checksTypes: false }).analyse().diagnostics).toEqual([]);
});
