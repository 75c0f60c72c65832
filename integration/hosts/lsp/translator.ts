import {
  CodeActionKind,
  DiagnosticSeverity,
  SymbolKind,
  type CodeAction,
  type Diagnostic,
  type Location,
  type SymbolInformation,
  type TextEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { EditorDiagnostic, Place, RouteSymbol } from '../editor/answers.js';

/** Puts the editor service's answers in the protocol's terms. */
export class Translator {
  constructor(private readonly documentOf: (file: string) => TextDocument) {}

  location({ file, start, end }: Place): Location {
    const document = this.documentOf(file);
    return { uri: document.uri, range: { start: document.positionAt(start), end: document.positionAt(end) } };
  }

  diagnostic({ place, code, severity, message, related }: EditorDiagnostic): Diagnostic {
    return {
      range: this.location(place).range,
      severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      source: 'prewire',
      code,
      // An editor shows the source and the code by itself.
      message: message.replace(`[prewire/${code}] `, ''),
      relatedInformation: related.map((one) => ({ location: this.location(one.place), message: one.message })),
    };
  }

  codeActions(diagnostic: EditorDiagnostic): CodeAction[] {
    const { fixes } = diagnostic;
    return fixes.map(({ title, edits }) => {
      const changes: Record<string, TextEdit[]> = {};
      for (const { place, newText } of edits) {
        const { uri, range } = this.location(place);
        (changes[uri] ??= []).push({ range, newText });
      }
      return {
        title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [this.diagnostic(diagnostic)],
        // An editor may apply a preferred fix without asking, so a choice among several is left to the user.
        isPreferred: fixes.length === 1,
        edit: { changes },
      };
    });
  }

  symbol({ name, handler, place }: RouteSymbol): SymbolInformation {
    return { name, kind: SymbolKind.Method, containerName: handler, location: this.location(place) };
  }
}
