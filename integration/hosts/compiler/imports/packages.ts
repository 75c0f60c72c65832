// What Node makes of a specifier by itself, with no help from tsconfig.json.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { withSlashes } from '../paths.js';

interface PackageJson {
  readonly exports?: unknown;
  readonly imports?: Readonly<Record<string, unknown>>;
}

export const packageNameOf = (specifier: string): string => /^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? specifier;

/** The real folder of the package that `specifier` names, as seen from `folder`. */
export function installedPackage(specifier: string, folder: string): string | undefined {
  const found = nearest(`node_modules/${packageNameOf(specifier)}`, folder);
  return found && withSlashes(realpathSync(found));
}

/** `lodash/fp.js` for `lodash/fp`: in a package without `exports`, only `require` tries extensions and folders. */
export function withPackageExtension(specifier: string, folder: string): string | undefined {
  const name = packageNameOf(specifier);
  const root = name === specifier ? undefined : installedPackage(specifier, folder);
  if (root === undefined || readPackage(`${root}/package.json`).exports !== undefined) return undefined;
  try {
    const file = withSlashes(createRequire(`${root}/package.json`).resolve(`.${specifier.slice(name.length)}`));
    return file.startsWith(`${root}/`) ? name + file.slice(root.length) : undefined;
  } catch {
    // It names types alone, or a file that a loader provides.
    return undefined;
  }
}

/** The entry of package.json's `imports` that a `#name` matches. `file` is unset where conditions choose it at run time. */
export function subpathImport(specifier: string, folder: string): { readonly file: string | undefined } | undefined {
  const path = nearest('package.json', folder);
  const match = path === undefined ? undefined : matchPattern(readPackage(path).imports ?? {}, specifier);
  if (path === undefined || !match) return undefined;
  const { value, star } = match;
  const isPath = typeof value === 'string' && value.startsWith('./');
  return { file: isPath ? posix.join(posix.dirname(path), value.split('*').join(star)) : undefined };
}

/** The file that Node loads for a `#name` if it is given no conditions of the user's own. */
export function subpathTarget(specifier: string, folder: string, form: 'import' | 'require'): string | undefined {
  const path = nearest('package.json', folder);
  const match = path === undefined ? undefined : matchPattern(readPackage(path).imports ?? {}, specifier);
  function choose(value: unknown): string | undefined {
    if (typeof value !== 'object' || value === null) return typeof value === 'string' ? value : undefined;
    const applies = (key: string): boolean => Array.isArray(value) || ['node', form, 'default'].includes(key);
    return Object.entries(value).flatMap(([key, inner]) => (applies(key) ? (choose(inner) ?? []) : []))[0];
  }
  const target = choose(match?.value);
  return path && target?.startsWith('./') ? posix.join(path, '..', target.split('*').join(match?.star)) : undefined;
}

/** The entry for `text`, in a table whose keys may have one `*`. An exact key wins, and then the longest prefix. */
export function matchPattern<Value>(
  table: Readonly<Record<string, Value>>,
  text: string,
): { readonly value: Value; readonly star: string } | undefined {
  if (Object.hasOwn(table, text)) return { value: table[text] as Value, star: '' };
  const matches = Object.entries(table).flatMap(([key, value]) => {
    const [prefix = '', suffix] = key.split('*');
    if (suffix === undefined || !text.startsWith(prefix) || !text.slice(prefix.length).endsWith(suffix)) return [];
    return { length: prefix.length, value, star: text.slice(prefix.length, text.length - suffix.length) };
  });
  return matches.sort((a, b) => b.length - a.length)[0];
}

function nearest(name: string, start: string): string | undefined {
  for (let folder = start; ; folder = posix.dirname(folder)) {
    if (existsSync(posix.join(folder, name))) return posix.join(folder, name);
    if (folder === posix.dirname(folder)) return undefined;
  }
}

function readPackage(path: string): PackageJson {
  try {
    return (JSON.parse(readFileSync(path, 'utf8')) as PackageJson | null) ?? {};
  } catch {
    return {};
  }
}
