import { invalidConstraint } from '../../diagnostics/catalogue.js';
import type { Constraints, Shape } from '../../model/shape.js';
import type { Reader } from '../reader.js';
import { appliesTo, asType, type Constraint } from './constraints.js';

const RANGES: readonly (readonly [lower: Constraint['name'], upper: Constraint['name']])[] = [
  ['minLength', 'maxLength'],
  ['minItems', 'maxItems'],
  ['minProperties', 'maxProperties'],
  ['minimum', 'maximum'],
  ['minimum', 'exclusiveMaximum'],
  ['exclusiveMinimum', 'maximum'],
  ['exclusiveMinimum', 'exclusiveMaximum'],
];

/** Adds `constraints` to `shape`. Those of a field and of its alias both apply, so the tighter bound wins. */
export function constrain(reader: Reader, shape: Shape, constraints: readonly Constraint[]): Shape {
  if (constraints.length === 0) return shape;
  const rules: Partial<Record<Constraint['name'], Constraint['value']>> = { ...shape.rules };
  for (const constraint of constraints) rules[constraint.name] = combine(rules[constraint.name], constraint);
  const [format, ...others] = constraints.filter(({ name }) => name === 'format');
  const conflicting = others.find(({ value }) => value !== format?.value);
  if (format && conflicting)
    reader.report(invalidConstraint.twoFormats(format.tag.location, String(format.value), String(conflicting.value)));
  const bound = (name: Constraint['name']): string => {
    const type = constraints.find((one) => one.isType && one.name === name && one.value === rules[name]);
    return type ? asType(type) : `@${name} ${rules[name]}`;
  };
  for (const [lower, upper] of RANGES) {
    const gap = Number(rules[upper]) - Number(rules[lower]);
    if (!(gap < 0 || (gap === 0 && (lower + upper).includes('exclusive')))) continue;
    const at = constraints.find(({ name }) => name === lower || name === upper)?.tag.location;
    reader.report(invalidConstraint.contradiction(at, bound(lower), bound(upper)));
  }
  const coerce = constraints.filter(({ name }) => name === 'coerce');
  const inner = shape.kind === 'array' && {
    item: constrain(
      reader,
      shape.item,
      coerce.filter((one) => appliesTo(one, shape.item)),
    ),
  };
  return Object.assign({}, shape, inner, { rules: rules as Constraints });
}

function combine(earlier: Constraint['value'] | undefined, { name, value }: Constraint): Constraint['value'] {
  if (earlier === undefined || earlier === value || name === 'format') return value;
  if (name === 'pattern') return `^(?=[\\s\\S]*?(?:${earlier}))(?=[\\s\\S]*?(?:${value}))`;
  if (name === 'multipleOf') return commonMultiple(Number(earlier), Number(value));
  return (/min/i.test(name) ? Math.max : Math.min)(Number(earlier), Number(value));
}

function commonMultiple(a: number, b: number): number {
  const scale = 1e9;
  let [x, y] = [Math.round(a * scale), Math.round(b * scale)];
  while (y > 0) [x, y] = [y, x % y];
  return Number(((a * b * scale) / x).toPrecision(12));
}
