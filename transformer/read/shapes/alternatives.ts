import type TS from 'typescript';
import { memoized, type Reader } from '../reader.js';
import { partsOf, unionMembersOf } from '../types/declared-types.js';
import { baseOf, constraintTypesOf, type ConstraintType } from './constraint-types.js';
import type { TypeSyntax } from './type-syntax.js';
import { primitiveOf } from './scalars.js';
import { dropsNullish, isWrittenNull } from './written.js';

/** A member of a union as the checker has it, paired with the syntax that the user wrote for it. */
export interface Alternative {
  readonly type: TS.Type;
  readonly syntax: TypeSyntax;
}

/** A type's syntax, and the checker's types for its nodes. */
interface SyntaxCandidate {
  readonly syntax: TypeSyntax;
  readonly types: readonly TS.Type[];
}

const NOTHING_WRITTEN: TypeSyntax = { docs: [], nodes: [] };

/** Up to this many written alternatives are compared with each member in turn. */
const FEW_ALTERNATIVES = 8;

/**
 * Pairs the checker's members with their syntax. The checker folds `Email | Phone | ''` into `string`, so one member
 * can have several alternatives. Without `strictNullChecks` it drops `null`, which then exists only in the syntax.
 */
export function alternativesOf(
  reader: Reader,
  members: readonly TS.Type[],
  syntaxes: readonly TypeSyntax[],
  { ignoresConstraintTypes = false } = {},
): Alternative[] {
  const { ts, checker } = reader;
  const written = syntaxes.map((syntax) => ({
    syntax,
    types: syntax.nodes.map(({ node }) => checker.getTypeFromTypeNode(node)),
  }));
  const candidatesFor = written.length > FEW_ALTERNATIVES ? indexOf(reader, written) : (): SyntaxCandidate[] => written;
  const isNullWritten = syntaxes.some((syntax) => isWrittenNull(reader, syntax));
  const nullType = checker.getNullType();
  const dropsNull = isNullWritten && !members.includes(nullType) && dropsNullish(reader);

  return [...members, ...(dropsNull ? [nullType] : [])].flatMap((member): Alternative[] => {
    const base = baseOf(reader, member);
    const constraints = constraintTypesOf(reader, member);
    const scoreOf = scorerFor(reader, base);
    // The checker never folds a literal into a string that has constraints.
    const candidates = candidatesFor(base).filter(
      ({ types }) => constraints.length === 0 || base.isLiteral() || !types.some((type) => type.isLiteral()),
    );
    const [mostSimilar, best] = highest(candidates, ({ types }) => scoreOf(types), LIKENESS.unwritten);
    if (mostSimilar.length === 0) return [{ type: member, syntax: NOTHING_WRITTEN }];
    const [closest] = ignoresConstraintTypes
      ? [mostSimilar]
      : highest(mostSimilar, ({ syntax }) => agreement(syntax, constraints), -Infinity);
    const isFolded =
      best === LIKENESS.same && member.flags & (ts.TypeFlags.String | ts.TypeFlags.Number) && closest.length > 1;
    return closest.slice(0, best === LIKENESS.same ? undefined : 1).flatMap(({ syntax, types: [type = member] }) => {
      const narrower = isFolded ? unionMembersOf(type) : [member];
      return narrower.map((one) => ({ type: one, syntax }));
    });
  });
}

/** The items with the highest score from `least` up, and that score. */
function highest<Item>(items: readonly Item[], scoreOf: (item: Item) => number, least: number): [Item[], number] {
  let [found, best]: [Item[], number] = [[], least];
  for (const item of items) {
    const score = scoreOf(item);
    if (score > best) [found, best] = [[], score];
    if (score === best) found.push(item);
  }
  return [found, best];
}

/** Distinguishes `string & Format<'email'>` from `string & Format<'uuid'>`, which have the same base. */
function agreement({ constraintTypes = [] }: TypeSyntax, own: readonly ConstraintType[]): number {
  const isOwn = ({ name, text }: ConstraintType): boolean =>
    own.some((one) => one.name === name && (text === undefined || one.text === text));
  return constraintTypes.reduce((sum, one) => sum + (isOwn(one) ? 1 : -1), 0);
}

/** Finds the candidates that can be the closest to a member, so that a wide union is not searched once for each. */
function indexOf(reader: Reader, all: readonly SyntaxCandidate[]): (member: TS.Type) => readonly SyntaxCandidate[] {
  const byType = new Map<TS.Type, SyntaxCandidate[]>();
  for (const candidate of all) {
    for (const type of new Set(candidate.types.flatMap(unionMembersOf))) {
      if (!byType.has(type)) byType.set(type, []);
      byType.get(type)?.push(candidate);
    }
  }
  const withoutLiterals = all.filter(({ types }) => !types.some((type) => type.isLiteral()));
  return (member) => {
    const primitive = primitiveOf(reader, member);
    // Every literal of its kind may have been folded into `string` or `number`.
    if (primitive && !primitive.isLiteral()) return all;
    if (primitive) return byType.get(member) ?? [...(byType.get(primitive) ?? []), ...withoutLiterals];
    // An exact match has every part of the member, so it is among the candidates that have the rarest part.
    const parts = partsOf(member);
    const [rarest = []] = parts.map((part) => byType.get(part) ?? []).sort((a, b) => a.length - b.length);
    const exact = rarest.filter(({ types }) => types.every((type) => parts.includes(type)));
    return exact.length > 0 ? exact : all;
  };
}

/** How likely it is that a written type denotes a member. */
const LIKENESS = { none: 0, unwritten: 1, generic: 2, sameFamily: 3, sameSymbol: 4, same: 5 };

/** The `written` types are the parts of an intersection, if there are several. For an object, each of them counts. */
function scorerFor(reader: Reader, member: TS.Type): (written: readonly TS.Type[]) => number {
  const isPrimitive = primitiveOf(reader, member) !== undefined;
  // The alternatives of an intersection of unions are combinations of a few types, so their scores are cached.
  const known = new Map<TS.Type, number>();
  const scoreOfPart = (type: TS.Type): number => {
    let score = known.get(type);
    if (score === undefined)
      known.set(type, (score = Math.max(...partsOf(member).map((part) => likeness(reader, type, part)))));
    return score;
  };
  return (written) => {
    if (written.length === 0) return LIKENESS.unwritten;
    if (written.length === 1 || isPrimitive) return Math.max(...written.map((type) => likeness(reader, type, member)));
    return written.reduce((sum, type) => sum + scoreOfPart(type), 0) / written.length;
  };
}

/** A union's members, and those of them that can resemble a literal without being it. */
const contentOf = memoized((_reader, { types }: TS.UnionType) => ({
  all: new Set(types),
  withoutLiterals: types.filter((type) => !type.isLiteral()),
}));

const familyOf = memoized((reader, type: TS.Type): number => {
  const { TypeFlags } = reader.ts;
  const flags = primitiveOf(reader, type)?.flags ?? 0;
  const families = [TypeFlags.StringLike, TypeFlags.NumberLike, TypeFlags.BigIntLike, TypeFlags.BooleanLike];
  return families.find((like) => like & flags) ?? flags;
});

/** The written type may still contain type parameters. */
function likeness(reader: Reader, written: TS.Type, member: TS.Type): number {
  const { TypeFlags } = reader.ts;
  if (written === member) return LIKENESS.same;
  if (written.isUnion()) {
    const { all, withoutLiterals } = contentOf(reader, written);
    if (all.has(member)) return LIKENESS.same;
    const others = primitiveOf(reader, member)?.isLiteral() ? withoutLiterals : written.types;
    return others.reduce((best, one) => Math.max(best, likeness(reader, one, member)), LIKENESS.none);
  }
  if (written.flags & (TypeFlags.InstantiableNonPrimitive | TypeFlags.Index | TypeFlags.Any)) return LIKENESS.generic;
  const family = familyOf(reader, member);
  if (familyOf(reader, written) !== family) return LIKENESS.none;
  if (member.flags & (TypeFlags.String | TypeFlags.Number)) return LIKENESS.same;
  if (family !== 0) return written.flags & TypeFlags.Literal ? LIKENESS.none : LIKENESS.sameFamily;
  return written.getSymbol() === member.getSymbol() ? LIKENESS.sameSymbol : LIKENESS.sameFamily;
}
