import { markVolatile, stablePerReader, type Reader } from '../reader.js';

// The walk of written types branches at each condition of a generic type, and a library's query or ABI types nest so
// many that it would not end. So it has a budget of steps for each object type. The checker's own types are read in
// full.

const STEPS = 30_000;

/** A project that has exhausted the budget this often has many such types, and they get a smaller one. */
const MANY = 8;
const FEWER_STEPS = 3_000;

const effortOf = stablePerReader(() => ({ budget: STEPS, left: STEPS, timesRunOut: 0 }));

/** Counts steps within a generic type. Returns whether the walk may continue. */
export const spend = (reader: Reader, steps: number): boolean => (effortOf(reader).left -= steps) >= 0;

/** Resets the budget for the next type. Returns whether the last one exhausted it. */
export function renewEffort(reader: Reader): boolean {
  const effort = effortOf(reader);
  const hasRunOut = effort.left < 0;
  effort.timesRunOut += Number(hasRunOut);
  // The outcome for such a type depends on how many others have run out.
  if (effort.budget - effort.left > FEWER_STEPS) markVolatile(reader);
  effort.left = effort.budget = effort.timesRunOut < MANY ? STEPS : FEWER_STEPS;
  return hasRunOut;
}
