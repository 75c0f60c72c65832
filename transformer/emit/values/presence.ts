import { formats } from '../../../runtime/values/formats.js';
import { membersOf, type Shape } from '../../model/shape.js';
import type { EmitScope } from '../code/scope.js';
import { call } from '../code/syntax.js';
import { rulesText } from './rules.js';

// The tests by which a decoder distinguishes a value from an absent one, and from `null`. In text, both are the empty
// string.

/** An expression for whether an optional `value` is there. Empty text counts only where it can be a string. */
export function isGiven(scope: EmitScope, shape: Shape, value: string): string {
  if (takesNull(shape)) return `${value} !== undefined`;
  if (!takesEmptyText(shape)) return call('input.has', value, coercionOf(scope, shape));
  if (coerces(shape)) return `${value} != null${rejectsEmptyText(shape) ? ` && input.isFilledIn(${value})` : ''}`;
  return rejectsEmptyText(shape) ? `input.isFilledIn(${value})` : `${value} !== undefined`;
}

/** An expression that is `null` where `value` represents that. */
export function orNull(scope: EmitScope, shape: Shape, value: string, otherwise: string): string {
  if (!takesEmptyText(shape)) return `${call('input.isNull', value, coercionOf(scope, shape))} ? null : ${otherwise}`;
  const isBlank = rejectsEmptyText(shape) ? ` || (${value} === '' && !input.isFilledIn(${value}))` : '';
  return `${value} === null${isBlank} ? null : ${otherwise}`;
}

export const takesNull = (shape: Shape): boolean =>
  membersOf(shape).some((one) => one.kind === 'enum' && one.values.includes(null));

const canBeEmpty = (one: Shape): boolean =>
  one.kind === 'string' || one.kind === 'unknown' || (one.kind === 'enum' && one.values.includes(''));

/** Whether the type has the empty string, whatever its constraints say. */
export const takesEmptyText = (shape: Shape): boolean => membersOf(shape).some(canBeEmpty);

const rejectsEmptyText = (shape: Shape): boolean =>
  membersOf(shape)
    .filter(canBeEmpty)
    .every(
      ({ rules: { minLength = 0, pattern = '', format } = {} }) =>
        minLength > 0 ||
        !new RegExp(pattern, 'u').test('') ||
        (format !== undefined && !formats[format as keyof typeof formats].test('')),
    );

const coerces = (shape: Shape): boolean => membersOf(shape).some(({ rules }) => rules?.coerce);

const coercionOf = (scope: EmitScope, shape: Shape): string | false =>
  coerces(shape) && rulesText(scope, 'coerced', { coerce: true });
