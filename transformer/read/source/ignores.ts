import type TS from 'typescript';
import type { Ignore } from '../../model/source.js';
import { locateSpan, type Reader } from '../reader.js';

/** Codes have a dash, and are joined by commas. What follows them is the reason. */
const IGNORE = /\/(\/|\*\*?)[ \t]*prewire-ignore(?![\w-])[ \t]*([\w/-]+(?:[ \t]*,[ \t]*[\w/]+-[\w-]+)*)?/g;

/** The `prewire-ignore` comments of a file. */
export function ignoresIn(reader: Reader, file: TS.SourceFile): Ignore[] {
  const { ts } = reader;
  return [...file.text.matchAll(IGNORE)].flatMap(({ 0: text, 1: opening, 2: list, index }): Ignore | [] => {
    const node = nodeAfter(reader, file, index);
    if (!node) return [];
    const isAt = ({ pos }: TS.CommentRange): boolean => pos === index;
    const above = ts.getLeadingCommentRanges(file.text, node.pos) ?? [];
    if (!above.some(isAt) && !ts.getTrailingCommentRanges(file.text, node.pos)?.some(isAt)) return [];
    // A warning may be located in a doc comment on either side of this one, or at the start of the decorator that
    // contains it.
    const start = ts.findAncestor(node.parent, ts.isDecorator)?.getStart(file) ?? above[0]?.pos ?? index;
    const end = file.getLineEndOfPosition(lastOfHead(reader, node).getStart(file));
    return {
      location: locateSpan(reader, file, index, index + text.length),
      codes: list?.split(',').map((code) => code.trim().replace(/^prewire\//, '')) ?? [],
      covered: opening === '/' && above.some(isAt) ? { start, end } : undefined,
    };
  });
}

/** The outermost node whose leading trivia holds `position`. */
function nodeAfter({ ts }: Reader, file: TS.SourceFile, position: number): TS.Node | undefined {
  let node: TS.Node | undefined = file;
  do {
    node = node.getChildren(file).find((child) => !ts.isJSDoc(child) && child.pos <= position && position < child.end);
  } while (node && (node.kind === ts.SyntaxKind.SyntaxList || node.getStart(file) <= position));
  return node;
}

/** A declaration's decorators count as part of the line that has its name. */
function lastOfHead({ ts }: Reader, node: TS.Node): TS.Node {
  const declaration = ts.isDecorator(node) ? node.parent : node;
  const isDecorated = ts.canHaveDecorators(declaration) && ts.getDecorators(declaration) !== undefined;
  return (isDecorated && (declaration as TS.NamedDeclaration).name) || node;
}
