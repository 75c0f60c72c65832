import { posix } from 'node:path';
import { invalidManifest } from '../../diagnostics/catalogue.js';
import { isObject, isPackageNames } from '../../model/json.js';
import { MANIFEST_PATH, MANIFEST_VERSION, type Manifest } from '../../model/manifest.js';
import { pathFrom } from '../../model/paths.js';
import { entriesOf, upFrom, type Package } from './packages.js';
import type { PackageContext } from './package-context.js';

/** The folder of a package's declaration files, if it has a manifest. */
export function findDeclarations(context: PackageContext, found: Package): string | undefined {
  const { sys } = context.ts;
  const entries = [...entriesOf(context, found).values()];
  const above = entries.flatMap((file) => upFrom(posix.dirname(file))).filter((one) => one.startsWith(found.folder));
  // A package that is only imported by patterns or deep paths has no entry to start from.
  const within = ['.', ...sys.getDirectories(found.folder)].map((name) => posix.join(found.folder, name));
  return [...above, ...within].find((folder) => sys.fileExists(`${folder}/${MANIFEST_PATH}`));
}

/** Returns `undefined` if it reported an error. Unknown keys are ignored, so that a later release can add some. */
export function readManifest({ ts, root, report }: PackageContext, name: string, folder: string): Manifest | undefined {
  const path = `${folder}/${MANIFEST_PATH}`;
  const value = parseJson(ts.sys.readFile(path) ?? '');
  if (isObject(value) && typeof value['version'] === 'number' && value['version'] > MANIFEST_VERSION) {
    const writer = typeof value['prewire'] === 'string' ? value['prewire'] : undefined;
    report(invalidManifest.unknownVersion(undefined, name, value['version'], MANIFEST_VERSION, writer));
    return undefined;
  }
  const fault = faultOf(value);
  if (fault === undefined) return value as Manifest;
  report(invalidManifest.broken(undefined, name, pathFrom(root, path), fault));
  return undefined;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isSource = ([key, value]: [string, unknown]): boolean =>
  /\.d\.[cm]?ts$/.test(key) && isObject(value) && isText(value['path']) && isText(value['outline']);

const CHECKS: Record<keyof Manifest, (value: unknown) => boolean> = {
  version: (value) => value === MANIFEST_VERSION,
  prewire: isText,
  libraries: isPackageNames,
  properties: (value) => value === undefined || (isObject(value) && Object.values(value).every(isText)),
  sources: (value) => isObject(value) && Object.entries(value).every(isSource),
};

function faultOf(value: unknown): string | undefined {
  if (!isObject(value)) return 'it is not a JSON object';
  const [key] = Object.entries(CHECKS).find(([name, holds]) => !holds(value[name])) ?? [];
  return key && `its '${key}' is missing or malformed`;
}
