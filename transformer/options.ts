import type { ApiInfo } from '../runtime/values/openapi.js';
import { invalidOption } from './diagnostics/catalogue.js';
import type { Report } from './diagnostics/diagnostic.js';
import { flatten, isObject, isPackageNames } from './model/json.js';
import { DEFAULT_EXCLUDE, type BuildOptions } from './model/options.js';

/** The plugin entry of tsconfig.json, as the user wrote it. */
export type PluginEntry = Readonly<Record<string, unknown>>;

/** The keys that are ts-patch's own. */
const OF_THE_HOST = new Set([
  ...['name', 'transform', 'transformProgram', 'import', 'tsConfig', 'type'],
  ...['after', 'afterDeclarations', 'isEsm', 'resolvePathAliases'],
]);

const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';
const isStrings = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string' && item !== '');
const isSets = (value: unknown): value is string[][] =>
  Array.isArray(value) && value.length > 0 && value.every(isStrings);

export function readOptions(entry: PluginEntry, report: Report): BuildOptions {
  const known: string[] = [];
  function option<T>(key: string, expected: string, is: (value: unknown) => value is T): T | undefined {
    known.push(key);
    const value = entry[key];
    if (value === undefined || is(value)) return value;
    report(invalidOption.wrong(undefined, key, expected));
    return undefined;
  }

  const suffixes = option('suffixPatternMatch', 'true, false or a list of suffixes such as ["json"]', isSuffixes);
  const options: BuildOptions = {
    match: {
      ...(option('trailingSlashMatch', 'true or false', isBoolean) && { trailingSlashMatch: true }),
      ...(suffixes && {
        suffixPatternMatch: suffixes === true || suffixes.map((suffix) => suffix.replace(/^\.?/, '.')),
      }),
      ...(option('matrixVariables', 'true or false', isBoolean) && { matrixVariables: true }),
    },
    strict: option('strict', 'true or false', isBoolean) ?? false,
    forms: option('forms', 'true or false', isBoolean) ?? true,
    properties: new Map(flatten(option('properties', 'an object of strings and numbers', isProperties) ?? {})),
    exclude: option('exclude', 'a list of globs', isStrings) ?? DEFAULT_EXCLUDE,
    profiles: option('profiles', 'a list of sets of profiles, such as [["dev"], ["prod", "eu"]]', isSets),
    openapi: {
      title: 'API',
      version: '0.0.0',
      ...option('openapi', 'an object with any of the strings title, version and description', isApiInfo),
    },
    isLibrary: option('library', 'true or false', isBoolean) ?? false,
    libraries: option('libraries', 'a list of package names, such as ["@acme/audit"]', isPackageNames) ?? [],
  };
  for (const key of Object.keys(entry)) {
    if (!known.includes(key) && !OF_THE_HOST.has(key)) report(invalidOption.unknown(undefined, key, known));
  }
  return options;
}

function isSuffixes(value: unknown): value is boolean | string[] {
  return isBoolean(value) || (isStrings(value) && value.every((suffix) => /^\.?[^/*?{}.][^/*?{}]*$/.test(suffix)));
}

function isProperties(value: unknown): value is Record<string, unknown> {
  return isObject(value) && Object.values(value).every((item) => typeof item !== 'object' || isProperties(item));
}

function isApiInfo(value: unknown): value is Partial<ApiInfo> {
  const keys = ['title', 'version', 'description'];
  return (
    isObject(value) && Object.entries(value).every(([key, item]) => keys.includes(key) && typeof item === 'string')
  );
}
