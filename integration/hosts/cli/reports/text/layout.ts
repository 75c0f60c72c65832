import { escapeControls } from '../../../build/escape-controls.js';
import { paint, type Style } from '../../terminal.js';

export const styled = (style: Style, text: string): string => paint(process.stdout, style, escapeControls(text));

export interface Row {
  readonly cells: readonly string[];
  /** Lines to go under it. */
  readonly notes?: readonly (string | false | undefined)[];
}

/** A longer cell overflows its column, so that one long path does not push every row off the screen. */
const MAX_WIDTH = 48;

/** Lines up `rows`, and dims their last cells, which are places in the source. */
export function columns(rows: readonly Row[], indent = ''): string[] {
  const widths: number[] = [];
  for (const { cells } of rows) {
    for (const [index, { length }] of cells.map(escapeControls).entries()) {
      widths[index] = Math.max(widths[index] ?? 0, Math.min(length, MAX_WIDTH));
    }
  }
  return rows.flatMap(({ cells, notes = [] }) => {
    const padded = cells.slice(0, -1).map((cell, index) => escapeControls(cell).padEnd(widths[index] ?? 0));
    return [
      indent + [...padded, styled('dim', cells.at(-1) ?? '')].join('  '),
      ...notes.flatMap((note) => (note ? `${indent}    ${escapeControls(note)}` : [])),
    ];
  });
}

/** A name, with the condition of its bean if that has one. */
export const withCondition = ({ name, when }: { readonly name: string; readonly when?: string | undefined }): string =>
  when ? `${name} (with ${when})` : name;
