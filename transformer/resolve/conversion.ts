import { parseBigInt, parseBoolean, splitList, parseNumber } from '../../runtime/values/text-formats.js';
import { violationOf } from '../model/constraint-check.js';
import type { Shape } from '../model/shape.js';
import type { Constant } from '../model/source.js';

/** Converts the value of an entry of `args` to `shape`; `undefined` if that is not possible. */
export function convert(value: Constant, shape: Shape): Constant {
  const converted = respell(value, shape);
  return violationOf(converted, shape.rules) === undefined ? converted : undefined;
}

/** The constraint that keeps `value` from being converted, as in 'must be at most 10', if that is the reason. */
export function brokenConstraint(value: Constant, shape: Shape): string | undefined {
  const own = violationOf(respell(value, shape), shape.rules);
  if (own) return own;
  if (shape.kind === 'union') return shape.members.map((member) => brokenConstraint(value, member)).find(Boolean);
  if (shape.kind !== 'array') return undefined;
  const ofItem = itemsOf(value)
    .map((item) => brokenConstraint(item, shape.item))
    .find(Boolean);
  return ofItem && `has an item that ${ofItem}`;
}

const itemsOf = (value: Constant): readonly Constant[] =>
  Array.isArray(value) ? (value as Constant[]) : typeof value === 'string' ? splitList(value) : [value];

function respell(value: Constant, shape: Shape): Constant {
  if (shape.kind === 'unknown') return value;
  if (shape.kind === 'union') {
    const fitting = shape.members.map((member) => convert(value, member)).filter((one) => one !== undefined);
    return fitting.includes(value as never) ? value : fitting[0];
  }
  if (shape.kind === 'array') {
    const given = itemsOf(value);
    const items = given.map((item) => convert(item, shape.item));
    if (items.includes(undefined)) return undefined;
    return items.every((item, index) => item === given[index]) && given === value ? value : items;
  }
  if (typeof value === 'object' || value === undefined) return undefined;

  const text = String(value);
  const number = typeof value === 'number' ? value : parseNumber(text);
  switch (shape.kind) {
    case 'string':
      return text;
    case 'number':
      return number;
    case 'integer':
      return Number.isSafeInteger(number) ? number : undefined;
    case 'bigint':
      return parseBigInt(text);
    case 'boolean':
      return parseBoolean(text);
    case 'enum':
      return shape.values.find(
        (member) => member === text.trim() || member === number || member === parseBoolean(text),
      );
    default:
      return undefined;
  }
}
