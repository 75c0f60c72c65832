import type TS from 'typescript';
import { memoized, type Reader } from '../reader.js';
import type { Doc } from '../types/comments.js';
import { alternativesOf, type Alternative } from './alternatives.js';
import type { ConstraintType } from './constraint-types.js';
import type { Inherited, TypeSyntax } from './type-syntax.js';
import { primitiveOf } from './scalars.js';

// As in Bean Validation, a field has the constraints of the fields that it overrides, beside its own.

/** The comments that a type inherits from the fields that it overrides. */
export const inheritedDocs = ({ inherited = [] }: TypeSyntax): Doc[] =>
  inherited.flatMap(({ docs, syntaxes }) => [
    ...docs,
    ...syntaxes.flatMap((syntax) => [...syntax.docs, ...inheritedDocs(syntax)]),
  ]);

/** Like `inheritedDocs`, for the constraints that are types. The checker lets a plain `string` override them. */
export const inheritedConstraintTypes = ({ inherited = [] }: TypeSyntax): ConstraintType[] =>
  inherited.flatMap(({ syntaxes }) =>
    syntaxes.flatMap((syntax) => [...(syntax.constraintTypes ?? []), ...inheritedConstraintTypes(syntax)]),
  );

/**
 * From each overridden field's type, keeps the alternative that corresponds to this one. A `string` can correspond to
 * several.
 */
export function withOwnInheritance(reader: Reader, alternative: Alternative): Alternative[] {
  const { type, syntax } = alternative;
  if (!syntax.inherited) return [alternative];
  const bare: Alternative = { type, syntax: { ...syntax, inherited: [] } };
  return syntax.inherited.reduce((all, field) => all.flatMap((one) => inherit(reader, one, field)), [bare]);
}

function inherit(reader: Reader, { type, syntax }: Alternative, { docs, syntaxes }: Inherited): Alternative[] {
  const { checker } = reader;
  const taking = (own: TS.Type, written: readonly TypeSyntax[]): Alternative => ({
    type: own,
    syntax: { ...syntax, inherited: [...(syntax.inherited ?? []), { docs, syntaxes: written }] },
  });
  const widened = checker.getBaseTypeOfLiteralType(primitiveOf(reader, type) ?? type);
  const { theirs, open } = overriddenAlternatives(reader, syntaxes, widened);
  // A plain `string` over `Email | Phone` is still one of the two, but `Email` inherits only from `Email`.
  const isPlain =
    type === widened &&
    [syntax, ...(syntax.inherited ?? []).flatMap((field) => field.syntaxes)].every((one) => one.docs.length === 0);
  if (isPlain && theirs.length > 1) return theirs.map((one) => taking(one.type, [one.syntax]));
  return [taking(type, open.length === 1 ? open : [])];
}

interface Overridden {
  readonly theirs: readonly Alternative[];
  /** The syntax of those that are not literals. */
  readonly open: readonly TypeSyntax[];
}

const knownOverridden = memoized((_reader, _readings: readonly TypeSyntax[]) => new Map<TS.Type, Overridden>());

/** Cached, because it is needed again for each literal of a wide union. */
function overriddenAlternatives(reader: Reader, syntaxes: readonly TypeSyntax[], widened: TS.Type): Overridden {
  const known = knownOverridden(reader, syntaxes);
  if (!known.has(widened)) {
    const all = alternativesOf(reader, [widened], syntaxes, { ignoresConstraintTypes: true });
    const theirs = all.filter(({ type }) => !(type.flags & reader.ts.TypeFlags.Null));
    known.set(widened, { theirs, open: theirs.filter(({ type }) => !type.isLiteral()).map(({ syntax }) => syntax) });
  }
  return known.get(widened) as Overridden;
}
