// Edits to a class or one of its methods. Each gives `undefined` where the code has no form that it can change safely.
import type TS from 'typescript';
import type { TextEdit } from '../../diagnostics/fix.js';
import type { Location } from '../../model/source.js';
import { symbolOf, type Reader } from '../reader.js';
import { exportsOf } from '../source/exports.js';
import { nameFromPrewire, nameOfReferenced } from './imports.js';
import { declarationAt, insert, newLineOf, nodesWithin } from './syntax.js';

export function decorate(reader: Reader, at: Location, decorator: string): TextEdit[] | undefined {
  const { ts } = reader;
  const node = declarationAt(reader, at);
  if (!node || !(ts.isClassDeclaration(node) || (ts.isMethodDeclaration(node) && node.body))) return undefined;
  const file = node.getSourceFile();
  // Decorators may stand before 'export' or after it, but not on both sides.
  const [first] = ts.getDecorators(node) ?? [];
  const start = (first ?? node).getStart();
  const indent = file.text.slice(file.text.lastIndexOf('\n', start) + 1, start);
  const hasOwnLine = indent.trim() === '' && (!first || /^[ \t]*\r?\n/.test(file.text.slice(first.end)));
  const { name, edits } = nameFromPrewire(reader, node, decorator, 'value');
  return [...edits, insert(file, start, `@${name}${hasOwnLine ? newLineOf(file) + indent : ' '}`)];
}

export function exportClass(reader: Reader, at: Location): TextEdit[] | undefined {
  const { ts } = reader;
  const node = declarationAt(reader, at);
  if (!node || !ts.isClassDeclaration(node) || !node.name) return undefined;
  const file = node.getSourceFile();
  const symbol = symbolOf(reader, node.name);
  if (symbol && exportsOf(reader, file).has(symbol)) return [];
  // Merged declarations must all be exported, or none.
  if (node.parent !== file || symbol?.declarations?.length !== 1) return undefined;
  const keyword =
    ts.getModifiers(node)?.[0] ?? node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword);
  return keyword && [insert(file, keyword.getStart(), 'export ')];
}

export function implement(reader: Reader, at: Location, type: string, wantedAt: Location): TextEdit[] | undefined {
  const { ts } = reader;
  const node = declarationAt(reader, at);
  const written = writtenType(reader, type, wantedAt);
  if (!node || !ts.isClassDeclaration(node) || !written) return undefined;

  // Each name within the type must mean the same in the class's file.
  const names = nodesWithin(reader, written)
    .flatMap((inner) => (ts.isTypeReferenceNode(inner) ? inner.typeName : []))
    .sort((a, b) => b.pos - a.pos);
  const imports = new Map<string, readonly TextEdit[]>();
  let text = written.getText();
  for (const name of names) {
    const local = ts.isIdentifier(name) ? nameOfReferenced(reader, node, name) : undefined;
    if (!local) return undefined;
    imports.set(local.name, local.edits);
    text = text.slice(0, name.getStart() - written.getStart()) + local.name + text.slice(name.end - written.getStart());
  }
  const file = node.getSourceFile();
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
  const brace = node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.OpenBraceToken);
  const addition = clause
    ? insert(file, clause.end, `, ${text}`)
    : brace && insert(file, brace.pos, ` implements ${text}`);
  return addition && [...[...imports.values()].flat(), addition];
}

/** The reference to `type` within the declared type of an injection point, which may wrap it, as `Provider<Clock>` does. */
function writtenType(reader: Reader, type: string, wantedAt: Location): TS.TypeReferenceNode | undefined {
  const { ts, checker } = reader;
  const declared = (declarationAt(reader, wantedAt) as { type?: TS.TypeNode } | undefined)?.type;
  // A marker such as `Qualifier<Clock, 'utc'>` is the same type as its argument, so the innermost counts.
  return (declared ? nodesWithin(reader, declared) : []).filter(ts.isTypeReferenceNode).findLast((reference) => {
    const found = checker.getTypeFromTypeNode(reference);
    return !found.isUnion() && checker.typeToString(found) === type;
  });
}
