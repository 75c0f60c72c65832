import { posix } from 'node:path';
import type TS from 'typescript';
import { memoized, type Reader } from '../reader.js';

/** The source that a declaration file was compiled from. */
export interface OriginalSource {
  readonly path: string;
  readonly text: string;
}

/** Unset if nothing beside the file leads to its source, as in most installed packages. */
export function originalOf(reader: Reader, file: TS.SourceFile): OriginalSource | undefined {
  const { fileName } = file;
  if (reader.program.isSourceFileDefaultLibrary(file) || fileName.includes('/node_modules/@types/')) return undefined;
  const mapped =
    fromMap(reader, `${fileName}.map`) ?? fromMap(reader, fileName.replace(/\.d\.([cm]?)ts$/, '.$1js.map'));
  if (mapped) return mapped;
  const referenced = reader.original.getResolvedProjectReferences()?.flatMap((one) => one?.sourceFile.fileName ?? []);
  const configs = [...(referenced ?? []), ...configsAbove(reader, posix.dirname(fileName))];
  const [path] = configs.flatMap((config) => sourcesByOutput(reader, config).get(fileName) ?? []);
  const text = path && reader.ts.sys.readFile(path);
  return path && text ? { path, text } : undefined;
}

function fromMap({ ts }: Reader, mapPath: string): OriginalSource | undefined {
  const json = ts.sys.readFile(mapPath);
  if (json === undefined) return undefined;
  try {
    const map = JSON.parse(json) as { sourceRoot?: string; sources: string[]; sourcesContent?: (string | null)[] };
    const [source = '', other] = map.sources;
    if (other !== undefined || !/\.[cm]?tsx?$/.test(source)) return undefined;
    const path = posix.join(posix.dirname(mapPath), map.sourceRoot ?? '', source);
    const text = ts.sys.readFile(path) ?? map.sourcesContent?.[0];
    return typeof text === 'string' ? { path, text } : undefined;
  } catch {
    // Another tool's broken source map is not the project's error.
    return undefined;
  }
}

/** The files named `tsconfig*.json` from a folder up to the root of its package. */
const configsAbove = memoized((reader, folder: string): string[] => {
  const { sys } = reader.ts;
  const own = sys.readDirectory(folder, ['.json'], undefined, ['tsconfig*.json'], 1);
  const parent = posix.dirname(folder);
  // A package.json with no name only sets the module format of an output folder.
  const isRoot = parent === folder || /"name"\s*:/.test(sys.readFile(`${folder}/package.json`) ?? '');
  return isRoot || parent.endsWith('/node_modules') ? own : [...own, ...configsAbove(reader, parent)];
});

const sourcesByOutput = memoized(({ ts }, config: string): ReadonlyMap<string, string> => {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => undefined };
  const parsed = ts.getParsedCommandLineOfConfigFile(config, { declaration: true }, host);
  if (!parsed || parsed.options.outFile) return new Map();
  const sources = parsed.fileNames.filter((name) => /(?<!\.d)\.[cm]?tsx?$/.test(name));
  const ignoresCase = !ts.sys.useCaseSensitiveFileNames;
  return new Map(
    sources.flatMap((source) => ts.getOutputFileNames(parsed, source, ignoresCase).map((output) => [output, source])),
  );
});
