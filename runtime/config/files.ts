import { existsSync, readdirSync, readFileSync, statSync, type Stats } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ConfigDocument, ConfigSource } from './entry.js';
import { invalidConfiguration, type Warn } from './errors.js';

type Parse = (text: string, file: string) => ConfigDocument[];

// Each import names its module in full, so that a bundler can follow it.
const dotenv = async (): Promise<Parse> => (await import('./formats/dotenv.js')).parseDotenv;
const yaml = async (): Promise<Parse> => (await import('./formats/yaml.js')).parseYaml;
const FORMATS: Readonly<Record<string, () => Promise<Parse>>> = {
  yaml,
  yml: yaml,
  json: async () => (await import('./formats/json.js')).parseJson,
  properties: async () => (await import('./formats/properties.js')).parseProperties,
};

/** The folders to search, highest precedence first. */
export function configFolders(directory: string | URL = '.'): string[] {
  const isUrl = directory instanceof URL || directory.startsWith('file:');
  if (directory instanceof URL && directory.protocol !== 'file:')
    throw invalidConfiguration('The configDirectory option must be a path or a file: URL.');
  const folder = resolve(isUrl ? fileURLToPath(directory) : directory);
  if (!statOf(folder)?.isDirectory())
    throw invalidConfiguration(`The configDirectory option names ${folder}, which is not a folder.`);
  const inner = join(folder, 'config');
  return statOf(inner)?.isDirectory() ? [inner, folder] : [folder];
}

export async function readDotenvFiles(folders: readonly string[]): Promise<ConfigSource[]> {
  const sources: ConfigSource[] = [];
  for (const folder of folders) sources.push({ entries: (await documentsOf(join(folder, '.env'), dotenv)).flat() });
  return sources;
}

/** The documents that apply under `profiles`, highest precedence first. */
export async function readApplicationFiles(
  folders: readonly string[],
  profiles: ReadonlySet<string>,
  warn: Warn,
): Promise<ConfigSource[]> {
  const names = ['application', ...[...profiles].map((profile) => `application-${profile}`)].reverse();
  const expected = [
    '.env',
    ...names.flatMap((name) => Object.keys(FORMATS).map((extension) => `${name}.${extension}`)),
  ];
  for (const folder of folders) warnOfOtherCase(folder, expected, warn);
  const sources: ConfigSource[] = [];
  for (const base of names.flatMap((name) => folders.map((folder) => join(folder, name)))) {
    const formats: ConfigDocument[][] = [];
    for (const [extension, parser] of Object.entries(FORMATS)) {
      const documents = await documentsOf(`${base}.${extension}`, parser);
      if (documents.length > 0)
        formats.push((await import('./activation.js')).activeDocuments(documents, profiles, warn));
    }
    if (formats.length > 1) (await import('./duplicates.js')).rejectConflictingFormats(formats);
    const highestFirst = formats.flatMap((documents) => documents.toReversed());
    sources.push(...highestFirst.map((entries) => ({ entries, hasPlaceholders: true })));
  }
  return sources;
}

/** `application.YAML` would be found on Windows and macOS, and then missed on a Linux server. */
function warnOfOtherCase(folder: string, expected: readonly string[], warn: Warn): void {
  const byLowerCase = new Map(expected.map((name) => [name.toLowerCase(), name]));
  for (const name of namesIn(folder)) {
    const meant = byLowerCase.get(name.toLowerCase());
    if (meant && meant !== name && !existsSync(join(folder, meant)))
      warn(
        `${displayPath(join(folder, name))} is not read, because letter case matters in its name. Rename it to ${meant}.`,
      );
  }
}

/** A folder may have readable files but not be listable, which must not fail the start. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

async function documentsOf(path: string, parser: () => Promise<Parse>): Promise<ConfigDocument[]> {
  // A folder named `.env` is usually Python's. A pipe is how some secret stores provide the file.
  const stats = statOf(path);
  if (!stats || stats.isDirectory()) return [];
  const [parse, { textOf }, { rejectDuplicateKeys }] = await Promise.all([
    parser(),
    import('./encoding.js'),
    import('./duplicates.js'),
  ]);
  const file = displayPath(path);
  const bytes = withFileErrors(path, () => readFileSync(path));
  const documents = parse(textOf(bytes, file), file);
  documents.forEach(rejectDuplicateKeys);
  return documents;
}

const statOf = (path: string): Stats | undefined =>
  withFileErrors(path, () => statSync(path, { throwIfNoEntry: false }));

function withFileErrors<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw invalidConfiguration(`${displayPath(path)} cannot be read (${code}). Check its path and its permissions.`);
  }
}

/** A path for messages: relative to the working directory, if it lies within that. */
function displayPath(path: string): string {
  const near = relative('.', path);
  return near === '' || near.startsWith('..') || isAbsolute(near) ? path : near;
}
