import { BindingResult } from '../api/binding-result.js';
import type { Input } from '../values/input.js';

/** Moves the faults so far into a result, and leaves `input` as new for the other parameters. */
export function takeResult(input: Input, submitted: unknown): BindingResult {
  const result = new BindingResult(submitted, input.faults, input.source);
  input.faults = [];
  input.faultCount = input.steps = 0;
  input.size = Infinity;
  return result;
}
