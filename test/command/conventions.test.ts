import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../dist/integration/hosts/cli/commands.js';
import { helpFor } from '../../dist/integration/hosts/cli/help.js';
import { COMMAND, createProject, ROOT, start, temporaryFolder, tsconfig } from '../support/project.js';

const empty = temporaryFolder();
const prewire = (...args: string[]) => start(empty, process.execPath, [COMMAND, ...args]).ended;
const ESCAPE = '\x1b[';

/** Runs the command with a standard error that says it is a terminal. */
const onTerminal = (folder: string, args: string[], NO_COLOR = '') =>
  start(folder, process.execPath, ['--import', 'data:text/javascript,process.stderr.isTTY=true', COMMAND, ...args], {
    NO_COLOR,
    TERM: 'xterm',
  }).ended;

test('help and the version go to standard output', async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(await prewire('--version')).toMatchObject({ code: 0, stdout: `${version}\n` });
  expect(await prewire()).toMatchObject({ code: 0, stdout: expect.stringMatching(/Commands:[^]*build[^]*Examples:/) });
  expect(await prewire('build', '-h')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/--bundle[^]*Examples:/),
  });
});

test('the help of every command has examples, and every report has --json', () => {
  for (const [name, command] of Object.entries(COMMANDS)) {
    const help = helpFor(name, command);
    expect(help).toContain(`Examples:\n  prewire ${name}`);
    expect(help.includes('--json'), name).toBe(!['dev', 'lsp'].includes(name));
  }
});

test.for([
  ['biuld', "Did you mean 'build'?"],
  ['--verison', 'Did you mean --version?'],
  ['--json', 'Name a command before --json'],
  ['build --no-chek', 'Did you mean --no-check?'],
  ['build -p', '-p needs a value'],
  ['check extra', "'extra' is not expected"],
  ['build --out app.mjs', '--out goes with --bundle'],
  ['check -p absent', 'Name a tsconfig.json'],
])('prewire %s is a misuse', async ([line, advice]) => {
  expect(await prewire(...line.split(' '))).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(advice),
  });
});

const project = createProject(
  { 'src/a.ts': `export const count: number = 'one';` },
  { compilerOptions: { types: [], lib: ['es5'] } },
);

test('an error has a code frame and no colour in a pipe, and -p names the project', async () => {
  const { code, stdout, stderr } = await prewire('build', '-p', project.folder);
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  expect(stderr).toMatch(/a\.ts:1:14 - error TS2322[^]*export const count.*\n +~~~~~\n[^]*Found 1 error\./);
  expect(stderr).not.toContain(ESCAPE);
});

test('a terminal gets progress, and colour unless NO_COLOR is set', async () => {
  expect((await onTerminal(project.folder, ['check'])).stderr).toContain(`${ESCAPE}31mFound 1 error.`);
  const { stderr } = await onTerminal(project.folder, ['check'], '1');
  expect(stderr).toContain('Checking types…');
  expect(stderr).not.toContain(ESCAPE);
});

test('a pipe gets progress once a build has become long', async () => {
  const hourly = 'data:text/javascript,let now=0;performance.now=()=>(now+=3600000)';
  const { stderr } = await project.node('--import', hourly, COMMAND, 'check');
  expect(stderr).toMatch(/^Reading .*…\nChecking types…\nWiring…\n/);
});

test('check reports a missing outDir, as a build does', async () => {
  project.write({ 'bare.json': tsconfig({ types: [], lib: ['es5'], outDir: undefined }) });
  const { code, stderr } = await project.prewire('check', '--no-check', '-p', 'bare.json');
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining("there is no 'outDir'") });
});

test('--json is all that goes to standard output, and check writes nothing', async () => {
  const { code, stdout } = await project.prewire('check', '--json');
  const message = "Type 'string' is not assignable to type 'number'.";
  expect({ code, ...JSON.parse(stdout) }).toEqual({
    code: 1,
    ok: false,
    diagnostics: [{ severity: 'error', code: 'TS2322', message, file: 'src/a.ts', line: 1, column: 14 }],
  });
  expect(await project.prewire('check', '--no-check')).toMatchObject({ code: 0 });
  expect(project.read()).toEqual({});
});

test("--no-check skips the type check, and not Prewire's own", async () => {
  project.write({
    'src/b.ts': `import { Service } from 'prewire'; @Service export class B { constructor(readonly date: Date) {} }`,
  });
  const { code, stdout } = await project.prewire('build', '--no-check', '--json');
  expect({ code, ...JSON.parse(stdout) }).toMatchObject({ code: 1, diagnostics: [{ code: 'missing-bean' }] });
});
