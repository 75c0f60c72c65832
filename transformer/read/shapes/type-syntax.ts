import type TS from 'typescript';
import { groupBy } from '../../model/group-by.js';
import type { Doc } from '../types/comments.js';
import type { Written } from '../types/markers.js';
import type { ConstraintType } from './constraint-types.js';

// The checker drops aliases of primitives and all comments, and constraints live in those. So beside each type, the
// build keeps the syntax that the user wrote for it.

/** The syntax of one alternative of a type. */
export interface TypeSyntax {
  /** The comments on the aliases that lead to it, the outermost first. */
  readonly docs: readonly Doc[];
  /** The type nodes that remain once aliases are resolved. An intersection has several. */
  readonly nodes: readonly Written[];
  /** The parts of an intersection that are constraints, and so are not in `nodes`. */
  readonly constraintTypes?: readonly ConstraintType[] | undefined;
  /** The places where the walk gave up while resolving it. */
  readonly losses?: readonly Loss[] | undefined;
  /** The syntax at the same position in the fields that this one overrides, the nearest first. */
  readonly inherited?: readonly Inherited[] | undefined;
  /** It is the argument of a wrapper such as `Promise`, and not the wrapper itself. */
  readonly isUnwrapped?: boolean;
  /** The elements of a tuple that has no node: a function's parameters. */
  readonly elements?: readonly (readonly TypeSyntax[])[];
}

export interface Inherited {
  /** The comments on the field itself. */
  readonly docs: readonly Doc[];
  readonly syntaxes: readonly TypeSyntax[];
}

/** A computed type that comments cannot be followed through. */
export interface Loss {
  /** For messages: `a computed key`. */
  readonly through: string;
  /** What the value may have come from. */
  readonly sources: () => readonly TypeSyntax[];
  /** The value is the union of all its sources, and not just some of them. */
  readonly isCertain: boolean;
  /** The value is a substring of a source, so their types differ. */
  readonly isPartOfText?: boolean;
}

/** The binding of a type parameter within a conditional type, which has narrowed it to some alternatives. */
export interface NarrowedBinding extends Written {
  readonly syntaxes: readonly TypeSyntax[];
}

/** Navigates from a written type to its parts. */
export interface SyntaxNavigator {
  of(written: Written): readonly TypeSyntax[];
  /** The type of a variable, a field or a parameter, with the comment on that. */
  declared(declaration: TS.Node, bindings: Written['bindings']): readonly TypeSyntax[];
  items(list: TypeSyntax): readonly TypeSyntax[];
  place(tuple: TypeSyntax, place: number): readonly TypeSyntax[];
  field(holder: TypeSyntax, name: string): readonly TypeSyntax[];
  fieldNames(holder: TypeSyntax): readonly string[];
  /** The declarations of a field or a method. */
  members(
    holder: TypeSyntax,
    name: string,
  ): readonly { readonly node: TS.Node; readonly bindings: Written['bindings'] }[];
  /** What the template of a mapped type gives for a field, or for any key. */
  mapped(holder: TypeSyntax, name: string | undefined): readonly TypeSyntax[];
  /** What an index signature covers. */
  rest(holder: TypeSyntax): readonly TypeSyntax[];
}

export const UNWRITTEN: readonly TypeSyntax[] = [{ docs: [], nodes: [] }];

export const argumentsOf = ({ node, bindings }: Written): Written[] =>
  ((node as TS.TypeReferenceNode).typeArguments ?? []).map((inner) => ({ node: inner, bindings }));

export const after = (docs: readonly Doc[], syntaxes: readonly TypeSyntax[]): readonly TypeSyntax[] =>
  docs.length > 0 ? syntaxes.map((syntax) => ({ ...syntax, docs: [...docs, ...syntax.docs] })) : syntaxes;

/** The alternatives of the intersection of `parts`. */
export function intersect(parts: readonly (readonly TypeSyntax[])[]): readonly TypeSyntax[] {
  const both = (a: TypeSyntax, b: TypeSyntax): TypeSyntax => ({
    docs: [...a.docs, ...b.docs],
    nodes: [...a.nodes, ...b.nodes],
    inherited: joined(a.inherited, b.inherited),
    constraintTypes: joined(a.constraintTypes, b.constraintTypes),
    losses: joined(a.losses, b.losses),
  });
  return parts.reduce((all, part) => {
    // Two different literals have no value in common, and two wide unions have many such pairs.
    const byLiteral = groupBy(part, (syntax) => [literalOf(syntax)]);
    const matching = (literal: string | undefined): readonly TypeSyntax[] =>
      literal === undefined || all.length * part.length <= FEW_PAIRS
        ? part
        : [...(byLiteral.get(literal) ?? []), ...(byLiteral.get(undefined) ?? [])];
    return all.flatMap((a) => matching(literalOf(a)).map((b) => both(a, b)));
  });
}

const FEW_PAIRS = 64;

const joined = <Item>(a: readonly Item[] | undefined, b: readonly Item[] | undefined): readonly Item[] | undefined =>
  a && b ? [...a, ...b] : (a ?? b);

const literalOf = ({ nodes: [end] }: TypeSyntax): string | undefined =>
  ((end?.node as Partial<TS.LiteralTypeNode> | undefined)?.literal as Partial<TS.LiteralExpression> | undefined)?.text;

export const inheriting = (syntaxes: readonly TypeSyntax[], inherited: readonly Inherited[]): TypeSyntax[] =>
  syntaxes.map((syntax) => Object.assign({}, syntax, { inherited: [...(syntax.inherited ?? []), ...inherited] }));

/** `own` is the syntax of a part of a type. It inherits what `partOf` finds in the fields that the type overrides. */
export function inheritingPart(
  own: readonly TypeSyntax[],
  { inherited }: TypeSyntax,
  partOf: (whole: TypeSyntax) => readonly TypeSyntax[],
): readonly TypeSyntax[] {
  if (!inherited) return own;
  return inheriting(
    own,
    inherited.map(({ syntaxes }) => ({ docs: [], syntaxes: syntaxes.flatMap(partOf) })),
  );
}
