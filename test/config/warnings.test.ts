import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pino } from 'pino';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { build } from '../support/build.js';
import { anything, fields, folderWith, integer, list, load, optional, read, refusal, text } from './reading.js';

const [ENV, PROPERTIES, YAML] = ['.env', 'application.properties', 'application.yaml'];
const CODE = '[prewire/suspicious-configuration] ';

async function reading(sources, types) {
  const warnings = [];
  const values = await read({ warnings, ...sources }, types);
  return { values, warnings };
}

const PORT = { 'app.port': optional(integer) };

test.each([
  [YAML, 'a: 1\napp:\n  port:8080', PORT, undefined, 3, 'with a space after the colon'],
  [YAML, 'app:\n  # why\n  port:8080\n  key:hunter2', PORT, undefined, 3, 'with a space after the colon'],
  [YAML, 'app:\n  port=8080', PORT, undefined, 2, 'with a space after the colon'],
  [YAML, 'app: {port:8080}', PORT, undefined, 1, 'with a space after the colon'],
  [YAML, 'app:\n  key:hunter2', { app: anything }, 'key:hunter2', 2, 'sets no key'],
  [YAML, 'app:\n  key:hunter2', { other: optional(text) }, undefined, 2, 'sets no key'],
  [YAML, '\napp: ${APP_HOST:-hunter2}', { app: text }, '-hunter2', 2, 'without the dash'],
  [YAML, 'app: ${APP_PORT:-8080}', { app: integer }, -8080, 1, 'without the dash'],
  [PROPERTIES, 'app=${A_A:-a}:${B_B:${C_C:-}}', { app: text }, '-a:-', 1, 'without the dash'],
  [PROPERTIES, 'app=a,\\\n  b,\\ \n  hunter2', { app: text }, 'a,b,hunter2', 2, 'remove the space'],
  [PROPERTIES, 'app=Re:\\ \n  port=25', { app: text }, 'Re: ', 1, 'write \\u0020'],
  [ENV, 'A=1\nAPP=pg://${hunter2}/db', { app: text }, 'pg://${hunter2}/db', 2, 'nothing in .env is expanded'],
  [ENV, 'APP="${A:-hunter2}"', { app: text }, '${A:-hunter2}', 1, 'nothing in .env is expanded'],
  [ENV, 'APP=a,${B}', { app: list(text) }, ['a', '${B}'], 1, 'nothing in .env is expanded'],
  [ENV, 'APP=#hunter2', { app: text }, '#hunter2', 1, 'starts with #, which is kept'],
  [ENV, 'APP = #hunter2', { app: text }, '', 1, 'APP is empty'],
  [YAML, 'app: 1\nspring:\n  profiles:\n    active: prod', { app: text }, '1', 4, 'PREWIRE_PROFILES'],
  [YAML, 'spring.profiles.active: [prod, eu]', PORT, undefined, 1, 'spring.profiles.active activates no profile'],
  [PROPERTIES, 'spring.profiles.include=eu', PORT, undefined, 1, 'spring.profiles.include activates no profile'],
  [PROPERTIES, 'prewire.profiles=prod', PORT, undefined, 1, 'prewire.profiles activates no profile'],
  [ENV, 'SPRING_PROFILES_ACTIVE=prod', PORT, undefined, 1, 'SPRING_PROFILES_ACTIVE activates no profile'],
])('%s: %j keeps its value, and warns once', async (file, content, types, value, line, words) => {
  const { values, warnings } = await reading({ files: { [file]: content } }, types);
  expect(Object.values(values)).toEqual([value]);
  expect(warnings).toEqual([expect.stringContaining(`${CODE}${file}:${line}: `)]);
  expect(warnings[0]).toContain(words);
  expect(warnings[0]).not.toContain('hunter2');
});

test.each([
  [YAML, 'app: localhost:8080', anything],
  [YAML, 'app:\n  localhost:8080', text],
  [YAML, 'app:\n  a:1,b:2', list(text)],
  [YAML, 'app:\n  image:\n    redis:7', fields({ image: text })],
  [YAML, 'app:\n  - localhost:8080', anything],
  [YAML, 'app:\n  "port:8080"', anything],
  [YAML, 'app:\n  https://a.example', anything],
  [YAML, 'app: |\n  port:8080', anything],
  [YAML, 'app: ${APP_LIMIT:-1} ${app.offset:-5} \\${A:-b} ${A_A:a-b}', text],
  [YAML, 'app: ${APP_FLAGS:${flags}}\nflags: -v', text],
  [YAML, 'app: 1\n---\nspring.config.activate.on-profile: prod\napp: ${A:-b}\nb:\n  c:d', text],
  [PROPERTIES, 'app=Re:\\ \nport=25', text],
  [ENV, "APP='${A} #b'", text],
  [ENV, 'APP="#fff"', text],
  [ENV, 'APP= # nothing', text],
  [ENV, 'APP=pa$$word#1 # ${A}', text],
  [ENV, 'APP=1\nOTHER=${A}\nCOLOUR=#fff\nAPP_OTHER=#fff', text],
])('%s: %j is no cause for a warning', async (file, content, app) => {
  expect((await reading({ files: { [file]: content } }, { app })).warnings).toEqual([]);
});

test('a value that a stronger source hides is not read', async () => {
  const files = { [ENV]: 'A_A=${B}', [YAML]: 'b.b:\n  localhost:1' };
  const { warnings } = await reading({ files, env: { A_A: 'a', B_B: 'b' } }, { 'a.a': text, 'b.b': text });
  expect(warnings).toEqual([]);
});

test('placeholders and conditions read values too', async () => {
  const files = { [ENV]: 'A_A=#a\nB_B=#b', [YAML]: 'app: ${A_A}\ncache:\n  enabled:true' };
  expect((await reading({ files }, { app: text, cache: text })).warnings).toEqual([expect.stringContaining('.env:1')]);
  const warnings = [];
  const environment = await load({ files, warnings });
  expect([environment.holds('b.b'), environment.holds('cache.enabled')]).toEqual([true, false]);
  expect(warnings).toEqual([expect.stringContaining('.env:2'), expect.stringContaining('yaml:3')]);
});

test("Spring's key activates nothing from any source, and is no cause where its profiles are active anyway", async () => {
  const warnings = [];
  const sources = { env: { SPRING_PROFILES_ACTIVE: 'prod' }, config: { 'spring.profiles.active': 'prod' } };
  expect([...(await load({ ...sources, warnings })).profiles]).toEqual(['default']);
  expect(warnings).toEqual([
    expect.stringContaining('the config option: spring.profiles.active activates no profile.'),
    expect.stringContaining('the environment variable SPRING_PROFILES_ACTIVE activates no profile.'),
  ]);
  expect((await reading({ ...sources, profiles: ['prod'] }, {})).warnings).toEqual([]);
});

test('a file whose name is in another letter case is read, or else named', async () => {
  const files = { 'application.YAML': 'app: 1' };
  const isFound = existsSync(join(folderWith(files), YAML));
  expect(await reading({ files }, { app: optional(integer) })).toEqual({
    values: { app: isFound ? 1 : undefined },
    warnings: isFound ? [] : [expect.stringMatching(/application\.YAML is not read.* Rename it to application\.yaml/)],
  });
});

test('the warning comes before the error that it explains', async () => {
  const warnings = [];
  const files = { [YAML]: 'app:\n  port:8080' };
  expect(await refusal({ files, warnings }, { 'app.port': integer })).toContain('app.port is required');
  expect(warnings).toHaveLength(1);
});

const BEANS = `
  @Service export class A { constructor(readonly colour: Value<string, 'app.colour'>, readonly size: Value<Int, 'app.size'> = 1) {} }
  @Service @ConditionalOnProperty('app.colour') export class B { colour!: Value<string | null, 'app.colour'>; }`;
const FILES = { [ENV]: 'APP_COLOUR=#fff' };

describe.each([
  ['without controllers', BEANS],
  ['with a controller', `${BEANS} @RestController export class C { @GetMapping('/') get() { return 'ok'; } }`],
])('an application %s', (_, source) => {
  const project = build(source);
  function run(options, files) {
    const main = JSON.stringify(pathToFileURL(join(project.folder, 'dist/main.js')));
    const program = `const { start } = await import(${main}); await (await start(${options})).close();`;
    return spawnSync(process.execPath, ['--input-type=module', '-e', program], {
      cwd: folderWith(files),
      encoding: 'utf8',
    });
  }

  test.each(['{}', '{ logger: true }'])('that fails to start with %s writes the warning before it exits', (options) => {
    const { status, stdout, stderr } = run(options, { [YAML]: 'app:\n  colour:red' });
    expect(status).toBe(1);
    expect(stdout + stderr).toMatch(/suspicious-configuration\] application\.yaml:2: .*app\.colour is required/s);
  });

  test.each([
    ['{}', 'stderr'],
    ['{ logger: false }', 'stderr'],
    ['{ logger: true }', 'stdout'],
  ])('that starts with %s writes the warning once, to %s', (options, stream) => {
    const result = run(options, FILES);
    expect(result.status).toBe(0);
    expect(result[stream]).toContain(`${CODE}.env:1: `);
    expect((result.stdout + result.stderr).split(CODE)).toHaveLength(2);
  });

  test('warns through a logger that it is given, also when the start then fails', async () => {
    const lines = [];
    const loggerInstance = pino({}, { write: (line) => lines.push(JSON.parse(line)) });
    const options = { configDirectory: folderWith(FILES), logger: undefined, fastify: { loggerInstance } };
    await (await project.start(options)).fastify.ready();
    await expect(project.start({ ...options, config: { 'app.size': 'x' } })).rejects.toThrow('must be an integer');
    const warning = expect.objectContaining({ level: 40, msg: expect.stringContaining(CODE) });
    expect(lines).toEqual([warning, warning]);
  });
});

test("a child does not repeat its parent's warning", async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const bean = (name) => `@Service export class ${name} { colour!: Value<string, 'app.colour'>; }`;
  const project = build({
    'root/a.ts': bean('A'),
    'child/b.ts': bean('B'),
    'main.ts': `export async function start(options: { configDirectory: string }) {
      const parent = await createApplication({ scan: './root', configDirectory: options.configDirectory });
      await createApplication({ scan: './child', parent });
      return parent;
    }`,
  });
  await project.start({ configDirectory: folderWith(FILES) });
  expect(warn.mock.calls).toEqual([['%s', expect.stringContaining(CODE)]]);
});
