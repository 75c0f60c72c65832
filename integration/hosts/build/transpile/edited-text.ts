import type TS from 'typescript';
import type { FileEdit, Redirect, Span } from '../../../../transformer/index.js';
import type { Rewrite } from '../../compiler/imports/rewrite.js';
import { ts } from '../typescript.js';

/** As long as `createApplication`, so that nothing moves. */
const STAND_IN = 'createPrewiredApp';

interface Change extends Span {
  /** What the span starts with from now on. The rest of it is blanked. */
  readonly head: string;
}

/** A file's text with its edits. All else keeps its line and column, so a source map of it is one of the original. */
export function editedText(file: TS.SourceFile, edit: FileEdit | undefined, rewrites: readonly Rewrite[]): string {
  const { text } = file;
  if (!edit && rewrites.length === 0) return text;
  const { erase = [], redirects = [] } = edit ?? {};
  const names = new Map<string, string>();
  const declarations: string[] = [];

  function nameFor(redirect: Redirect): string {
    let name = names.get(redirect.specifier);
    if (name !== undefined) return name;
    name = STAND_IN;
    for (let count = 2; text.includes(name) || [...names.values()].includes(name); count++)
      name = `${STAND_IN.slice(0, -1)}${count}`;
    names.set(redirect.specifier, name);
    declarations.push(declare(name, redirect));
    return name;
  }

  const needSemicolon = startsAfterNoSemicolon(file);
  const erasures = erase.map(({ start, end }): Change => ({ start, end, head: needSemicolon.has(start) ? ';' : '' }));
  const renamings = redirects.map((redirect): Change => {
    const { start, end } = redirect;
    const key = isShorthand(file, start) ? `${text.slice(start, end)}: ` : '';
    return { start, end, head: key + nameFor(redirect) };
  });
  const specifiers = rewrites
    .filter(({ start }) => !erase.some((span) => span.start <= start && start < span.end))
    .map(({ start, end, text: specifier, json }): Change => ({
      start,
      end,
      head: JSON.stringify(specifier) + (json ? " with { type: 'json' }" : ''),
    }));
  return [withChanges(text, [...erasures, ...renamings, ...specifiers]), ...declarations].join('\n');
}

/** Whether a rewrite changes only a literal, which can grow without moving any code that a stack trace could name. */
export function isTextEdit({ text }: TS.SourceFile, { start, end, json, completions }: Rewrite): boolean {
  if (json === 'code' || completions || !/['"`]/.test(text.charAt(start))) return false;
  const restOfLine = /(?:[ \t;)]|with *\{[^}\n]*\})*(?:\/\/|\r|\n|$)/y;
  restOfLine.lastIndex = end;
  return text[end - 1] !== '{' && restOfLine.test(text);
}

function withChanges(text: string, changes: readonly Change[]): string {
  let position = 0;
  let changed = '';
  for (const { start, end, head } of changes.toSorted((a, b) => a.start - b.start)) {
    const blank = text.slice(start, end).replace(/[^\r\n\u2028\u2029]/g, ' ');
    // The head takes the place of spaces, and never of a line break.
    changed += text.slice(position, start) + head + blank.replace(/^ */, (spaces) => spaces.slice(head.length));
    position = end;
  }
  return changed + text.slice(position);
}

/**
 * Where an import or a class member starts after a statement or a field that has no semicolon. Once what starts there is
 * erased, the two could run together: `count = 0` and `@Bean *all() {}` would become a product.
 */
function startsAfterNoSemicolon(file: TS.SourceFile): Set<number> {
  const { text } = file;
  const starts = new Set<number>();
  function note(node: TS.Node): void {
    // A node's `pos` is the end of the token before it.
    if (node.pos > 0 && text[node.pos - 1] !== ';') starts.add(node.getStart(file));
  }
  function visit(node: TS.Node): void {
    if (!text.slice(node.pos, node.end).includes('@')) return;
    if (ts.isClassLike(node)) {
      for (const [index, member] of node.members.entries()) {
        const next = node.members[index + 1];
        if (next && ts.isPropertyDeclaration(member)) note(next);
      }
    }
    ts.forEachChild(node, visit);
  }
  file.statements.filter(ts.isImportDeclaration).forEach(note);
  visit(file);
  return starts;
}

/** Imports and functions are hoisted, so these can stand at the end, where the user's own imports come first. */
function declare(name: string, { load, specifier }: Redirect): string {
  const from = JSON.stringify(specifier);
  if (load === 'import') return `import { createApplication as ${name} } from ${from};`;
  const result =
    load === 'require'
      ? `require(${from}).createApplication(options)`
      : `import(${from}).then((container) => container.createApplication(options))`;
  return `function ${name}(options) { return ${result}; }`;
}

function isShorthand(file: TS.SourceFile, position: number): boolean {
  const search = (node: TS.Node): boolean =>
    node.pos <= position &&
    position < node.end &&
    (ts.isShorthandPropertyAssignment(node) || ts.forEachChild(node, search) === true);
  return search(file);
}
