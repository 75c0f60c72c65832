import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { loadEnvironment } from '../../runtime/config/environment.js';
import { folderWith, integer, load, read, readFrom, refusal, text } from './reading.js';

describe('sources', () => {
  test('each beats all that follow it', async () => {
    const files = [
      'config/.env',
      '.env',
      'config/application-eu.yml',
      'application-eu.json',
      'config/application-prod.properties',
      'application-prod.yaml',
      'config/application.yaml',
      'application.properties',
    ];
    const content = (file) => (/env|properties/.test(file) ? `app.from=${file}` : `{ "app": { "from": "${file}" } }`);
    const from = async (first, more = {}) => {
      const present = Object.fromEntries(files.slice(first).map((file) => [file, content(file)]));
      return (await read({ files: present, profiles: ['prod', 'eu'], ...more }, { 'app.from': text }))['app.from'];
    };
    for (const [index, file] of files.entries()) expect(await from(index)).toBe(file);
    expect(await from(0, { env: { APP_FROM: 'variable' } })).toBe('variable');
    expect(await from(0, { env: { APP_FROM: 'variable' }, config: { 'app.from': 'option' } })).toBe('option');
  });

  test('the folder is the working directory, a path or a URL', async () => {
    const folder = folderWith({ 'config/application.json': '{ "a.b": 1 }' });
    const spy = vi.spyOn(process, 'cwd').mockReturnValue(folder);
    const byDefault = await loadEnvironment({}).finally(() => spy.mockRestore());
    const url = pathToFileURL(folder);
    for (const environment of [
      byDefault,
      await load({ configDirectory: url }),
      await load({ configDirectory: url.href }),
    ])
      expect(readFrom(environment, { 'a.b': integer })).toEqual({ 'a.b': 1 });
    expect(await refusal({ configDirectory: join(folder, 'absent') })).toMatch(/absent, which is not a folder/);
  });

  test('a folder named .env and a file named config are not ours', async () => {
    const files = { '.env/pyvenv.cfg': '', config: 'x', 'application.yml': 'a.b: 1' };
    expect(await read({ files }, { 'a.b': integer })).toEqual({ 'a.b': 1 });
  });

  test('.env is not written to the environment', async () => {
    await load({ files: { '.env': 'ONLY_IN_DOTENV=1' } });
    expect(process.env).not.toHaveProperty('ONLY_IN_DOTENV');
  });

  test("a child inherits its parent's profiles and sources, under its own config", async () => {
    const parent = await load({
      profiles: ['prod'],
      config: { 'a.x': 1, 'a.y': 1 },
      files: { 'application.yml': 'a.z: ${a.y}' },
    });
    const child = await loadEnvironment({ config: { a: { y: 2 } } }, parent);
    const types = { 'a.x': integer, 'a.y': integer, 'a.z': integer };
    expect([...child.profiles]).toEqual(['prod']);
    expect(Object.values(readFrom(child, types))).toEqual([1, 2, 2]);
    expect(Object.values(readFrom(parent, types))).toEqual([1, 1, 1]);
    await expect(loadEnvironment({ profiles: [] }, parent)).rejects.toThrow("inherits its parent's profiles");
    await expect(loadEnvironment({ configDirectory: '.' }, parent)).rejects.toThrow("parent's configDirectory");
  });

  test('the config option refuses what is not data', async () => {
    const circular = { a: {} };
    circular.a = circular;
    expect(await refusal({ config: circular })).toContain('contains itself');
    expect(await refusal({ config: { a: { b: () => 1 } } })).toMatch(/^a\.b in the config option must be text/);
    expect(await refusal({ config: 'a=1' })).toContain('must be an object');
  });
});

describe('profiles', () => {
  test.each([
    [{}, ['default']],
    [{ env: { PREWIRE_PROFILES: ' prod, eu,' } }, ['prod', 'eu']],
    [{ files: { '.env': 'PREWIRE_PROFILES=dev' } }, ['dev']],
    [{ files: { '.env': 'PREWIRE_PROFILES=dev' }, env: { PREWIRE_PROFILES: 'prod' } }, ['prod']],
    [{ env: { PREWIRE_PROFILES: 'prod' }, profiles: [] }, ['default']],
  ])('%j gives %j', async (sources, profiles) => {
    expect([...(await load(sources)).profiles]).toEqual(profiles);
  });

  test('application-default is read only while none is active', async () => {
    const files = { 'application-default.yml': 'a.b: 1', 'application.yml': 'a.b: 2' };
    expect(await read({ files }, { 'a.b': integer })).toEqual({ 'a.b': 1 });
    expect(await read({ files, profiles: ['prod'] }, { 'a.b': integer })).toEqual({ 'a.b': 2 });
  });

  test.each(['x/../../y', '..\\y', 'a:b', 'prod,eu', 'prod eu', '!prod'])('%s is no name', async (name) => {
    expect(await refusal({ profiles: [name] })).toContain("is not a profile's name");
  });

  test('the option is a list', async () => {
    expect(await refusal({ profiles: 'prod' })).toContain('must be a list of names');
  });
});

test.each([
  [undefined, undefined, false],
  [undefined, { havingValue: 'redis', matchIfMissing: true }, true],
  ['anything', undefined, true],
  ['', undefined, true],
  ['FALSE', { matchIfMissing: true }, false],
  [' Redis', { havingValue: 'redis' }, true],
  ['memory', { havingValue: 'redis', matchIfMissing: true }, false],
  [false, { havingValue: 'false' }, true],
])('a property that is %j, under the condition %j, holds: %j', async (kind, condition, holds) => {
  expect((await load({ config: { cache: { kind } } })).holds('cache.kind', condition)).toBe(holds);
});

describe('placeholders', () => {
  const filled = async (value, more = {}) => {
    const files = { 'application.properties': `app.x=${value}\napp.name=shop\napp.which=name` };
    return (await read({ files, ...more }, { 'app.x': text }))['app.x'];
  };

  test.each([
    ['${app.name}-${app.name}', 'shop-shop'],
    ['${app.none:http://localhost:80}', 'http://localhost:80'],
    ['${app.none:}', ''],
    ['${app.none:${app.name}}', 'shop'],
    ['${app.name:${app.none}}', 'shop'],
    ['${app.${app.which}}', 'shop'],
    ['${app.none:{a}}', '{a}'],
    ['${APP_X:fallback}', 'fallback'],
    ['\\${app.name}', '${app.name}'],
    ['$5 ${open', '$5 ${open'],
  ])('%s gives %s', async (value, expected) => expect(await filled(value)).toBe(expected));

  test('they take the strongest source, whose own text is never expanded', async () => {
    expect(await filled('${app.name}', { env: { APP_NAME: 'a${b}' } })).toBe('a${b}');
    expect(await filled('${SHOP_HOST}', { env: { SHOP_HOST: 'h' } })).toBe('h');
  });

  test('unresolved, circular and explosive ones are listed', async () => {
    const bomb = Array.from({ length: 40 }, (_, n) => `n${n}: \${n${n + 1}:x}\${n${n + 1}:x}`);
    const files = {
      'application.yml': ['a: ${no.such}', 'b: ${c}', 'c: ${b}', 'unread: ${nothing}', ...bomb].join('\n'),
    };
    const lines = (await refusal({ files }, { a: text, b: text, n0: text })).split('\n  ');
    expect(lines).toEqual([
      '3 settings are missing or wrong.',
      expect.stringContaining('a needs the placeholder ${no.such} in application.yml:1, which nothing sets.'),
      expect.stringContaining('b (application.yml:2) -> c (application.yml:3) -> b (application.yml:2)'),
      expect.stringContaining('n0 has too many placeholders'),
    ]);
  });
});
