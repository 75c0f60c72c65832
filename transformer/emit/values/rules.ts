import type { Constraints } from '../../model/shape.js';
import type { EmitScope } from '../code/scope.js';
import { literal, member, object, regex } from '../code/syntax.js';

/**
 * A constant, so that no request pays for creating it. All values with these rules share it, so it is named after the
 * rules. A pattern cannot be put into words, so such a constant is named after its value, and shared only by values of
 * that name.
 */
export function rulesText(scope: EmitScope, words: string, rules: Constraints): string {
  const { pattern, format, ...plain } = rules;
  const text = object([
    ...Object.keys(plain)
      .sort(byPlace)
      .map((name) => `${name}: ${literal(plain[name as keyof typeof plain])}`),
    pattern !== undefined && `pattern: ${regex(pattern)}`,
    format !== undefined && `format: ${member(scope.module.runtime('values/formats', 'formats'), format)}`,
  ]);
  if (pattern !== undefined) return scope.constant(`${words} rules`, text, `${words} ${text}`);
  return scope.constant(() => wordsFor(rules), text);
}

/** Lower bounds come first, so that tags in another order share the same constant. */
const byPlace = (a: string, b: string): number => Number(/min/i.test(b)) - Number(/min/i.test(a)) || (a < b ? -1 : 1);

/** Describes rules without a pattern, as in `email at most 254 chars`. */
export function wordsFor(rules: Constraints): string {
  const { exclusiveMinimum: above, exclusiveMaximum: below, multipleOf } = rules;
  return [
    rules.coerce && 'coerced',
    rules.uniqueItems && 'unique',
    rules.format,
    range(rules.minLength, rules.maxLength, 'char'),
    range(rules.minimum, rules.maximum),
    range(rules.minItems, rules.maxItems, 'item'),
    range(rules.minProperties, rules.maxProperties, 'field'),
    above !== undefined && `above ${spelled(above)}`,
    below !== undefined && `below ${spelled(below)}`,
    multipleOf !== undefined && `multiple of ${spelled(multipleOf)}`,
  ]
    .filter(Boolean)
    .join(' ');
}

function range(least: number | undefined, most: number | undefined, unit?: string): string | undefined {
  const counted = (count: number): string => `${spelled(count)}${unit ? ` ${unit}${count === 1 ? '' : 's'}` : ''}`;
  if (most === undefined) return least === undefined ? undefined : `at least ${counted(least)}`;
  if (least === undefined) return `at most ${counted(most)}`;
  return least === most ? `exactly ${counted(most)}` : `from ${spelled(least)} to ${counted(most)}`;
}

const spelled = (number: number): string => String(number).replaceAll('-', 'minus ').replace('.', ' point ');
