import type { StandardSchema } from '../api/parameters.js';
import { anything } from './composites.js';
import { checkEffort } from './effort.js';
import { MAX_FAULTS, type Input, type ValueKey } from './input.js';
import { isObject } from './is-object.js';
import { branchesOf, layoutAt, type Layout } from './layout.js';
import { reservesRoom } from './set-field.js';

// What it costs Zod to record an issue, and to copy an object for which V8 reserves room.
const STEPS_PER_ISSUE = 20;
const STEPS_PER_RESERVATION = 1000;

/** Smaller input cannot have many issues. */
const SMALL_INPUT = 1024;

/** Validates a value with a user's schema, within the same limits on depth and on work as Prewire's own validation. */
export async function validated(
  input: Input,
  value: unknown,
  key: ValueKey,
  schema: StandardSchema,
  output: Layout = 'any',
): Promise<unknown> {
  const before = input.faultCount;
  if (value !== undefined) anything(input, value, key);
  // Beyond `MAX_FAULTS` faults are not counted, so one for the depth may have been missed.
  if (input.faultCount > before || before >= MAX_FAULTS) return undefined;
  if (input.size > SMALL_INPUT) estimateWork(input, value, output);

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

/**
 * Estimates a schema's work from the type of its output. A schema cannot be stopped at 100 issues, any item of a list
 * can cause one, and the three bytes of `{},` cause one for each required field.
 */
function estimateWork(input: Input, value: unknown, layout: Layout): void {
  if (typeof layout === 'string') return;
  const branches = branchesOf(layout);
  const { items, rest, required = [] } = branches;
  if (Array.isArray(value) && items && items !== 'any') {
    const hasRequired = branchesOf(items).required !== undefined;
    for (const item of value) {
      if (!hasRequired || !isObject(item)) input.steps += STEPS_PER_ISSUE;
      estimateWork(input, item, items);
    }
    checkEffort(input);
  } else if (isObject(value)) {
    const names = Object.keys(value);
    if (rest && names.some(reservesRoom)) input.steps += STEPS_PER_RESERVATION;
    for (const name of required) if (!Object.hasOwn(value, name)) input.steps += STEPS_PER_ISSUE;
    checkEffort(input);
    for (const name of names) estimateWork(input, value[name], layoutAt(branches, name) ?? 'value');
  }
}
