import type TS from 'typescript';
import type { Diagnostic } from '../../../transformer/index.js';

/** A span, with its file if the program has that. A built library's sources are not in it. */
export interface FileSpan {
  readonly fileName: string;
  readonly file: TS.SourceFile | undefined;
  readonly start: number;
  readonly end: number;
}

/** The compiler would print `relatedInformation`, which the message lists already. So these have keys of their own. */
export interface CompilerDiagnostic extends TS.Diagnostic {
  readonly related?: readonly (FileSpan & { readonly message: string })[];
  readonly fixes?: readonly {
    readonly title: string;
    readonly edits: readonly (FileSpan & { readonly newText: string })[];
  }[];
}

export function toCompilerDiagnostic(ts: typeof TS, program: TS.Program, diagnostic: Diagnostic): CompilerDiagnostic {
  const { location, message, number, severity, related, fixes } = diagnostic;
  const spanIn = (fileName: string, { start, end }: Pick<FileSpan, 'start' | 'end'>): FileSpan => ({
    fileName,
    file: program.getSourceFile(fileName),
    start,
    end,
  });
  return {
    category: severity === 'error' ? ts.DiagnosticCategory.Error : ts.DiagnosticCategory.Warning,
    code: number,
    messageText: message,
    file: location && program.getSourceFile(location.file),
    start: location?.start,
    length: location && location.end - location.start,
    related: related.map((one) => ({ message: one.message, ...spanIn(one.location.file, one.location) })),
    fixes: fixes.map(({ title, edits }) => ({
      title,
      edits: edits.map(({ file, span, newText }) => ({ newText, ...spanIn(file, span) })),
    })),
  };
}

/** Has the compiler print paths from the working directory. */
export const formatHost = (newLine: string): TS.FormatDiagnosticsHost => ({
  getCurrentDirectory: () => process.cwd(),
  getCanonicalFileName: (name) => name,
  getNewLine: () => newLine,
});
