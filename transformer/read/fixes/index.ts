// Writes the fixes that diagnostics propose as text edits. A build without diagnostics does none of this work.
import type TS from 'typescript';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Change, Fix, ProposedFix, TextEdit } from '../../diagnostics/fix.js';
import type { Location } from '../../model/source.js';
import { createReader, type Reader } from '../reader.js';
import { decorate, exportClass, implement } from './classes.js';
import { nameMarker, qualify } from './parameters.js';
import { braceVariable } from './paths.js';
import { edit, editableFile } from './syntax.js';

export function withFixes(ts: typeof TS, program: TS.Program, diagnostic: Diagnostic): Diagnostic {
  if (diagnostic.proposedFixes.length === 0) return diagnostic;
  const reader = createReader(ts, program, () => undefined);
  return {
    ...diagnostic,
    fixes: diagnostic.proposedFixes.flatMap((proposed) => fixOf(reader, proposed, diagnostic.location) ?? []),
  };
}

function fixOf(reader: Reader, { title, changes }: ProposedFix, location: Location | undefined): Fix | undefined {
  const edits: TextEdit[] = [];
  for (const change of changes) {
    const at = change.at ?? location;
    const own = at && editsOf(reader, change, at);
    if (!own) return undefined;
    edits.push(...own);
  }
  return edits.length > 0 ? { title, edits: inOrder(edits) } : undefined;
}

function editsOf(reader: Reader, change: Change, at: Location): TextEdit[] | undefined {
  const file = editableFile(reader, at);
  if (!file) return undefined;
  switch (change.kind) {
    case 'decorate':
      return decorate(reader, at, change.decorator);
    case 'export':
      return exportClass(reader, at);
    case 'implement':
      return implement(reader, at, change.type, change.wantedAt);
    case 'qualify':
      return qualify(reader, at, change.name);
    case 'name-marker':
      return nameMarker(reader, at, change.marker, change.name);
    case 'brace-variable':
      return braceVariable(reader, file, at, change.name);
    case 'replace':
      return [edit(file, at, change.text)];
  }
}

/** Editors differ on the order of insertions at one offset, so those become one edit. */
function inOrder(edits: readonly TextEdit[]): TextEdit[] {
  // A new import may go where a decorator does, before the first statement.
  const isImport = ({ newText }: TextEdit): number => Number(newText.startsWith('import '));
  const sorted = edits
    .toSorted((a, b) => isImport(b) - isImport(a))
    .sort((a, b) => (a.file === b.file ? a.span.start - b.span.start : a.file < b.file ? -1 : 1));
  const merged: TextEdit[] = [];
  for (const next of sorted) {
    const last = merged.at(-1);
    if (last?.file === next.file && last.span.start === next.span.start)
      merged[merged.length - 1] = { ...next, newText: last.newText + next.newText };
    else merged.push(next);
  }
  return merged;
}
