import type TS from 'typescript';
import type { TextEdit } from '../../diagnostics/fix.js';
import type { Location, Span } from '../../model/source.js';
import type { Reader } from '../reader.js';

/** The file of a location, if it is the user's to change. */
export function editableFile({ program }: Reader, location: Location): TS.SourceFile | undefined {
  const file = program.getSourceFile(location.file);
  return file && !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file) ? file : undefined;
}

/** The nodes that lie wholly within `span`, each before its children. */
export function nodesWithin({ ts }: Reader, root: TS.Node, { start, end }: Span = spanOf(root)): TS.Node[] {
  const overlapping = [root];
  for (const node of overlapping)
    ts.forEachChild(node, (child) => void (child.pos < end && child.end > start && overlapping.push(child)));
  return overlapping.filter((node) => node.getStart() >= start && node.end <= end);
}

/** The declaration whose name is at `location`. */
export function declarationAt(reader: Reader, location: Location): TS.Node | undefined {
  const file = editableFile(reader, location);
  const names = file ? nodesWithin(reader, file, location) : [];
  return names.find((node) => (node.parent as TS.NamedDeclaration | undefined)?.name === node)?.parent;
}

export const spanOf = (node: TS.Node): Span => ({ start: node.getStart(), end: node.end });

export const edit = ({ fileName }: TS.SourceFile, { start, end }: Span, newText: string): TextEdit => ({
  file: fileName,
  span: { start, end },
  newText,
});

export const insert = (file: TS.SourceFile, offset: number, text: string): TextEdit =>
  edit(file, { start: offset, end: offset }, text);

export const newLineOf = ({ text }: TS.SourceFile): string => (text.includes('\r\n') ? '\r\n' : '\n');

export const stringLiteral = (text: string): string =>
  /^[^'\\\p{C}\p{Zl}\p{Zp}]*$/u.test(text) ? `'${text}'` : JSON.stringify(text);
