import { membersText } from '../../../runtime/values/fault-text.js';
import { either } from '../../diagnostics/diagnostic.js';
import type { Shape } from '../../model/shape.js';
import { QUANTITIES } from './quantities.js';

/**
 * Where text matches several members, the most specific type comes first; but a JSON string is a string before a
 * bigint. Lists come last, because in text any single value also counts as a list.
 */
const PRECEDENCE: readonly Shape['kind'][] = [
  'enum',
  'integer',
  'number',
  'boolean',
  'date',
  'converted',
  'string',
  'bigint',
  'file',
  'bytes',
  'object',
];

const rank = ({ kind }: Shape): number => (PRECEDENCE.includes(kind) ? PRECEDENCE.indexOf(kind) : PRECEDENCE.length);

/** The members of a union in the order in which they are tried. */
export const byPrecedence = (members: readonly Shape[]): Shape[] => members.toSorted((a, b) => rank(a) - rank(b));

/** What a value must be to fit one of `members`. */
export const expectation = (members: readonly Shape[]): string => either([...new Set(members.flatMap(describe))]);

function describe(shape: Shape): string | string[] {
  if (shape.kind === 'number' && shape.quantity) return QUANTITIES[shape.quantity].expected;
  switch (shape.kind) {
    case 'enum':
      return membersText(shape.values);
    case 'converted':
      return `a valid ${shape.text}`;
    case 'integer':
    case 'bigint':
      return 'an integer';
    case 'array':
    case 'tuple':
      return 'an array';
    case 'object':
      return 'an object';
    default:
      return `a ${shape.kind === 'bytes' ? 'file' : shape.kind}`;
  }
}
