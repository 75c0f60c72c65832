import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { upFrom, withSlashes } from '../../compiler/paths.js';

interface PackageFields {
  readonly version?: string;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
}

export interface Version {
  readonly major: number;
  readonly minor: number;
}

const NEWEST: Version = { major: Infinity, minor: 0 };

function fieldsIn(folder: string): PackageFields {
  const path = posix.join(folder, 'package.json');
  try {
    return existsSync(path)
      ? ((JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')) as PackageFields) ?? {})
      : {};
  } catch (error) {
    if (error instanceof SyntaxError) return {};
    throw error;
  }
}

/** The range of each package that a project, or a workspace around it, depends on. */
export function declaredIn(folder: string): Map<string, string> {
  const outermostFirst = upFrom(withSlashes(folder)).toReversed().map(fieldsIn);
  return new Map(
    outermostFirst.flatMap(({ peerDependencies, dependencies, devDependencies }) =>
      Object.entries({ ...peerDependencies, ...dependencies, ...devDependencies }),
    ),
  );
}

/**
 * The version of a package that a project declares, if it does. An installed version alone is not enough, since it may
 * be a transitive dependency, as TypeScript is of Prewire.
 */
export function chosenVersion(folder: string, name: string): Version | undefined {
  const range = declaredIn(folder).get(name);
  if (range === undefined) return undefined;
  const installed = upFrom(withSlashes(folder))
    .map((above) => parse(fieldsIn(posix.join(above, 'node_modules', name)).version ?? ''))
    .find(Boolean);
  const stated = parse(range.replace(/^.*\|\|/, ''));
  if (!stated) return installed ?? NEWEST;
  return installed?.major === stated.major ? installed : stated;
}

/** The first version in a text. A tag, a path or an open range such as `>=4` has none. */
function parse(text: string): Version | undefined {
  const [, major, minor = '0'] = /^\s*[~^=v]?\s*(\d+)(?:\.(\d+))?/.exec(text) ?? [];
  return major === undefined ? undefined : { major: Number(major), minor: Number(minor) };
}
