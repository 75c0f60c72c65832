import type { StandardSchema } from '../api/parameters.js';
import { anything } from './composites.js';
import { MAX_FAULTS, type Input, type Key } from './input.js';

/** Has a user's schema check a value, within the same limit on depth as Prewire's own checks. */
export async function validated(input: Input, value: unknown, key: Key, schema: StandardSchema): Promise<unknown> {
  const before = input.faultCount;
  if (value !== undefined) anything(input, value, key);
  // Once faults are no longer counted, one for the depth may have been missed.
  if (input.faultCount > before || before >= MAX_FAULTS) return undefined;

  const outcome = await schema['~standard'].validate(value);
  if (!outcome.issues) return outcome.value;
  for (const { message, path = [] } of outcome.issues.slice(0, MAX_FAULTS)) {
    const steps = path.map((step) => (typeof step === 'object' ? (step as { key: unknown }).key : step));
    input.path.push(key, ...steps.map((step) => (typeof step === 'number' ? step : String(step))));
    input.fault(undefined, message);
    input.path.length = 0;
  }
  return undefined;
}
