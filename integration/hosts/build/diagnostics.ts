import { relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type TS from 'typescript';
import { withSlashes } from '../compiler/paths.js';
import { formatHost } from '../compiler/diagnostics.js';
import { ts } from './typescript.js';
import { visible } from './visible.js';

export const isError = ({ category }: TS.Diagnostic): boolean => category === ts.DiagnosticCategory.Error;

/** A diagnostic as `--json` gives it. Lines and columns count from 1. */
export interface PlainDiagnostic {
  readonly severity: 'error' | 'warning';
  /** Prewire's own, or else the compiler's, such as `TS2322`. */
  readonly code: string;
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export function toPlain(diagnostic: TS.Diagnostic): PlainDiagnostic {
  const { file, start = 0, code, messageText } = diagnostic;
  const message = ts.flattenDiagnosticMessageText(messageText, '\n');
  const position = file?.getLineAndCharacterOfPosition(start);
  return {
    severity: isError(diagnostic) ? 'error' : 'warning',
    code: /^\[prewire\/([\w-]+)\]/.exec(message)?.[1] ?? `TS${code}`,
    message,
    ...(file &&
      position && {
        file: withSlashes(relative('.', file.fileName)),
        line: position.line + 1,
        column: position.character + 1,
      }),
  };
}

/** With the offending line under each. */
export function formatDiagnostics(diagnostics: readonly TS.Diagnostic[], color: boolean): string {
  const host = formatHost('\n');
  const text = diagnostics
    .map((diagnostic) => ts.formatDiagnosticsWithColorAndContext([harmless(diagnostic)], host))
    .join('\n');
  return color ? text : stripVTControlCharacters(text);
}

/** A message may quote a name from the source, whose control characters must not reach the terminal. */
function harmless(diagnostic: TS.Diagnostic): TS.Diagnostic {
  const lines = ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n').split('\n');
  return { ...diagnostic, messageText: lines.map(visible).join('\n') };
}
