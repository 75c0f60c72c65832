import type TS from 'typescript';
import { lostConstraint } from '../../diagnostics/catalogue.js';
import { hasModifier, type Reader } from '../reader.js';
import { docCommentsBefore, docOf } from '../types/comments.js';
import { asType, mayHaveConstraints, asTag, wellFormedIn } from './constraints.js';

// The constraints that a project's declaration files must pass on to other projects.

interface Commented {
  readonly node: TS.Node;
  /** All its doc comments, as they are written. */
  readonly comments: readonly string[];
}

/** The nodes outside functions' bodies that have a constraint in a comment, by their position. */
export function constraintCommentsIn(ts: typeof TS, file: TS.SourceFile): Map<number, Commented> {
  const found = new Map<number, Commented>();
  function visit(node: TS.Node): void {
    if (ts.isBlock(node)) return;
    const comments = found.has(node.pos)
      ? []
      : docCommentsBefore(ts, node).map(({ pos, end }) => file.text.slice(pos, end));
    if (comments.some(mayHaveConstraints)) found.set(node.pos, { node, comments });
    node.forEachChild(visit);
  }
  if (mayHaveConstraints(file.text)) file.forEachChild(visit);
  return found;
}

/** For a host that leaves declarations to the compiler, whose `removeComments` strips their constraints. */
export function reportRemovedComments(reader: Reader, files: readonly TS.SourceFile[], isApplication: boolean): void {
  const { ts, original, report } = reader;
  const { removeComments, declaration, composite, noEmit } = original.getCompilerOptions();
  if (!removeComments || !(declaration ?? composite) || noEmit) return;
  // Many applications emit declarations that nobody reads.
  if (isApplication && !composite && !offersTypes(reader)) return;
  for (const file of files) {
    const [first] = [...constraintCommentsIn(ts, file).values()]
      .filter(({ node }) => isPublished(reader, node))
      .flatMap(({ node }) => wellFormedIn(docOf(reader, node)));
    if (first) report(lostConstraint.removeComments(first.tag.location, asTag(first), asType(first)));
  }
}

function offersTypes({ ts, root }: Reader): boolean {
  const path = ts.findConfigFile(root, (name) => ts.sys.fileExists(name), 'package.json');
  return /"(types|typings|exports)"\s*:/.test((path && ts.sys.readFile(path)) ?? '');
}

/** A type that is not exported itself may be part of one that is. */
function isPublished(reader: Reader, node: TS.Node): boolean {
  const { ts } = reader;
  const file = node.getSourceFile();
  const exported = (statement: TS.Statement): boolean =>
    ts.isExportDeclaration(statement) ||
    ts.isExportAssignment(statement) ||
    hasModifier(reader, statement as TS.DeclarationStatement, ts.ModifierFlags.Export);
  const own = ts.findAncestor(node, ({ parent }) => parent === file) as TS.DeclarationStatement;
  const names = (part: TS.Node, name: string): boolean =>
    !ts.isBlock(part) &&
    (ts.isIdentifier(part) ? part.text === name : !!part.forEachChild((child) => names(child, name)));
  const reached = new Set(file.statements.filter(exported));
  const others = file.statements.filter((statement) => !reached.has(statement)) as TS.DeclarationStatement[];
  for (const user of reached) {
    if (reached.has(own)) return true;
    for (const other of others) if (other.name && names(user, other.name.text)) reached.add(other);
  }
  return reached.has(own);
}
