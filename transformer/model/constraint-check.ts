import { formats } from '../../runtime/values/formats.js';
import { hasRepeats } from '../../runtime/values/repeats.js';
import { numberFault, sizeFault, stringFault, type Rules } from '../../runtime/values/rules.js';
import type { Constraints } from './shape.js';

/** How a constant violates its own constraints, as in 'must be at most 10'. Its items and fields are not checked. */
export function violationOf(value: unknown, { pattern, format, ...bounds }: Constraints = {}): string | undefined {
  const rules: Rules = {
    ...bounds,
    ...(pattern !== undefined && { pattern: new RegExp(pattern, 'u') }),
    ...(format !== undefined && { format: formats[format as keyof typeof formats] }),
  };
  if (typeof value === 'string') return stringFault(value, rules);
  if (typeof value === 'number' || typeof value === 'bigint') return numberFault(value, rules);
  if (value instanceof Map) return sizeFault(value.size, rules.minProperties, rules.maxProperties, 'field');
  if (!Array.isArray(value)) return undefined;
  return (
    sizeFault(value.length, rules.minItems, rules.maxItems, 'item') ??
    (rules.uniqueItems && hasRepeats(value) ? 'must not repeat an item' : undefined)
  );
}
