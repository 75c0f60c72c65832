import type TS from 'typescript';
import { memoized, type Reader } from '../reader.js';
import type { Doc } from '../types/comments.js';
import { alternativesOf, type Alternative } from './alternatives.js';
import type { ConstraintType } from './constraint-types.js';
import type { Inherited, Reading } from './reading.js';
import { primitiveOf } from './scalars.js';

// As in Bean Validation, a field has the constraints of the fields that it overrides, beside its own.

/** The comments that a type inherits from the fields that it overrides. */
export const inheritedDocs = ({ inherited = [] }: Reading): Doc[] =>
  inherited.flatMap(({ docs, readings }) => [
    ...docs,
    ...readings.flatMap((reading) => [...reading.docs, ...inheritedDocs(reading)]),
  ]);

/** Like `inheritedDocs`, for the constraints that are types. The checker lets a plain `string` override them. */
export const inheritedConstraintTypes = ({ inherited = [] }: Reading): ConstraintType[] =>
  inherited.flatMap(({ readings }) =>
    readings.flatMap((reading) => [...(reading.constraintTypes ?? []), ...inheritedConstraintTypes(reading)]),
  );

/**
 * From each overridden field's type, keeps the alternative that corresponds to this one. A `string` can correspond to
 * several.
 */
export function withOwnInheritance(reader: Reader, alternative: Alternative): Alternative[] {
  const { type, reading } = alternative;
  if (!reading.inherited) return [alternative];
  const bare: Alternative = { type, reading: { ...reading, inherited: [] } };
  return reading.inherited.reduce((all, field) => all.flatMap((one) => inherit(reader, one, field)), [bare]);
}

function inherit(reader: Reader, { type, reading }: Alternative, { docs, readings }: Inherited): Alternative[] {
  const { checker } = reader;
  const taking = (own: TS.Type, written: readonly Reading[]): Alternative => ({
    type: own,
    reading: { ...reading, inherited: [...(reading.inherited ?? []), { docs, readings: written }] },
  });
  const widened = checker.getBaseTypeOfLiteralType(primitiveOf(reader, type) ?? type);
  const { theirs, open } = overriddenAlternatives(reader, readings, widened);
  // A plain `string` over `Email | Phone` is still one of the two, but `Email` inherits only from `Email`.
  const isPlain =
    type === widened &&
    [reading, ...(reading.inherited ?? []).flatMap((field) => field.readings)].every((one) => one.docs.length === 0);
  if (isPlain && theirs.length > 1) return theirs.map((one) => taking(one.type, [one.reading]));
  return [taking(type, open.length === 1 ? open : [])];
}

interface Overridden {
  readonly theirs: readonly Alternative[];
  /** The syntax of those that are not literals. */
  readonly open: readonly Reading[];
}

const knownOverridden = memoized((_reader, _readings: readonly Reading[]) => new Map<TS.Type, Overridden>());

/** Cached, because it is needed again for each literal of a wide union. */
function overriddenAlternatives(reader: Reader, readings: readonly Reading[], widened: TS.Type): Overridden {
  const known = knownOverridden(reader, readings);
  if (!known.has(widened)) {
    const all = alternativesOf(reader, [widened], readings, { ignoresConstraintTypes: true });
    const theirs = all.filter(({ type }) => !(type.flags & reader.ts.TypeFlags.Null));
    known.set(widened, { theirs, open: theirs.filter(({ type }) => !type.isLiteral()).map(({ reading }) => reading) });
  }
  return known.get(widened) as Overridden;
}
