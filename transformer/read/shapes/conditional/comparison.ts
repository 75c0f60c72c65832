import type TS from 'typescript';
import { hasModifier, memoized, type Reader } from '../../reader.js';
import { isBuiltin } from '../../types/builtins.js';
import { unionMembersOf } from '../../types/declared-types.js';
import { referredBy, type Written } from '../../types/markers.js';
import { spend } from '../effort.js';
import { argumentsOf, type SyntaxNavigator, type TypeSyntax } from '../type-syntax.js';

/** `undefined` where the syntax does not decide it. */
export type Assignability = boolean | undefined;

/** What an `infer` of a pattern has matched. */
export interface Inferred {
  readonly at: TS.InferTypeNode;
  readonly syntax: TypeSyntax;
}

/** A type's syntax, and the checker's types for its nodes. */
interface CheckedType {
  readonly syntax: TypeSyntax;
  readonly types: readonly TS.Type[];
}

const LISTS = [
  ['Array', 'ReadonlyArray'],
  ['Set', 'ReadonlySet'],
];

/** Two recursive types would otherwise be compared for ever. */
const MAX_NESTING = 5;

const all = (verdicts: readonly Assignability[]): Assignability =>
  verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;

const some = (verdicts: readonly Assignability[]): Assignability =>
  verdicts.includes(true) ? true : verdicts.includes(undefined) ? undefined : false;

export const infersIn = memoized((reader, node: TS.Node): readonly TS.InferTypeNode[] => {
  const found = reader.ts.isInferTypeNode(node) ? [node] : [];
  node.forEachChild((child) => void found.push(...infersIn(reader, child)));
  return found;
});

/** Whether a node refers to type parameters, whose bindings the checker's type for it does not reflect. */
const isOpen = memoized((reader, node: TS.Node): boolean => {
  const { ts } = reader;
  const flags = (ts.isTypeNode(node) && referredBy(reader, node)?.flags) || 0;
  if (ts.isInferTypeNode(node) || flags & ts.SymbolFlags.TypeParameter) return true;
  return node.forEachChild((child) => isOpen(reader, child)) === true;
});

/**
 * Decides whether a written type extends a pattern. The checker is asked wherever it can tell, and the rest is compared
 * part by part.
 */
export class Comparison {
  readonly inferred: Inferred[] = [];
  #nesting = 0;

  constructor(
    private readonly reader: Reader,
    private readonly parts: SyntaxNavigator,
  ) {}

  holds(syntaxes: readonly TypeSyntax[], patterns: readonly TypeSyntax[]): Assignability {
    if (this.#nesting === MAX_NESTING) return undefined;
    if (this.#nesting > 0 && !spend(this.reader, syntaxes.length * patterns.length)) return undefined;
    this.#nesting++;
    const fits = (syntax: TypeSyntax, pattern: TypeSyntax): Assignability => {
      const verdict = all(pattern.nodes.map((end) => this.#fits(syntax, end)));
      return pattern.nodes.length === 0 || pattern.isUnwrapped || syntax.isUnwrapped ? undefined : verdict;
    };
    const verdict = all(syntaxes.map((syntax) => some(patterns.map((pattern) => fits(syntax, pattern)))));
    this.#nesting--;
    return verdict;
  }

  #fits(syntax: TypeSyntax, pattern: Written): Assignability {
    const { reader, parts } = this;
    const { ts, checker } = reader;
    const { TypeFlags } = ts;
    const { node, bindings } = pattern;
    if (ts.isInferTypeNode(node)) {
      const { constraint } = node.typeParameter;
      this.inferred.push({ at: node, syntax });
      return !constraint || this.holds([syntax], parts.of({ node: constraint, bindings }));
    }
    const wanted = checker.getTypeFromTypeNode(node);
    if (wanted.flags & (TypeFlags.Any | TypeFlags.Unknown)) return true;
    const types = syntax.nodes.map((end) => checker.getTypeFromTypeNode(end.node));
    if (types.length === 0 || types.some(({ flags }) => flags & (TypeFlags.Any | TypeFlags.Instantiable)))
      return undefined;

    const isAssignable = (type: TS.Type): boolean => checker.isTypeAssignableTo(type, wanted);
    const isObject = Boolean(wanted.flags & TypeFlags.Object);
    if (!isOpen(reader, node) || types.some(({ flags }) => flags & (TypeFlags.Null | TypeFlags.Undefined))) {
      if (types.some(isAssignable)) return true;
      // As for `boolean` or `keyof Pet`: one written alternative, of which only a part may match.
      if (types.flatMap(unionMembersOf).some(isAssignable)) return undefined;
      if (!isObject || (types.length === 1 && !syntax.nodes.some((end) => isOpen(reader, end.node)))) return false;
    }
    if (!isObject || types.some((type) => type.isUnion())) return undefined;
    return this.#fitsObject({ syntax, types }, pattern, wanted);
  }

  #fitsObject(checked: CheckedType, pattern: Written, wanted: TS.Type): Assignability {
    const { reader, parts } = this;
    const { ts, checker } = reader;
    const { syntax, types } = checked;
    // A member whose key is a symbol cannot be looked up by name.
    const isRequired = ({ flags, name }: TS.Symbol): boolean =>
      !(flags & ts.SymbolFlags.Optional) && !name.startsWith('__@');
    if (wanted.getProperties().some((field) => isRequired(field) && !this.#fieldOf(checked, field.name))) return false;

    const own: TypeSyntax = { docs: [], nodes: [pattern] };
    if (checker.isTupleType(wanted)) return this.#fitsPlaces(checked, own, (wanted as TS.TupleTypeReference).target);
    const family = LISTS.find((names) => isBuiltin(reader, wanted, ...names));
    if (family) {
      const isAlike = types.some((type) => isBuiltin(reader, type, ...family));
      return isAlike ? this.holds(parts.items(syntax), parts.items(own)) : undefined;
    }
    const generic = referredBy(reader, pattern.node);
    const same = generic && syntax.nodes.find(({ node }) => referredBy(reader, node) === generic);
    return same ? this.#fitsArguments(same, pattern) : this.#fitsFields(checked, own, wanted);
  }

  #fitsPlaces({ syntax, types }: CheckedType, pattern: TypeSyntax, wanted: TS.TupleType): Assignability {
    const { checker } = this.reader;
    const tuple = (types.find((type) => checker.isTupleType(type)) as TS.TupleTypeReference | undefined)?.target;
    if (!tuple) return undefined;
    const places = Array.from({ length: Math.min(wanted.fixedLength, tuple.fixedLength) }, (_, place) =>
      this.holds(this.parts.place(syntax, place), this.parts.place(pattern, place)),
    );
    const isFixed = ({ elementFlags, fixedLength }: TS.TupleType): boolean => elementFlags.length === fixedLength;
    if (!isFixed(tuple) || !isFixed(wanted)) return all([...places, undefined]);
    return tuple.minLength >= wanted.minLength && tuple.fixedLength <= wanted.fixedLength && all(places);
  }

  /**
   * A type may be contravariant in its arguments, so the result is certain only if every argument of the pattern is an
   * `infer`.
   */
  #fitsArguments(checked: Written, pattern: Written): Assignability {
    const { reader, parts } = this;
    const given = argumentsOf(checked);
    const verdicts = argumentsOf(pattern).map((one, at): Assignability => {
      const fits = given[at] && this.holds(parts.of(given[at]), parts.of(one));
      return (fits && reader.ts.isInferTypeNode(one.node)) || undefined;
    });
    return all(verdicts);
  }

  #fitsFields(checked: CheckedType, pattern: TypeSyntax, wanted: TS.Type): Assignability {
    const { reader, parts } = this;
    const { SymbolFlags, ModifierFlags } = reader.ts;
    const isPlain = ({ flags, declarations = [] }: TS.Symbol): boolean =>
      !(flags & SymbolFlags.Optional) &&
      !declarations.some((node) => hasModifier(reader, node, ModifierFlags.NonPublicAccessibilityModifier));
    const verdicts = wanted.getProperties().map((field): Assignability => {
      const own = this.#fieldOf(checked, field.name);
      if (!own || (own.flags | field.flags) & SymbolFlags.Method) return undefined;
      const fits = this.holds(parts.field(checked.syntax, field.name), parts.field(pattern, field.name));
      return isPlain(own) && isPlain(field) ? fits : undefined;
    });
    return verdicts.length > 0 ? all(verdicts) : undefined;
  }

  #fieldOf({ types }: CheckedType, name: string): TS.Symbol | undefined {
    const { checker } = this.reader;
    return types.flatMap((type) => checker.getPropertyOfType(checker.getApparentType(type), name) ?? [])[0];
  }
}
