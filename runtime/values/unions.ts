import { sparse } from './composites.js';
import { checkEffort } from './effort.js';
import { bytesOf } from './files.js';
import { MAX_FAULTS, type Attempt, type Decoder, type Input, type Key } from './input.js';
import { isObject } from './is-object.js';
import { merge } from './merge.js';

/** Generated from a union: the decoders of its members, by the kind of JSON value that they accept. */
export interface Members {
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
class Misfit {
  constructor(
    readonly closest: Decoder | undefined,
    readonly faultCount: number,
    readonly refusal: Attempt['refusal'],
  ) {}
}

const OF_NO_KIND = new Misfit(undefined, Infinity, undefined);

/** For each union, the outcome for each value: the result, or a `NoMatch`. */
type Outcomes = Map<Members, Map<unknown, unknown>>;

/**
 * Members of a recursive union share their children, and trying those again for each would take exponential time. The
 * outcomes are cached only while the outermost union that has to try its members is being decoded.
 */
const outcomesOf = new WeakMap<Input, { isOpen: boolean; readonly outcomes: Outcomes }>();

/**
 * Tries every member that could accept the value, and merges the results of those that do, so that their order does not
 * matter. If none does, the faults are those of the member that came closest.
 */
export function union(input: Input, value: unknown, key: Key, members: Members): unknown {
  const isList = Array.isArray(value);
  // In a form, a repeated name can be a checkbox.
  const isScalar = isList ? members.lists.length === 0 : !isObject(value) || value instanceof Date || bytesOf(value);
  if (isScalar) return settle(input, value, key, members, tryScalar(input, value, members));
  // With one member of the value's kind, as in the usual type for JSON, there is nothing to try.
  const candidates = isList ? members.lists : members.objects;
  const isSettled = candidates.length === 1 && (isList || !takesAsList(input, members));
  if (isSettled) return (candidates[0] as Decoder)(input, value, key);

  let memory = outcomesOf.get(input);
  if (!memory) outcomesOf.set(input, (memory = { isOpen: false, outcomes: new Map() }));
  const { isOpen, outcomes } = memory;
  if (isOpen) {
    let known = outcomes.get(members);
    if (!known) outcomes.set(members, (known = new Map<unknown, unknown>()));
    const outcome = known.get(value) ?? tryComposite(input, value, members);
    known.set(value, outcome);
    input.steps += 2;
    return settle(input, value, key, members, outcome);
  }
  memory.isOpen = true;
  const result = settle(input, value, key, members, tryComposite(input, value, members));
  memory.isOpen = false;
  if (outcomes.size > 0) outcomes.clear();
  return result;
}

/** In text, any single value also counts as a list. */
const takesAsList = ({ spelling }: Input, { lists, coerce = false }: Members): boolean =>
  lists.length > 0 && (spelling !== undefined || coerce);

/** The scalars are in order of precedence, and have nothing to merge. */
function tryScalar(input: Input, value: unknown, members: Members): unknown {
  let misfit = OF_NO_KIND;
  for (const decode of members.scalars) {
    const attempt = input.attempt(decode, value);
    if (attempt.faultCount === 0) return attempt.result;
    misfit = closer(misfit, decode, attempt);
    checkEffort(input);
  }
  return takesAsList(input, members) ? tryAll(input, value, members.lists, misfit) : misfit;
}

function tryComposite(input: Input, value: unknown, members: Members): unknown {
  const { objects, lists, fields } = members;
  if (Array.isArray(value)) return tryAll(input, value, lists, OF_NO_KIND);
  const outcome = tryAll(input, fields ? sparse(input, value, fields) : value, objects, OF_NO_KIND);
  return outcome instanceof Misfit && takesAsList(input, members) ? tryAll(input, value, lists, outcome) : outcome;
}

function tryAll(input: Input, value: unknown, candidates: readonly Decoder[], misfit: Misfit): unknown {
  let result: unknown;
  for (const decode of candidates) {
    const attempt = input.attempt(decode, value);
    if (attempt.faultCount === 0) result = merge(result, attempt.result, input);
    else if (result === undefined) misfit = closer(misfit, decode, attempt);
    checkEffort(input);
  }
  return result ?? misfit;
}

/** A member of a different kind would say only "must be a…", which is less helpful than the list of all kinds. */
function closer(misfit: Misfit, decode: Decoder, { faultCount, refusal }: Attempt): Misfit {
  const isOfOtherKind = refusal === 'wrong-type' || refusal === 'missing';
  return isOfOtherKind || faultCount >= misfit.faultCount ? misfit : new Misfit(decode, faultCount, refusal);
}

/**
 * Returns the result, or records the faults. Attempts only count faults, so the closest member runs again to produce
 * their messages.
 */
function settle(input: Input, value: unknown, key: Key, { expected }: Members, outcome: unknown): unknown {
  if (!(outcome instanceof Misfit)) return outcome;
  if (!outcome.closest) return input.mismatch(value, key, expected);
  if (!input.isAttempting) return outcome.closest(input, value, key);
  const total = Math.min(input.faultCount + outcome.faultCount, MAX_FAULTS);
  input.fault(key, '', outcome.refusal);
  input.faultCount = total;
  return undefined;
}
