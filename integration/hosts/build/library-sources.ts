import { posix } from 'node:path';
import type TS from 'typescript';
import { findSourceLibraries, type SourceLibrary } from '../../../transformer/index.js';
import type { Config } from './config.js';
import { ts } from './typescript.js';

export const sourceLibrariesOf = ({ entry, options }: Config): SourceLibrary[] =>
  findSourceLibraries(ts, options, entry ?? {});

/**
 * Adds the files of source libraries to a program, even if nothing imports them, and returns the extra root file. As
 * roots, they would count as the project's own files, outside its `rootDir`. So a virtual declaration file imports them
 * as a package's files.
 */
export function addLibrarySources(host: TS.CompilerHost, config: Config): string[] {
  const names = sourceLibrariesOf(config)
    .flatMap(({ fileNames }) => fileNames)
    .filter((name) => hasDecorator(name, host.readFile(name) ?? ''));
  if (names.length === 0) return [];
  const path = posix.join(config.path, '../prewire-libraries.d.ts');
  const text = names.map((name) => `import ${JSON.stringify(name)};\n`).join('');

  const parse = host.getSourceFile.bind(host);
  host.getSourceFile = (name, format, ...rest) =>
    name === path
      ? Object.assign(ts.createSourceFile(name, text, format), { version: text })
      : parse(name, format, ...rest);

  const cache = ts.createModuleResolutionCache(
    host.getCurrentDirectory(),
    (name) => host.getCanonicalFileName(name),
    config.options,
  );
  host.getModuleResolutionCache = () => cache;
  host.resolveModuleNameLiterals = (literals, from, reference, options, file) =>
    literals.map((literal) => {
      const { text: name } = literal;
      if (from === path)
        return {
          resolvedModule: { resolvedFileName: name, extension: posix.extname(name), isExternalLibraryImport: true },
        };
      const mode = ts.getModeForUsageLocation(file, literal, reference?.commandLine.options ?? options);
      return ts.resolveModuleName(name, from, options, host, cache, reference, mode);
    });
  return [path];
}

/** The library's other files may be meant for another platform, and not pass this project's type check. */
function hasDecorator(name: string, text: string): boolean {
  const search = (node: TS.Node): boolean => ts.isDecorator(node) || ts.forEachChild(node, search) === true;
  return (
    text.includes('@') && text.includes('class') && search(ts.createSourceFile(name, text, ts.ScriptTarget.Latest))
  );
}
