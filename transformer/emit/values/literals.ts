import { membersOf, type Literal, type Shape } from '../../model/shape.js';
import type { EmitScope } from '../code/scope.js';
import { literal, quote } from '../code/syntax.js';
import { takesEmptyText } from './presence.js';

/** Up to this many literals are searched in turn. */
const FEW_LITERALS = 16;

export function literalsText(scope: EmitScope, words: string, values: readonly Literal[]): string {
  const text = literal(values);
  return values.length > FEW_LITERALS ? scope.constant(`values of ${words}`, `new Set(${text})`) : text;
}

/** The items of a list that may contain commas, and so are not split at them, if it has any. */
export function commasText(scope: EmitScope, words: string, item: Shape): string | false {
  if (takesEmptyText(item)) return quote('strings');
  const values = membersOf(item).flatMap((one) => (one.kind === 'enum' ? one.values : []));
  const withCommas = values.filter((value) => String(value).includes(','));
  return withCommas.length > 0 && literalsText(scope, words, withCommas);
}
