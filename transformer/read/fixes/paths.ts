import type TS from 'typescript';
import type { TextEdit } from '../../diagnostics/fix.js';
import type { Span } from '../../model/source.js';
import type { Reader } from '../reader.js';
import { edit, nodesWithin } from './syntax.js';

/** Express's `:id?` and `:id(\d+)` mean more than `{id}`, so they are not matched. */
const COLON_VARIABLE = /(?<=^.|\/):([\p{L}\p{N}_$]+)(?=[/.-]|['"`]$)/gu;

/** A path that comes from a constant elsewhere is left alone, as other code may use that constant. */
export function braceVariable(reader: Reader, file: TS.SourceFile, at: Span, name: string): TextEdit[] | undefined {
  const edits = nodesWithin(reader, file, at)
    .filter(reader.ts.isStringLiteralLike)
    .flatMap((literal) =>
      [...literal.getText().matchAll(COLON_VARIABLE)]
        .filter((match) => match[1] === name)
        .map(({ 0: { length }, index }) => {
          const start = literal.getStart() + index;
          return edit(file, { start, end: start + length }, `{${name}}`);
        }),
    );
  return edits.length > 0 ? edits : undefined;
}
