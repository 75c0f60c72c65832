import type TS from 'typescript';
import type { Location, Span } from '../../../transformer/index.js';
import { ts } from '../build/typescript.js';
import type { Place } from './answers.js';
import { fileKey } from './file-key.js';
import type { TextChange } from './text-change.js';

/** What is under the cursor. */
export interface Cursor {
  readonly word: Place;
  /** Whether the cursor is on a location. All of `name: Type` counts as the name of a parameter or a field. */
  readonly isAt: (location: Location) => boolean;
}

/** Translates between the text that was compiled and the text that the editor has. */
export class Places {
  /** `changes` has, by `fileKey`, the files of which an earlier text was compiled. */
  constructor(
    private readonly program: TS.Program,
    private readonly changes: ReadonlyMap<string, TextChange>,
  ) {}

  /** Unset if its text has been changed, or if it is in a library that ships no sources. */
  of(location: Location): Place | undefined {
    return this.program.getSourceFile(location.file) ? this.ofSpan(location.file, location) : lineInLibrary(location);
  }

  ofSpan(file: string, span: Span): Place | undefined {
    const change = this.changes.get(fileKey(file));
    const moved = change ? change.forward(span) : span;
    return moved && { file, start: moved.start, end: moved.end };
  }

  cursorAt(file: string, offset: number): Cursor | undefined {
    const source = this.program.getSourceFile(file);
    const change = this.changes.get(fileKey(file));
    const at = change ? change.backward({ start: offset, end: offset })?.start : offset;
    if (!source || at === undefined) return undefined;

    const path = pathTo(source, at);
    const node = path.at(-1);
    const word = node && this.ofSpan(source.fileName, { start: node.getStart(source), end: node.end });
    const declaration = path.findLast(
      (one): one is TS.ParameterDeclaration | TS.PropertyDeclaration =>
        (ts.isParameter(one) || ts.isPropertyDeclaration(one)) && path.some((inner) => inner === one.type),
    );
    const wanted = declaration?.name.getStart(source) ?? at;
    return (
      word && { word, isAt: ({ file, start, end }) => file === source.fileName && start <= wanted && wanted <= end }
    );
  }
}

/** The nodes around an offset, the outermost first. A cursor just after a word is on it. */
function pathTo(source: TS.SourceFile, offset: number): TS.Node[] {
  const around = (parent: TS.Node): TS.Node | undefined =>
    ts.forEachChild(parent, (node) => (offset <= node.end && node.getStart(source) <= offset ? node : undefined));
  const path: TS.Node[] = [];
  for (let node = around(source); node; node = around(node)) path.push(node);
  return path;
}

/** A built library is read from outlines, which keep the lines of its sources but not their offsets. */
function lineInLibrary({ file, label }: Location): Place | undefined {
  const number = Number(label.slice(label.lastIndexOf(':') + 1));
  const lines = ts.sys.readFile(file)?.split('\n', number);
  const line = lines?.[number - 1];
  if (!lines || line === undefined) return undefined;
  const start = lines.join('\n').length - line.trimStart().length;
  return { file, start, end: start + line.trim().length };
}
