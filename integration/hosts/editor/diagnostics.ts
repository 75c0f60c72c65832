import type TS from 'typescript';
import type { Diagnostic } from '../../../transformer/index.js';
import { ts } from '../build/typescript.js';
import type { EditorDiagnostic, Place, QuickFix } from './answers.js';
import type { Places } from './places.js';

/** Unset if the text that it is about has been changed. */
export function toEditorDiagnostic(
  { location, code, number, severity, message, related, fixes }: Diagnostic,
  places: Places,
  configPath: string,
): EditorDiagnostic | undefined {
  const place = location ? places.of(location) : pluginEntryIn(configPath);
  return (
    place && {
      place,
      code,
      number,
      severity,
      message,
      related: related.flatMap((one) => {
        const relatedPlace = places.of(one.location);
        return relatedPlace ? { place: relatedPlace, message: one.message } : [];
      }),
      fixes: fixes.flatMap((fix) => quickFixOf(fix, places) ?? []),
    }
  );
}

/** A fix is offered whole, or not at all. */
function quickFixOf({ title, edits }: Diagnostic['fixes'][number], places: Places): QuickFix | undefined {
  const placed = edits.flatMap(({ file, span, newText }) => {
    const place = places.ofSpan(file, span);
    return place ? { place, newText } : [];
  });
  return placed.length === edits.length ? { title, edits: placed } : undefined;
}

/** Says that an error in the syntax or the configuration keeps Prewire from running, so that silence is not taken for success. */
export function obstacleOf(
  { file, start = 0, length = 0, code, messageText }: TS.Diagnostic,
  configPath: string,
): EditorDiagnostic {
  const cause = ts.flattenDiagnosticMessageText(messageText, '\n');
  return {
    place: file ? { file: file.fileName, start, end: start + length } : pluginEntryIn(configPath),
    code: `TS${code}`,
    number: code,
    severity: 'warning',
    message: `Prewire cannot check this project until this is fixed: ${cause}`,
    related: [],
    fixes: [],
  };
}

/** The start of the file, if the entry is inherited. */
export function pluginEntryIn(configPath: string): Place {
  const name = '"prewire/transformer"';
  const start = ts.sys.readFile(configPath)?.indexOf(name) ?? -1;
  return start < 0 ? { file: configPath, start: 0, end: 0 } : { file: configPath, start, end: start + name.length };
}
