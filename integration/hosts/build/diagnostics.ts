import { relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type TS from 'typescript';
import { withSlashes } from '../compiler/paths.js';
import { formatHost, type CompilerDiagnostic, type FileSpan } from '../compiler/diagnostics.js';
import { ts } from './typescript.js';
import { escapeControls } from './escape-controls.js';

export const isError = ({ category }: TS.Diagnostic): boolean => category === ts.DiagnosticCategory.Error;

/** Lines and columns count from 1. */
interface Position {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** It replaces the text from its position up to, but not including, its end. */
interface PlainEdit extends Position {
  readonly endLine?: number | undefined;
  readonly endColumn?: number | undefined;
  readonly newText: string;
}

/** A diagnostic as `--json` gives it. */
export interface PlainDiagnostic extends Partial<Position> {
  readonly severity: 'error' | 'warning';
  /** Prewire's own, or else the compiler's, such as `TS2322`. */
  readonly code: string;
  readonly message: string;
  readonly related?: readonly (Position & { readonly message: string })[];
  readonly fixes?: readonly { readonly title: string; readonly edits: readonly PlainEdit[] }[];
}

export function toPlain(diagnostic: CompilerDiagnostic): PlainDiagnostic {
  const { file, start = 0, code, messageText, related = [], fixes = [] } = diagnostic;
  const message = ts.flattenDiagnosticMessageText(messageText, '\n');
  return {
    severity: isError(diagnostic) ? 'error' : 'warning',
    code: /^\[prewire\/([\w-]+)\]/.exec(message)?.[1] ?? `TS${code}`,
    message,
    ...(file && positionOf({ fileName: file.fileName, file, start })),
    ...(related.length > 0 && { related: related.map((one) => ({ message: one.message, ...positionOf(one) })) }),
    ...(fixes.length > 0 && { fixes: fixes.map(({ title, edits }) => ({ title, edits: edits.map(toPlainEdit) })) }),
  };
}

function positionOf({ fileName, file, start }: Omit<FileSpan, 'end'>): Position {
  const position = file?.getLineAndCharacterOfPosition(start);
  return {
    file: withSlashes(relative('.', fileName)),
    ...(position && { line: position.line + 1, column: position.character + 1 }),
  };
}

function toPlainEdit(edit: FileSpan & { readonly newText: string }): PlainEdit {
  const end = positionOf({ ...edit, start: edit.end });
  return { ...positionOf(edit), endLine: end.line, endColumn: end.column, newText: edit.newText };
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
  return { ...diagnostic, messageText: lines.map(escapeControls).join('\n') };
}
