import type TS from 'typescript';
import { invalidConstraint, lostConstraint } from '../../diagnostics/catalogue.js';
import type { Shape, ShapeOf } from '../../model/shape.js';
import { nameOfConverter } from '../beans/extensions.js';
import { locate, textOf, type Reader } from '../reader.js';
import type { Doc } from '../types/comments.js';
import type { Alternative } from './alternatives.js';
import { constrain } from './constrain.js';
import { basePartsOf, constraintTypesOf, type ConstraintType } from './constraint-types.js';
import {
  appliesTo,
  asType,
  constraintFromType,
  constraintsIn,
  exampleBaseOf,
  labelOf,
  reportMisfit,
  type Constraint,
} from './constraints.js';
import { inheritedConstraintTypes, inheritedDocs } from './inherited.js';
import { isValidated, isInput, type PresentType, type ShapeContext } from './shape-context.js';
import { reportStripped } from './stripped-comments.js';
import type { TypeSyntax } from './type-syntax.js';

/** The constraints on one value, from comments and from types. Each must apply to at least one member of its union. */
export class ValueConstraints {
  /** Keyed by tag for a comment. A constraint type is keyed by its text, as each member of a union has its own copy. */
  readonly #written = new Map<unknown, Constraint>();
  readonly #applied = new Set<unknown>();

  constructor(
    private readonly reader: Reader,
    private readonly typed: PresentType,
    private readonly context: ShapeContext,
  ) {}

  /** The `shape` of one member, under the constraints that apply to it. */
  apply({ type, syntax }: Alternative, shape: Shape): Shape {
    const { reader, typed, context } = this;
    const docs = [...typed.docs, ...syntax.docs];
    const own = [
      ...docs.flatMap((doc) => constraintsIn(reader, doc)),
      ...this.#fromTypes(constraintTypesOf(reader, type)),
    ];
    const isRefused = shape.kind === 'unknown' && !(type.flags & reader.ts.TypeFlags.Unknown);
    for (const constraint of own) {
      const key = constraint.isType ? asType(constraint) : constraint;
      this.#written.set(key, constraint);
      if (isRefused || appliesTo(constraint, shape)) this.#applied.add(key);
    }
    for (const written of syntax.constraintTypes ?? []) reportLostBackslash(reader, written);

    // These apply only where they fit: it is no error if one no longer fits a narrowed or a mapped type. A mapped type
    // that rebuilds an array drops its markers, but the field's declaration still has them.
    const inherited = inheritedDocs(syntax);
    const carried = [...inheritedConstraintTypes(syntax), ...((typed.isChanged && syntax.constraintTypes) || [])];
    const others = [
      ...inherited.flatMap((doc) => constraintsIn(reader, doc)),
      ...this.#fromTypes(carried.filter(({ text }) => text !== undefined)),
    ];
    reportStripped(reader, [...docs, ...inherited], context);
    const fitting = [...new Set([...own, ...others])].filter((constraint) => appliesTo(constraint, shape));
    return constrain(reader, shape, fitting);
  }

  /** Reports the constraints that have applied to none of the members' `shapes`. */
  reportUnapplied(shapes: readonly Shape[]): void {
    const { reader, typed, context } = this;
    if (typed.isPart) return;
    const converted = shapes.find((shape) => shape.kind === 'converted');
    const isList = shapes.some(({ kind }) => kind === 'array');
    for (const [key, constraint] of this.#written) {
      const { isType, tag } = constraint;
      if (this.#applied.has(key) || tag.isForeign) continue;
      if (!isType && (typed.isChanged || context.direction === 'described')) continue;
      if (converted) this.#reportBeside(converted, constraint, invalidConstraint);
      else reportMisfit(reader, constraint, this.#text(), isList);
    }
  }

  /** A converter for a whole union leaves no member for a comment to constrain. */
  reportBesideConverter(converted: ShapeOf<'converted'>): void {
    const { reader, typed } = this;
    const docs = new Set([...typed.docs, ...typed.syntaxes.flatMap((syntax) => syntax.docs)]);
    for (const constraint of [...docs].flatMap((doc) => constraintsIn(reader, doc))) {
      if (constraint.name !== 'coerce' && !constraint.tag.isForeign && !this.#written.has(constraint))
        this.#reportBeside(converted, constraint, lostConstraint);
    }
  }

  #reportBeside(
    { converter, text }: ShapeOf<'converted'>,
    constraint: Constraint,
    { besideConverter }: Pick<typeof lostConstraint, 'besideConverter'>,
  ): void {
    const { reader } = this;
    reader.report(
      besideConverter(constraint.tag.location, labelOf(constraint), nameOfConverter(reader, converter), text),
    );
  }

  #fromTypes(types: readonly ConstraintType[]): Constraint[] {
    // A generic method's result may have a type parameter as the argument, and is not validated anyway.
    const known = isValidated(this.context) ? types : types.filter(({ text }) => text !== undefined);
    return known.flatMap(({ name, text }) => constraintFromType(this.reader, name, text, this.context.location) ?? []);
  }

  #text(): string {
    const { reader } = this;
    const spelled = (member: TS.Type): string =>
      (constraintTypesOf(reader, member).length > 0 ? basePartsOf(reader, member) : [member])
        .map((part) => textOf(reader, part))
        .join(' & ');
    return this.typed.members.map(spelled).join(' | ');
  }
}

/** Reports the constraints on a parameter whose value Prewire does not look into. */
export function reportUnchecked(
  reader: Reader,
  { docs, syntaxes, context }: { docs: readonly Doc[]; syntaxes: readonly TypeSyntax[]; context: ShapeContext },
  wording: 'besideSchema' | 'onRawBody',
): void {
  const types = syntaxes
    .flatMap(({ constraintTypes = [] }) => constraintTypes)
    .flatMap(({ name, text }) => constraintFromType(reader, name, text, context.location) ?? []);
  for (const constraint of [...docs.flatMap((doc) => constraintsIn(reader, doc)), ...types])
    reader.report(invalidConstraint[wording](constraint.tag.location, labelOf(constraint)));
}

/** Reports a type that has constraints but no base type, and returns a placeholder shape. */
export function baselessShape(reader: Reader, type: TS.Type, { location }: ShapeContext): Shape | undefined {
  const [first] = basePartsOf(reader, type).length === 0 ? constraintTypesOf(reader, type) : [];
  if (!first) return undefined;
  const constraint = constraintFromType(reader, first.name, first.text, location);
  if (constraint) reader.report(invalidConstraint.noBase(location, asType(constraint), exampleBaseOf(constraint)));
  return { kind: 'unknown' };
}

/** Reports the constraints on a type that no value has: a key, or a hole in a template literal type. */
export function reportNotOnValue(reader: Reader, type: TS.Type, place: string, context: ShapeContext): void {
  if (!isInput(context)) return;
  for (const { name, text } of constraintTypesOf(reader, type)) {
    const constraint = constraintFromType(reader, name, text, context.location);
    if (constraint) reader.report(invalidConstraint.notOnValue(context.location, asType(constraint), place));
  }
}

/** A string literal drops a lone backslash: `'\d'` is `'d'`, which is a valid pattern but not the intended one. */
function reportLostBackslash(reader: Reader, { name, argument }: ConstraintType): void {
  if (name !== 'pattern' || !argument || !reader.ts.isLiteralTypeNode(argument)) return;
  const lost = argument
    .getText()
    .match(/\\./g)
    ?.find((escape) => /[bBdDpPsSwW.*+?^$|()[\]{}]/.test(escape));
  if (lost) reader.report(invalidConstraint.lostBackslash(locate(reader, argument), lost));
}
