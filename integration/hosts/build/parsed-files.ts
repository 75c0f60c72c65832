import { statSync } from 'node:fs';
import type TS from 'typescript';
import type { Overlay } from './host.js';

/** Source files by name. TypeScript's builder program also reads `version`, to decide what to check again. */
export type ParsedFiles = ReadonlyMap<string, TS.SourceFile & { version: string }>;

/**
 * Makes `host` parse only the files that have changed since `earlier`. The result is filled as the program requests
 * files.
 */
export function reuseParsedFiles(
  host: TS.CompilerHost,
  earlier: ParsedFiles | undefined,
  overlay?: Overlay,
): ParsedFiles {
  const files = new Map<string, TS.SourceFile & { version: string }>();
  const parse = host.getSourceFile.bind(host);
  host.getSourceFile = (name, format, ...rest) => {
    const version = versionOf(name, format, overlay?.(name));
    const known = earlier?.get(name);
    const file = known?.version === version ? known : parse(name, format, ...rest);
    if (file) files.set(name, Object.assign(file, { version }));
    return file;
  };
  return files;
}

/** A package.json may change a file's module format, and leave the file itself as it is. */
function versionOf(
  name: string,
  format: TS.ScriptTarget | TS.CreateSourceFileOptions,
  overlaid: string | undefined,
): string {
  const moduleFormat = typeof format === 'object' ? format.impliedNodeFormat : undefined;
  if (overlaid !== undefined) return `overlay ${moduleFormat} ${overlaid}`;
  const stat = statSync(name, { throwIfNoEntry: false });
  return `${stat?.mtimeMs} ${stat?.ctimeMs} ${stat?.size} ${moduleFormat}`;
}
