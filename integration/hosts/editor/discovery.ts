// Which projects an editor's files and folders belong to.
import { posix } from 'node:path';
import { packageJsonOf } from '../../../transformer/index.js';
import { withReferences, type Config } from '../build/config.js';
import { ts } from '../build/typescript.js';
import { upFrom } from '../compiler/paths.js';
import { fileKey } from './file-key.js';

/** How many levels of folders are searched for projects. */
const MAX_DEPTH = 6;

export interface ProjectSearch {
  /** Each belongs to the nearest tsconfig.json that includes it, by itself or through its references. */
  readonly files: readonly string[];
  /** Every project in these is wanted. */
  readonly folders: readonly string[];
  /** Projects that were found before. They are wanted if they still exist. */
  readonly known: readonly string[];
}

/** The paths of the tsconfig files that use Prewire. */
export function findProjects({ files, folders, known }: ProjectSearch): string[] {
  const read = new Map<string, Config[]>();
  function configsAt(path: string): Config[] {
    const configs = read.get(path) ?? (ts.sys.fileExists(path) ? withReferences(path) : []);
    read.set(path, configs);
    return configs;
  }

  function ownersOf(file: string): Config[] {
    const key = fileKey(file);
    // A configuration with errors may list no files. Its project is wanted, so that the errors are shown.
    const mayInclude = ({ fileNames, errors }: Config): boolean =>
      fileNames.some((name) => fileKey(name) === key) || (fileNames.length === 0 && errors.length > 0);
    for (const folder of upFrom(posix.dirname(file))) {
      const owners = configsAt(posix.join(folder, 'tsconfig.json')).filter(mayInclude);
      if (owners.length > 0) return owners;
    }
    return [];
  }

  const inFolders = folders.flatMap((folder) =>
    ts.sys.readDirectory(folder, ['.json'], ['**/node_modules'], ['**/tsconfig.json'], MAX_DEPTH),
  );
  const configs = [
    ...known.flatMap((path) => configsAt(path).filter((config) => config.path === path)),
    ...files.filter((file) => !file.includes('/node_modules/')).flatMap(ownersOf),
    ...inFolders.flatMap(configsAt),
  ];
  return [...new Set([...new Set(configs)].filter(usesPrewire).map(({ path }) => path))];
}

/** `prewire build` needs no plugin entry, so it is enough that the project's package depends on Prewire. */
function usesPrewire({ entry, path }: Config): boolean {
  if (entry) return true;
  const folder = upFrom(posix.dirname(path)).find((one) => ts.sys.fileExists(posix.join(one, 'package.json')));
  const manifest = folder === undefined ? {} : packageJsonOf(ts, folder);
  return ['dependencies', 'devDependencies', 'peerDependencies'].some((key) => {
    const listed = manifest[key];
    return listed instanceof Object && 'prewire' in listed;
  });
}
