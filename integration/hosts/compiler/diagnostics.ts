import type TS from 'typescript';
import type { Diagnostic } from '../../../transformer/index.js';

export function toCompilerDiagnostic(ts: typeof TS, program: TS.Program, diagnostic: Diagnostic): TS.Diagnostic {
  const { location, message, number, severity } = diagnostic;
  return {
    category: severity === 'error' ? ts.DiagnosticCategory.Error : ts.DiagnosticCategory.Warning,
    code: number,
    messageText: message,
    file: location && program.getSourceFile(location.file),
    start: location?.start,
    length: location && location.end - location.start,
  };
}

/** Has the compiler print paths from the working directory. */
export const formatHost = (newLine: string): TS.FormatDiagnosticsHost => ({
  getCurrentDirectory: () => process.cwd(),
  getCanonicalFileName: (name) => name,
  getNewLine: () => newLine,
});
