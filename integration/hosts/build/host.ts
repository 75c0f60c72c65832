import type TS from 'typescript';
import { ts } from './typescript.js';

/** Changes what a file says. */
export type Amend = (name: string, text: string) => string;

const DECLARATIONS = /\.d\.[cm]?ts$/;

/** The file system as one program sees it. It is of no use to a second, since it remembers which files there are. */
export function createHost(options: TS.CompilerOptions, amend: Amend | undefined): TS.CompilerHost {
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile.bind(host);
  const overrides: Partial<TS.CompilerHost> = {
    fileExists: askedOnce((path) => ts.sys.fileExists(path)),
    directoryExists: askedOnce((path) => ts.sys.directoryExists(path)),
    realpath: askedOnce((path) => ts.sys.realpath?.(path) ?? path),
    readFile(name) {
      const text = ts.sys.readFile(name);
      return text && amend ? amend(name, text) : text;
    },
    getSourceFile(name, format, ...rest) {
      // The checker reads a `@link` only to see whether an import is used, which it never asks of declarations.
      const { ParseForTypeErrors, ParseForTypeInfo } = ts.JSDocParsingMode;
      const jsDocParsingMode = DECLARATIONS.test(name) ? ParseForTypeInfo : ParseForTypeErrors;
      const given = typeof format === 'object' ? format : { languageVersion: format };
      return parse(name, { ...given, jsDocParsingMode }, ...rest);
    },
  };
  return Object.assign(host, overrides);
}

function askedOnce<Answer>(ask: (path: string) => Answer): (path: string) => Answer {
  const answers = new Map<string, Answer>();
  return (path) => {
    let answer = answers.get(path);
    if (answer === undefined) answers.set(path, (answer = ask(path)));
    return answer;
  };
}
