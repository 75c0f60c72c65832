import { sparse } from './composites.js';
import { checkEffort } from './effort.js';
import { bytesOf } from './files.js';
import { MAX_FAULTS, type DecodeAttempt, type Decoder, type Input, type ValueKey } from './input.js';
import { isObject } from './is-object.js';
import { merge } from './merge.js';

/** Generated from a union: the decoders of its members, by the kind of JSON value that they accept. */
export interface UnionMembers {
  readonly scalars: readonly Decoder[];
  readonly objects: readonly Decoder[];
  readonly lists: readonly Decoder[];
  /** Whether one of the lists accepts JSON that is not an array. */
  readonly coerce?: boolean;
  /** The total number of fields that the objects declare, if they are tried in turn and that number is large. */
  readonly fields?: number;
  /** Completes "must be". */
  readonly expected: string;
}

/** A value matches no member. `closest` is unset if no member is even of its kind. */
class NoMatch {
  constructor(
    readonly closest: Decoder | undefined,
    readonly faultCount: number,
    readonly rootFaultKind: DecodeAttempt['rootFaultKind'],
  ) {}
}

const OF_NO_KIND = new NoMatch(undefined, Infinity, undefined);

/** For each union, the outcome for each value: the result, or a `NoMatch`. */
type Outcomes = Map<UnionMembers, Map<unknown, unknown>>;

/**
 * Members of a recursive union share their children, and trying those again for each would take exponential time. The
 * outcomes are cached only while the outermost union that has to try its members is being decoded.
 */
const outcomesOf = new WeakMap<Input, { isOpen: boolean; readonly outcomes: Outcomes }>();

/**
 * Tries every member that could accept the value, and merges the results of those that do, so that their order does not
 * matter. If none does, the faults are those of the member that came closest.
 */
export function union(input: Input, value: unknown, key: ValueKey, members: UnionMembers): unknown {
  const isList = Array.isArray(value);
  // In a form, a repeated name can be a checkbox.
  const isScalar = isList ? members.lists.length === 0 : !isObject(value) || value instanceof Date || bytesOf(value);
  if (isScalar) return resultOrFaults(input, value, key, members, tryScalar(input, value, members));
  // With one member of the value's kind, as in the usual type for JSON, there is nothing to try.
  const candidates = isList ? members.lists : members.objects;
  const hasOneCandidate = candidates.length === 1 && (isList || !takesAsList(input, members));
  if (hasOneCandidate) return (candidates[0] as Decoder)(input, value, key);

  let cache = outcomesOf.get(input);
  if (!cache) outcomesOf.set(input, (cache = { isOpen: false, outcomes: new Map() }));
  const { isOpen, outcomes } = cache;
  if (isOpen) {
    let known = outcomes.get(members);
    if (!known) outcomes.set(members, (known = new Map<unknown, unknown>()));
    const outcome = known.get(value) ?? tryComposite(input, value, members);
    known.set(value, outcome);
    input.steps += 2;
    return resultOrFaults(input, value, key, members, outcome);
  }
  cache.isOpen = true;
  const result = resultOrFaults(input, value, key, members, tryComposite(input, value, members));
  cache.isOpen = false;
  if (outcomes.size > 0) outcomes.clear();
  return result;
}

/** In text, any single value also counts as a list. */
const takesAsList = ({ textFormat }: Input, { lists, coerce = false }: UnionMembers): boolean =>
  lists.length > 0 && (textFormat !== undefined || coerce);

/** The scalars are in order of precedence, and have nothing to merge. */
function tryScalar(input: Input, value: unknown, members: UnionMembers): unknown {
  let noMatch = OF_NO_KIND;
  for (const decode of members.scalars) {
    const attempt = input.attempt(decode, value);
    if (attempt.faultCount === 0) return attempt.result;
    noMatch = closer(noMatch, decode, attempt);
    checkEffort(input);
  }
  return takesAsList(input, members) ? tryAll(input, value, members.lists, noMatch) : noMatch;
}

function tryComposite(input: Input, value: unknown, members: UnionMembers): unknown {
  const { objects, lists, fields } = members;
  if (Array.isArray(value)) return tryAll(input, value, lists, OF_NO_KIND);
  const outcome = tryAll(input, fields ? sparse(input, value, fields) : value, objects, OF_NO_KIND);
  return outcome instanceof NoMatch && takesAsList(input, members) ? tryAll(input, value, lists, outcome) : outcome;
}

function tryAll(input: Input, value: unknown, candidates: readonly Decoder[], noMatch: NoMatch): unknown {
  let result: unknown;
  for (const decode of candidates) {
    const attempt = input.attempt(decode, value);
    if (attempt.faultCount === 0) result = merge(result, attempt.result, input);
    else if (result === undefined) noMatch = closer(noMatch, decode, attempt);
    checkEffort(input);
  }
  return result ?? noMatch;
}

/** A member of a different kind would say only "must be a…", which is less helpful than the list of all kinds. */
function closer(noMatch: NoMatch, decode: Decoder, { faultCount, rootFaultKind }: DecodeAttempt): NoMatch {
  const isOfOtherKind = rootFaultKind === 'wrong-type' || rootFaultKind === 'missing';
  return isOfOtherKind || faultCount >= noMatch.faultCount ? noMatch : new NoMatch(decode, faultCount, rootFaultKind);
}

/**
 * Returns the result, or records the faults. Attempts only count faults, so the closest member runs again to produce
 * their messages.
 */
function resultOrFaults(
  input: Input,
  value: unknown,
  key: ValueKey,
  { expected }: UnionMembers,
  outcome: unknown,
): unknown {
  if (!(outcome instanceof NoMatch)) return outcome;
  if (!outcome.closest) return input.mismatch(value, key, expected);
  if (!input.isAttempting) return outcome.closest(input, value, key);
  const total = Math.min(input.faultCount + outcome.faultCount, MAX_FAULTS);
  input.fault(key, '', outcome.rootFaultKind);
  input.faultCount = total;
  return undefined;
}
