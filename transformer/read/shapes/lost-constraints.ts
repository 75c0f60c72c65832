import type TS from 'typescript';
import { lostConstraint } from '../../diagnostics/catalogue.js';
import { perReader, type Reader } from '../reader.js';
import { partsOf, unionMembersOf } from '../types/declared-types.js';
import type { Written } from '../types/markers.js';
import type { Alternative } from './alternatives.js';
import { baseOf, constraintTypesOf } from './constraint-types.js';
import { asType, mayHaveConstraints, spelled, wellFormedIn, type Constraint } from './constraints.js';
import { renewEffort } from './effort.js';
import { inheritedDocs } from './inherited.js';
import { argumentsOf, type Loss, type Reading } from './reading.js';
import { primitiveOf } from './scalars.js';
import { isChecked, type Present, type Site } from './site.js';
import { readingsOf } from './written.js';

/** Bounds the search: libraries nest conditional types deeply, and the sources of a loss can have losses of their own. */
const MAX_LOSSES = 64;
const MAX_NESTING = 4;

const hasCommentConstraints = perReader(({ program }) =>
  program.getSourceFiles().some((file) => !program.isSourceFileDefaultLibrary(file) && mayHaveConstraints(file.text)),
);

/** Warns of each constraint in a comment that does not reach the `alternatives` of a value because their type is computed. */
export function reportLost(reader: Reader, typed: Present, alternatives: readonly Alternative[], site: Site): void {
  const losses = typed.readings.flatMap((reading) => reading.losses ?? []);
  if (losses.length === 0 || !isChecked(site) || !hasCommentConstraints(reader)) return;
  const sources = sourcesOf(reader, losses);
  if (sources.every(({ constraints }) => constraints.length === 0)) return;

  const kept = new Set([
    ...typed.docs.flatMap((doc) => wellFormedIn(doc)).map(spelled),
    ...alternatives.flatMap(({ reading }) => constraintsWithin(reader, reading)).map(spelled),
    ...typed.members
      .flatMap((member) => constraintTypesOf(reader, member))
      .map(({ name, text }) => `@${name} ${text}`.trim()),
  ]);
  const sourcesFor = (member: TS.Type): Source[] => {
    const own = sources.filter((source) => standsFor(reader, source, member));
    // `Name | string` accepts every string, so nothing is lost. A generic object's match is too loose to conclude the
    // same.
    const takesAll = ({ loss, reading, constraints }: Source): boolean =>
      loss.isCertain &&
      constraints.length === 0 &&
      (!!primitiveOf(reader, member) || reading.ends.every(({ bindings }) => bindings.size === 0));
    return own.some(takesAll) ? [] : own;
  };
  const lost = typed.members
    .flatMap(sourcesFor)
    .flatMap(({ loss, constraints }) => constraints.map((constraint) => ({ loss, constraint })))
    .filter(({ constraint }) => !kept.has(spelled(constraint)));
  const [first] = lost;
  if (!first) return;
  const byTag = new Map(lost.map(({ constraint }) => [constraint.tag, constraint]));
  const rows = [...byTag.values()].map((constraint) => ({
    message: spelled(constraint),
    location: constraint.tag.location,
  }));
  reader.report(
    lostConstraint.computed(site.location, site.subject(), first.loss.through, rows, asType(first.constraint)),
  );
}

/**
 * Resets the budget of steps after one type. If it was exhausted, the build cannot tell which comments it has missed.
 */
export function reportIfRunOut(reader: Reader, site: Site): void {
  if (renewEffort(reader) && isChecked(site) && hasCommentConstraints(reader))
    reader.report(lostConstraint.tooComplex(site.location, site.subject()));
}

/** The syntax of a type that the value may have come from. */
interface Source {
  readonly loss: Loss;
  readonly reading: Reading;
  readonly constraints: readonly Constraint[];
}

function sourcesOf(reader: Reader, first: readonly Loss[]): Source[] {
  const losses = first.slice(0, MAX_LOSSES);
  const sources: Source[] = [];
  for (const loss of losses) {
    for (const reading of loss.sources()) {
      sources.push({ loss, reading, constraints: constraintsWithin(reader, reading) });
      for (const inner of (reading.losses ?? []).slice(0, MAX_LOSSES - losses.length))
        losses.push({ ...inner, isCertain: loss.isCertain && inner.isCertain });
    }
  }
  return sources;
}

function standsFor(reader: Reader, { loss, reading: { ends, places } }: Source, member: TS.Type): boolean {
  const { ts, checker } = reader;
  if (places) return checker.isTupleType(member);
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
  return ends.length > 0 && ends.every(isOwn);
}

/**
 * The constraints that are found only through the syntax. Those on an object's own fields are found by their
 * declarations.
 */
function constraintsWithin(reader: Reader, reading: Reading, nesting = 0): Constraint[] {
  const own = [...reading.docs, ...inheritedDocs(reading)].flatMap((doc) => wellFormedIn(doc));
  if (nesting === MAX_NESTING) return own;
  const within = (readings: readonly Reading[]): Constraint[] =>
    readings.flatMap((inner) => constraintsWithin(reader, inner, nesting + 1));
  const of = (written: Written): Constraint[] => within(readingsOf(reader, written));
  const inEnds = reading.ends.flatMap((end) => {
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
  return [...own, ...inEnds, ...within(reading.places?.flat() ?? [])];
}
