import type TS from 'typescript';
import { lostConstraint } from '../../diagnostics/catalogue.js';
import { stablePerReader, type Reader } from '../reader.js';
import { partsOf, unionMembersOf } from '../types/declared-types.js';
import type { Written } from '../types/markers.js';
import type { Alternative } from './alternatives.js';
import { baseOf, constraintTypesOf } from './constraint-types.js';
import { asType, mayHaveConstraints, asTag, wellFormedIn, type Constraint } from './constraints.js';
import { renewEffort } from './effort.js';
import { inheritedDocs } from './inherited.js';
import { argumentsOf, type Loss, type TypeSyntax } from './type-syntax.js';
import { primitiveOf } from './scalars.js';
import { isValidated, type PresentType, type ShapeContext } from './shape-context.js';
import { syntaxOf } from './written.js';

/** Bounds the search: libraries nest conditional types deeply, and the sources of a loss can have losses of their own. */
const MAX_LOSSES = 64;
const MAX_NESTING = 4;

export const hasCommentConstraints = stablePerReader(({ program }) =>
  program.getSourceFiles().some((file) => !program.isSourceFileDefaultLibrary(file) && mayHaveConstraints(file.text)),
);

/** Warns of each constraint in a comment that does not reach the `alternatives` of a value because their type is computed. */
export function reportLost(
  reader: Reader,
  typed: PresentType,
  alternatives: readonly Alternative[],
  context: ShapeContext,
): void {
  const losses = typed.syntaxes.flatMap((syntax) => syntax.losses ?? []);
  if (losses.length === 0 || !isValidated(context) || !hasCommentConstraints(reader)) return;
  const sources = sourcesOf(reader, losses);
  if (sources.every(({ constraints }) => constraints.length === 0)) return;

  const kept = new Set([
    ...typed.docs.flatMap((doc) => wellFormedIn(doc)).map(asTag),
    ...alternatives.flatMap(({ syntax }) => constraintsWithin(reader, syntax)).map(asTag),
    ...typed.members
      .flatMap((member) => constraintTypesOf(reader, member))
      .map(({ name, text }) => `@${name} ${text}`.trim()),
  ]);
  const sourcesFor = (member: TS.Type): LossSource[] => {
    const own = sources.filter((source) => denotes(reader, source, member));
    // `Name | string` accepts every string, so nothing is lost. A generic object's match is too loose to conclude the
    // same.
    const takesAll = ({ loss, syntax, constraints }: LossSource): boolean =>
      loss.isCertain &&
      constraints.length === 0 &&
      (!!primitiveOf(reader, member) || syntax.nodes.every(({ bindings }) => bindings.size === 0));
    return own.some(takesAll) ? [] : own;
  };
  const lost = typed.members
    .flatMap(sourcesFor)
    .flatMap(({ loss, constraints }) => constraints.map((constraint) => ({ loss, constraint })))
    .filter(({ constraint }) => !kept.has(asTag(constraint)));
  const [first] = lost;
  if (!first) return;
  const byTag = new Map(lost.map(({ constraint }) => [constraint.tag, constraint]));
  const rows = [...byTag.values()].map((constraint) => ({
    message: asTag(constraint),
    location: constraint.tag.location,
  }));
  reader.report(
    lostConstraint.computed(context.location, context.subject(), first.loss.through, rows, asType(first.constraint)),
  );
}

/**
 * Resets the budget of steps after one type. If it was exhausted, the build cannot tell which comments it has missed.
 */
export function reportIfRunOut(reader: Reader, context: ShapeContext): void {
  if (renewEffort(reader) && isValidated(context) && hasCommentConstraints(reader))
    reader.report(lostConstraint.tooComplex(context.location, context.subject()));
}

/** The syntax of a type that the value may have come from. */
interface LossSource {
  readonly loss: Loss;
  readonly syntax: TypeSyntax;
  readonly constraints: readonly Constraint[];
}

function sourcesOf(reader: Reader, first: readonly Loss[]): LossSource[] {
  const losses = first.slice(0, MAX_LOSSES);
  const sources: LossSource[] = [];
  for (const loss of losses) {
    for (const syntax of loss.sources()) {
      sources.push({ loss, syntax, constraints: constraintsWithin(reader, syntax) });
      for (const inner of (syntax.losses ?? []).slice(0, MAX_LOSSES - losses.length))
        losses.push({ ...inner, isCertain: loss.isCertain && inner.isCertain });
    }
  }
  return sources;
}

function denotes(reader: Reader, { loss, syntax: { nodes, elements } }: LossSource, member: TS.Type): boolean {
  const { ts, checker } = reader;
  if (elements) return checker.isTupleType(member);
  const base = baseOf(reader, member);
  if (loss.isPartOfText) return Boolean((primitiveOf(reader, base)?.flags ?? 0) & ts.TypeFlags.String);
  const own = [base, ...partsOf(base)];
  const isOwn = ({ node, bindings }: Written): boolean =>
    unionMembersOf(checker.getTypeFromTypeNode(node)).some((type) => {
      if (partsOf(type).every((part) => own.includes(part))) return true;
      // What is written within a generic type is not instantiated.
      const isGeneric = bindings.size > 0 && type.flags & ts.TypeFlags.Object;
      return isGeneric && own.some((part) => part.getSymbol() === type.getSymbol() && !primitiveOf(reader, part));
    });
  return nodes.length > 0 && nodes.every(isOwn);
}

/**
 * The constraints that are found only through the syntax. Those on an object's own fields are found by their
 * declarations.
 */
function constraintsWithin(reader: Reader, syntax: TypeSyntax, nesting = 0): Constraint[] {
  const own = [...syntax.docs, ...inheritedDocs(syntax)].flatMap((doc) => wellFormedIn(doc));
  if (nesting === MAX_NESTING) return own;
  const within = (syntaxes: readonly TypeSyntax[]): Constraint[] =>
    syntaxes.flatMap((inner) => constraintsWithin(reader, inner, nesting + 1));
  const of = (written: Written): Constraint[] => within(syntaxOf(reader, written));
  const inEnds = syntax.nodes.flatMap((end) => {
    const { ts } = reader;
    const { node, bindings } = end;
    if (ts.isArrayTypeNode(node)) return of({ node: node.elementType, bindings });
    if (ts.isTupleTypeNode(node)) return node.elements.flatMap((element) => of({ node: element, bindings }));
    if (ts.isMappedTypeNode(node)) return node.type ? of({ node: node.type, bindings }) : [];
    if (!ts.isTypeLiteralNode(node)) return argumentsOf(end).flatMap(of);
    return (bindings.size > 0 ? node.members.filter(ts.isPropertySignature) : []).flatMap(({ type }) => {
      const declared = type ? of({ node: type, bindings: new Map() }) : [];
      return type ? of({ node: type, bindings }).filter(({ tag }) => !declared.some((one) => one.tag === tag)) : [];
    });
  });
  return [...own, ...inEnds, ...within(syntax.elements?.flat() ?? [])];
}
