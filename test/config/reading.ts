// Reads settings as generated code does, from real files in a temporary folder.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { afterAll, afterEach, expect, vi } from 'vitest';
import { loadEnvironment } from '../../runtime/config/environment.js';
import { Settings } from '../../runtime/config/settings.js';
import { anything as decodeAnything, entries } from '../../runtime/values/composites.js';
import { StartError } from '../../runtime/api/start-error.js';

const root = mkdtempSync(join(tmpdir(), 'prewire-config-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));
afterEach(() => void vi.unstubAllEnvs());

export function folderWith(files) {
  const folder = mkdtempSync(join(root, 'case-'));
  for (const [path, content] of Object.entries<string | Buffer>(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

const withoutFolder = (message) => message.replaceAll(root + sep, '').replace(/case-\w+[\\/]/g, '');

/** Warnings are added to `warnings`, without the temporary folder. Unless that is given, there must be none. */
export function load({ files = {}, env = {}, warnings, ...options } = {}) {
  vi.unstubAllEnvs();
  for (const [name, value] of Object.entries<string>(env)) vi.stubEnv(name, value);
  const log = (message) => (warnings ? warnings.push(withoutFolder(message)) : expect.unreachable(message));
  return loadEnvironment({ configDirectory: folderWith(files), ...options }, undefined, log);
}

const scalar = (step, outline) => ({ outline, decode: (input, value, key) => input[step](value, key) });
export const text = scalar('string', 'text');
export const integer = scalar('integer', 'value');
export const number = scalar('number', 'value');
export const bigint = scalar('bigint', 'value');
export const boolean = scalar('boolean', 'value');
export const date = scalar('date', 'value');
export const anything = { outline: 'any', decode: decodeAnything };

export const optional = (type) => ({ ...type, isOptional: true });
export const nullable = (type) => ({
  ...type,
  decode: (input, value, key) => (value === null ? null : type.decode(input, value, key)),
});
export const list = (item) => ({
  outline: { list: item.outline },
  decode: (input, value, key) => input.array(value, key, item.decode),
});
export const map = (member) => ({
  outline: { map: member.outline },
  decode(input, value, key) {
    if (!input.enter(value, key)) return undefined;
    const result = {};
    entries(input, value, result, member.decode);
    return input.leave(result);
  },
});
export const fields = (types: Record<string, typeof text & { isOptional?: boolean }>) => ({
  outline: { fields: Object.fromEntries(Object.entries(types).map(([name, { outline }]) => [name, outline])) },
  decode(input, value, key) {
    if (!input.enter(value, key)) return undefined;
    const given = Object.entries(types).filter(([name, type]) => !type.isOptional || input.has(value[name]));
    return input.leave(Object.fromEntries(given.map(([name, type]) => [name, type.decode(input, value[name], name)])));
  },
});

export function readFrom(environment, types) {
  const settings = new Settings(environment);
  const values = Object.entries<typeof text & { isOptional?: boolean }>(types).map(([key, type]) => [
    key,
    settings[type.isOptional ? 'optional' : 'required'](key, type.decode, type.outline),
  ]);
  settings.check();
  return Object.fromEntries(values);
}

export const read = async (sources, types) => readFrom(await load(sources), types);

/** The message with which start fails, without the temporary folder and the code. */
export async function refusal(sources, types = {}) {
  const error = await read(sources, types).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(StartError);
  const [code, message] = error.message.split(/ (.*)/s);
  expect(code).toBe('[prewire/invalid-configuration]');
  return withoutFolder(message);
}
