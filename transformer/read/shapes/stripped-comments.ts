import type TS from 'typescript';
import { lostConstraint } from '../../diagnostics/catalogue.js';
import { perReader, stablePerReader, relativeName, memoized, type Reader } from '../reader.js';
import { originalOf } from '../source/originals.js';
import { docOf, type Doc } from '../types/comments.js';
import { asType, mayHaveConstraints, asTag, wellFormedIn, type Constraint } from './constraints.js';
import { isValidated, type ShapeContext } from './shape-context.js';

// A declaration file may lack comments that its source has. Where the source can be found, the build compares the two.

interface Stripped {
  readonly constraint: Constraint;
  readonly file: TS.SourceFile;
}

const strippedFrom = stablePerReader(() => new Map<Doc, Stripped>());
const reportedFiles = perReader(() => new Set<TS.SourceFile>());

/** The comments before a part of a data type. If the compiler has dropped a constraint there, `reportStripped` can tell. */
export const dataDocOf = memoized((reader, node: TS.Node): Doc => {
  const doc = docOf(reader, node);
  const file = node.getSourceFile();
  const original = file.isDeclarationFile ? counterpartOf(reader, node) : undefined;
  if (!original || wellFormedIn(doc).length > 0) return doc;
  const [constraint] = wellFormedIn(docOf(reader, original));
  if (!constraint) return doc;
  const own = { ...doc };
  strippedFrom(reader).set(own, { constraint, file });
  return own;
});

/** Reports each declaration file once, because one change to its build restores all its comments. */
export function reportStripped(reader: Reader, docs: readonly Doc[], context: ShapeContext): void {
  const known = strippedFrom(reader);
  if (known.size === 0 || !isValidated(context)) return;
  for (const { constraint, file } of docs.flatMap((doc) => known.get(doc) ?? [])) {
    if (reportedFiles(reader).has(file)) continue;
    reportedFiles(reader).add(file);
    const facts = [asTag(constraint), constraint.tag.location, relativeName(reader, file)] as const;
    reader.report(lostConstraint.stripped(context.location, context.subject(), ...facts, asType(constraint)));
  }
}

/** The node of the source that a node of a declaration file was made from. */
const counterpartOf = memoized((reader, node: TS.Node): TS.Node | undefined => {
  const { ts } = reader;
  if (ts.isSourceFile(node)) {
    const original = originalOf(reader, node);
    if (!original || !mayHaveConstraints(original.text)) return undefined;
    return ts.createSourceFile(original.path, original.text, ts.ScriptTarget.Latest, true);
  }
  const parent = counterpartOf(reader, node.parent);
  if (!parent) return undefined;
  const nameOf = (one: TS.Node): string | undefined => (one as Partial<TS.NamedDeclaration>).name?.getText();
  const alike = (holder: TS.Node): TS.Node[] =>
    childrenOf(holder).filter((child) => child.kind === node.kind && nameOf(child) === nameOf(node));
  const found = alike(parent)[alike(node.parent).indexOf(node)];
  if (found || !ts.isPropertyDeclaration(node)) return found;
  // A constructor's parameter property becomes a field.
  const parameters = childrenOf(parent)
    .filter(ts.isConstructorDeclaration)
    .flatMap((one) => [...one.parameters]);
  return parameters.find((one) => nameOf(one) === nameOf(node) && ts.isParameterPropertyDeclaration(one, one.parent));
});

function childrenOf(node: TS.Node): TS.Node[] {
  const children: TS.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}
