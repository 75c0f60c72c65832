import type TS from 'typescript';
import { ts } from './typescript.js';

/** Changes a file's text as the compiler reads it. */
export type Amend = (name: string, text: string) => string;

/** A file's text where that takes the place of what is on disk, as an editor's unsaved text does. */
export type Overlay = (name: string) => string | undefined;

const DECLARATIONS = /\.d\.[cm]?ts$/;

/** A compiler host for one program. It caches which files exist, so it must not be reused. */
export function createHost(options: TS.CompilerOptions, amend: Amend | undefined, overlay?: Overlay): TS.CompilerHost {
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile.bind(host);
  const overrides: Partial<TS.CompilerHost> = {
    fileExists: memoized((path) => ts.sys.fileExists(path)),
    directoryExists: memoized((path) => ts.sys.directoryExists(path)),
    realpath: memoized((path) => ts.sys.realpath?.(path) ?? path),
    readFile(name) {
      const text = overlay?.(name) ?? ts.sys.readFile(name);
      return text && amend ? amend(name, text) : text;
    },
    getSourceFile(name, format, ...rest) {
      // The checker reads a `@link` only to find unused imports, and never does that in declaration files.
      const { ParseForTypeErrors, ParseForTypeInfo } = ts.JSDocParsingMode;
      const jsDocParsingMode = DECLARATIONS.test(name) ? ParseForTypeInfo : ParseForTypeErrors;
      const given = typeof format === 'object' ? format : { languageVersion: format };
      return parse(name, { ...given, jsDocParsingMode }, ...rest);
    },
  };
  return Object.assign(host, overrides);
}

function memoized<T>(compute: (path: string) => T): (path: string) => T {
  const results = new Map<string, T>();
  return (path) => {
    let result = results.get(path);
    if (result === undefined) results.set(path, (result = compute(path)));
    return result;
  };
}
