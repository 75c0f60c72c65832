import type TS from 'typescript';
import type { Location } from '../../model/source.js';
import { isOutline, locateSpan, memoized, type Reader } from '../reader.js';

/** A doc comment, or several in a row. */
export interface Doc {
  readonly description: string;
  readonly tags: readonly Tag[];
}

export interface Tag {
  readonly name: string;
  readonly text: string;
  readonly location: Location;
  /** It is in a library, which the user cannot correct. */
  readonly isForeign: boolean;
}

export const NO_DOC: Doc = { description: '', tags: [] };

/**
 * The doc comments before a node. They are read from the text, because tsc does not parse JSDoc in TypeScript files,
 * and ignores a comment on the same line as the `{` or `;` before it.
 */
export const docOf = memoized((reader, node: TS.Node): Doc => {
  const doc = parse(reader, node.getSourceFile(), docCommentsBefore(reader.ts, node));
  return doc !== NO_DOC && isForeignUtility(reader, node)
    ? { description: '', tags: doc.tags.filter(({ name }) => name !== 'example') }
    : doc;
});

/** A package's utility type such as `PartialDeep<T>`, whose comment describes the utility and not the data. */
function isForeignUtility({ ts, program }: Reader, node: TS.Node): boolean {
  if (!ts.isTypeAliasDeclaration(node) || !node.typeParameters || ts.isTypeLiteralNode(node.type)) return false;
  const file = node.getSourceFile();
  return program.isSourceFileFromExternalLibrary(file) || program.isSourceFileDefaultLibrary(file);
}

export const docCommentsBefore = (ts: typeof TS, node: TS.Node): TS.CommentRange[] =>
  commentsBefore(ts, node).filter(({ pos }) => node.getSourceFile().text.startsWith('/**', pos));

function commentsBefore(ts: typeof TS, node: TS.Node): TS.CommentRange[] {
  const file = node.getSourceFile();
  const { text } = file;
  const start = node.getStart(file);
  if (!text.slice(node.pos, start).includes('/*')) return [];
  const onPreviousLine = (ts.getTrailingCommentRanges(text, node.pos) ?? []).filter(
    ({ pos, end }) => !text.slice(end, start).includes('\n') || /[{(<=:[|]\s*$/.test(text.slice(node.pos - 1, pos)),
  );
  return [...(node.pos === 0 ? [] : onPreviousLine), ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])];
}

/**
 * The tags near a field or a parameter that are attached to nothing: after it, or in a comment that is not a doc
 * comment.
 */
export function strayTagsOf(
  reader: Reader,
  node: TS.Node & { readonly type?: TS.Node | undefined },
): Record<'after' | 'plain' | 'line', readonly Tag[]> {
  const { ts } = reader;
  const file = node.getSourceFile();
  const { text } = file;
  const isBlock = ({ kind }: TS.CommentRange): boolean => kind === ts.SyntaxKind.MultiLineCommentTrivia;
  const pastComma = node.end + Number(text[node.end] === ',');
  const after = [...new Set([node.type?.end ?? node.end, pastComma])]
    .flatMap((position) => ts.getTrailingCommentRanges(text, position) ?? [])
    .filter((comment) => isBlock(comment) && /^[ \t]*[\r\n;,)}]/.test(text.slice(comment.end, comment.end + 80)));
  const plain = commentsBefore(ts, node).filter((comment) => isBlock(comment) && !text.startsWith('/**', comment.pos));
  // Only a line that starts with a tag counts, so that a doc comment can be commented out.
  const line = (ts.getLeadingCommentRanges(text, node.pos) ?? []).filter(({ pos, end }) =>
    /^\/\/ +@/.test(text.slice(pos, end)),
  );
  const tagsOf = (comments: readonly TS.CommentRange[]): readonly Tag[] => parse(reader, file, comments).tags;
  return { after: tagsOf(after), plain: tagsOf(plain), line: tagsOf(line) };
}

function parse(reader: Reader, file: TS.SourceFile, comments: readonly TS.CommentRange[]): Doc {
  if (comments.length === 0) return NO_DOC;
  const isForeign = (file.isDeclarationFile || isOutline(reader, file)) && file.fileName.includes('/node_modules/');
  const tags: Tag[] = [];
  let description = '';
  for (const { pos, end } of comments) {
    const raw = file.text.slice(pos, end).replace(/\*\/$/, '');
    const clean = (from: number, to?: number): string =>
      raw
        .slice(from, to)
        .replace(/^\/\*+|(?<=\n)[ \t]*\* ?/g, '')
        .replaceAll('\r', '')
        .trim();
    const found = [...raw.matchAll(/(?<=\s|^\/\*+|\n[ \t]*\*)@([a-z][\w-]*)(?=[\s(=:]|$)/gi)];
    description = clean(0, found[0]?.index) || description;
    for (const [place, { 0: whole, 1: name = '', index }] of found.entries()) {
      const location = locateSpan(reader, file, pos + index, pos + index + whole.length);
      tags.push({ name, text: clean(index + whole.length, found[place + 1]?.index), location, isForeign });
    }
  }
  return { description, tags };
}
