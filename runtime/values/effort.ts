import { BindingError } from '../api/errors.js';
import type { Input } from './input.js';

// A step is about as much work as validating one item of a list.
const FREE_STEPS = 500_000;
const STEPS_PER_BYTE = 4;

/**
 * Most types take a step or two for each value. But overlapping members of a union each traverse the same value, and an
 * instance has all of its class's fields, so a client could multiply the work per byte by the size or the depth of the
 * type.
 * @throws BindingError once the work is out of proportion to the input.
 */
export function checkEffort({ steps, size, source }: Input): void {
  if (steps <= FREE_STEPS + STEPS_PER_BYTE * size) return;
  const message = 'takes too much work to check; send fewer values at a time';
  throw new BindingError([{ in: source, path: '', kind: 'invalid', message }]);
}
