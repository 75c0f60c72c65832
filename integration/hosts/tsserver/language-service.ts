import type TS from 'typescript';
import { diagnosticNumbers } from '../../../transformer/index.js';
import type { EditorDiagnostic, Place, QuickFix } from '../editor/answers.js';
import { fileKey } from '../editor/file-key.js';
import type { EditorService } from '../editor/service.js';

/** Asks the editor service, once that is up to date with tsserver's program. Unset if the plugin is off, or has failed. */
export type Ask = <Answer>(question: (service: EditorService, program: TS.Program) => Answer) => Answer | undefined;

const NUMBERS = new Set(diagnosticNumbers());

const spanOf = ({ start, end }: Place): TS.TextSpan => ({ start, length: end - start });

const isAt = ({ fileName, textSpan }: TS.DocumentSpan, { file, start }: Place): boolean =>
  fileKey(fileName) === fileKey(file) && textSpan.start === start;

/** Adds Prewire's answers to TypeScript's. tsserver can show only places in its own program, so others are left out. */
export function withPrewire(ts: typeof TS, base: TS.LanguageService, configPath: string, ask: Ask): TS.LanguageService {
  const { classElement, memberFunctionElement, unknown } = ts.ScriptElementKind;

  function definitionAt(
    file: string,
    offset: number,
    own: readonly TS.DefinitionInfo[] = [],
  ): TS.DefinitionInfoAndBoundSpan | undefined {
    return ask((service, program) => {
      const found = service.definition(file, offset);
      const added = (found?.beans ?? [])
        .filter(({ place }) => program.getSourceFile(place.file) && !own.some((one) => isAt(one, place)))
        .map(({ name, place }) => ({
          fileName: place.file,
          textSpan: spanOf(place),
          kind: classElement,
          name,
          containerKind: unknown,
          containerName: '',
        }));
      if (!found || added.length === 0) return undefined;
      // The definition of a parameter's name is that name itself, which would only stand in the way.
      const kept = own.filter((one) => !isAt(one, found.origin));
      return { textSpan: spanOf(found.origin), definitions: [...added, ...kept] };
    });
  }

  return {
    ...base,

    getSemanticDiagnostics(file) {
      const own = base.getSemanticDiagnostics(file);
      return [...own, ...(ask((service, program) => diagnosticsIn(ts, program, file, service, configPath)) ?? [])];
    },

    getCodeFixesAtPosition(file, start, end, codes, ...settings) {
      const own = base.getCodeFixesAtPosition(file, start, end, codes, ...settings);
      if (!codes.some((code) => NUMBERS.has(code))) return own;
      const added = ask((service, program) =>
        service
          .diagnosticsAt({ file, start, end })
          .flatMap(({ number, fixes }) => (codes.includes(number) ? fixes : []))
          .filter(({ edits }) => edits.every(({ place }) => program.getSourceFile(place.file)))
          .map(codeFixOf),
      );
      return [...own, ...(added ?? [])];
    },

    getDefinitionAtPosition(file, offset) {
      const own = base.getDefinitionAtPosition(file, offset);
      return definitionAt(file, offset, own)?.definitions ?? own;
    },

    getDefinitionAndBoundSpan(file, offset) {
      const own = base.getDefinitionAndBoundSpan(file, offset);
      return definitionAt(file, offset, own?.definitions) ?? own;
    },

    findReferences(file, offset) {
      const own = base.findReferences(file, offset);
      const [first, ...rest] = own ?? [];
      if (!first) return own;
      const added = ask((service, program) =>
        service
          .references(file, offset)
          ?.injectionPoints.filter((place) => program.getSourceFile(place.file))
          .map((place) => ({ fileName: place.file, textSpan: spanOf(place), isWriteAccess: false })),
      );
      return [{ ...first, references: [...first.references, ...(added ?? [])] }, ...rest];
    },

    getQuickInfoAtPosition(file, offset, ...settings) {
      const own = base.getQuickInfoAtPosition(file, offset, ...settings);
      const hover = ask((service) => service.hover(file, offset));
      if (!hover) return own;
      const comments = own?.documentation ?? [];
      const added = { kind: 'text', text: `${comments.length > 0 ? '\n\n' : ''}${hover.markdown}` };
      const info = own ?? { kind: unknown, kindModifiers: '', textSpan: spanOf(hover.origin) };
      return { ...info, documentation: [...comments, added] };
    },

    getNavigateToItems(query, limit, file, ...settings) {
      const own = base.getNavigateToItems(query, limit, file, ...settings);
      const added = ask((service, program) =>
        service
          .routes(query)
          .filter(({ place }) => (file ? fileKey(file) === fileKey(place.file) : program.getSourceFile(place.file)))
          .map(({ name, handler, place }): TS.NavigateToItem => ({
            name,
            kind: memberFunctionElement,
            kindModifiers: '',
            matchKind: 'substring',
            isCaseSensitive: false,
            fileName: place.file,
            textSpan: spanOf(place),
            containerName: handler,
            containerKind: classElement,
          })),
      );
      // The list is cut off, and a slash shows that a route is meant.
      return (query.includes('/') ? [added ?? [], own] : [own, added ?? []]).flat().slice(0, limit);
    },
  };
}

/** tsserver asks a plugin only about source files, so a diagnostic of tsconfig.json is shown at the start of each. */
function diagnosticsIn(
  ts: typeof TS,
  program: TS.Program,
  name: string,
  service: EditorService,
  configPath: string,
): TS.Diagnostic[] {
  const file = program.getSourceFile(name);
  if (!file || file.isDeclarationFile) return [];
  const { Error, Warning, Message } = ts.DiagnosticCategory;
  const spanIn = ({ place }: EditorDiagnostic): TS.TextSpan | undefined => {
    if (place.file === configPath) return { start: 0, length: 0 };
    return program.getSourceFile(place.file) === file ? spanOf(place) : undefined;
  };
  return service.diagnostics().flatMap((diagnostic) => {
    const { number: code, severity, message, related } = diagnostic;
    const span = spanIn(diagnostic);
    if (!span) return [];
    const relatedInformation = related.flatMap(({ place, message: messageText }) => {
      const other = program.getSourceFile(place.file);
      return other ? { file: other, category: Message, code, messageText, ...spanOf(place) } : [];
    });
    const category = severity === 'error' ? Error : Warning;
    return { file, category, code, source: 'prewire', messageText: message, relatedInformation, ...span };
  });
}

function codeFixOf({ title, edits }: QuickFix): TS.CodeFixAction {
  const changes = [...new Set(edits.map(({ place }) => place.file))].map((fileName) => ({
    fileName,
    textChanges: edits
      .filter(({ place }) => place.file === fileName)
      .map(({ place, newText }) => ({ span: spanOf(place), newText })),
  }));
  return { fixName: 'prewire', description: title, changes };
}
