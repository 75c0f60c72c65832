import type { Attempt, Decoder, Input, Key } from './input.js';
import { mergeInput } from './merge.js';

/** How one union has fared on one value. */
interface Known {
  readonly members: readonly Decoder[];
  readonly outcome: Attempt;
}

/** Members of a recursive union share their children, and trying those again for each would take exponential time. */
const outcomes = new WeakMap<Input, Map<object, Known[]>>();

/**
 * Tries every member, and merges what those that fit have kept, so that their order does not matter. If none fits, the
 * faults are those of the member that came closest.
 */
export function union(input: Input, value: unknown, key: Key, members: readonly Decoder[], expected: string): unknown {
  const known = typeof value === 'object' && value !== null ? knownOf(input, value) : [];
  const isSame = ({ members: others }: Known): boolean =>
    others.length === members.length && others.every((decode, index) => decode === members[index]);
  let outcome = known.find(isSame)?.outcome;
  if (!outcome) {
    outcome = tryMembers(input, value, members);
    known.push({ members, outcome });
  }
  // A member of another kind altogether says only "must be a…", and tells less than the list of all kinds.
  return outcome.isOfOtherKind ? input.mismatch(value, key, expected) : input.adopt(outcome, key);
}

function knownOf(input: Input, value: object): Known[] {
  let byValue = outcomes.get(input);
  if (!byValue) outcomes.set(input, (byValue = new Map<object, Known[]>()));
  let known = byValue.get(value);
  if (!known) byValue.set(value, (known = []));
  return known;
}

function tryMembers(input: Input, value: unknown, members: readonly Decoder[]): Attempt {
  const attempts = members.map((decode) => input.attempt(decode, value));
  // A repeated name is a list where the type has one, and not a checkbox.
  return (
    Array.isArray(value)
      ? attempts.toSorted((a, b) => Number(typeof a.result === 'boolean') - Number(typeof b.result === 'boolean'))
      : attempts
  ).reduce(better);
}

function better(a: Attempt, b: Attempt): Attempt {
  const bothFit = a.faults.length === 0 && b.faults.length === 0;
  if (bothFit) return { result: mergeInput(a.result, b.result), faults: a.faults, isOfOtherKind: false };
  if (a.isOfOtherKind || b.isOfOtherKind) return a.isOfOtherKind ? b : a;
  return b.faults.length < a.faults.length ? b : a;
}
