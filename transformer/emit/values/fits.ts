import { isDay, type Field, type ObjectDefinition, type Shape, type ShapeOf } from '../../model/shape.js';
import type { EmitScope } from '../code/scope.js';
import { literal, member } from '../code/syntax.js';
import { isRecursive, memoizedBody } from './recursion.js';

// The tests by which an encoder tells the members of a union apart. They look at types only, never at constraints.

/** An expression for whether `value` is the kind of JavaScript value that `shape` has; without one, a plain object. */
export function isOfKind({ module }: EmitScope, shape: Shape | undefined, value: string): string {
  switch (shape?.kind) {
    case 'string':
    case 'number':
    case 'bigint':
    case 'boolean':
      return `typeof ${value} === '${shape.kind}'`;
    case 'integer':
      return `typeof ${value} === 'number'`;
    case 'enum':
      return shape.values.length === 1
        ? `${value} === ${literal(shape.values[0])}`
        : `${literal(shape.values)}.includes(${value})`;
    case 'date':
      return `${value} instanceof Date`;
    case 'bytes':
      return `${value} instanceof Uint8Array`;
    case 'array':
    case 'tuple':
      return shape.kind === 'array' && shape.isSet ? `${value} instanceof Set` : `Array.isArray(${value})`;
    case 'self-encoding':
      return `typeof ${value}?.toJSON === 'function'`;
    case 'never':
      return `${value} === undefined`;
    case 'unknown':
      return 'true';
    default:
      return shape?.kind === 'object' && shape.definition.isMap
        ? `${value} instanceof Map`
        : `${module.runtime('values/encoding', 'isObject')}(${value})`;
  }
}

/**
 * An expression for whether `value` matches `shape`. A field that all of `siblings` have alike cannot distinguish them,
 * and is not tested.
 */
export function fitsText(scope: EmitScope, shape: Shape, value: string, siblings: readonly Shape[] = []): string {
  const isKind = (): string => isOfKind(scope, shape, value);
  // A shape does not say whether an item may be `undefined`.
  const each = (items: string, item: Shape): string =>
    `${items}.every((item) => item === undefined || ${fitsText(scope, item, 'item')})`;
  switch (shape.kind) {
    case 'array':
      return `${isKind()} && ${each(shape.isSet ? `[...${value}]` : value, shape.item)}`;
    case 'tuple': {
      const { items, required, rest } = shape;
      const places = items.map((item, place) =>
        orAbsent(fitsText(scope, item, `${value}[${place}]`), `${value}[${place}]`, true),
      );
      return [
        isKind(),
        ...(required > 0 ? [`${value}.length >= ${required}`] : []),
        ...places,
        rest ? each(`${value}.slice(${items.length})`, rest) : `${value}.length <= ${items.length}`,
      ].join(' && ');
    }
    case 'union':
      return `(${shape.members.map((one) => fitsText(scope, one, value)).join(' || ')})`;
    case 'self-encoding':
      // Having a toJSON is not enough: an ORM's row has one too, and must not be mistaken for this member.
      return `${isKind()} && ${fitsText(scope, shape.json, `${value}.toJSON()`)}`;
    case 'recursive': {
      const { definition } = shape;
      return `${test(scope, shape, 'fits', () => fitsText(scope, definition.shape, 'value'))}(${value})`;
    }
    case 'object': {
      const { definition } = shape;
      const shared = sharedFields(siblings);
      const distinguishing = definition.fields.filter(({ name }) => !shared.has(name));
      const role = `fits ${JSON.stringify(distinguishing.map(({ name }) => name))}`;
      const name = test(scope, shape, role, () => {
        const { rest, isMap, fields } = definition;
        const tests = distinguishing.map((field) =>
          orAbsent(
            fitsText(scope, field.shape, member('value', field.name)),
            member('value', field.name),
            field.optional,
          ),
        );
        const values =
          rest && fields.length === 0 ? [each(isMap ? '[...value.values()]' : 'Object.values(value)', rest.shape)] : [];
        return [isOfKind(scope, shape, 'value'), ...tests, ...values].join(' && ');
      });
      return `${name}(${value})`;
    }
    default:
      return isKind();
  }
}

/** The name of a function that returns `expression` for a `value`. */
function test(
  scope: EmitScope,
  shape: ShapeOf<'object' | 'recursive'>,
  role: string,
  expression: () => string,
): string {
  const { definition } = shape;
  const hint = 'hint' in definition ? definition.hint : undefined;
  const name: string = scope.functions.named(
    definition,
    role,
    `is ${definition.name ?? hint ?? 'Member'}`,
    'value',
    () => {
      const statements = [`return ${expression()};`];
      return isRecursive(shape) ? memoizedBody(scope, name, statements) : statements;
    },
  );
  return name;
}

const orAbsent = (test: string, value: string, isOptional: boolean): string =>
  isOptional ? `(${value} === undefined || ${test})` : test;

const sharedFieldsOf = new WeakMap<readonly Shape[], ReadonlySet<string>>();

/** The names of the fields that two or more objects all have alike. Cached, as it is needed for each member. */
function sharedFields(siblings: readonly Shape[]): ReadonlySet<string> {
  if (!sharedFieldsOf.has(siblings)) {
    const [first, ...others] = new Set(
      siblings.flatMap((sibling) => (sibling.kind === 'object' ? [sibling.definition] : [])),
    );
    const fields = others.length > 0 ? (first?.fields ?? []) : [];
    const alike = fields.filter((field) => others.every((other) => hasAlike(other, field)));
    sharedFieldsOf.set(siblings, new Set(alike.map(({ name }) => name)));
  }
  return sharedFieldsOf.get(siblings) as ReadonlySet<string>;
}

const hasAlike = ({ fields }: ObjectDefinition, field: Field): boolean =>
  fields.some(
    ({ name, optional, shape }) => name === field.name && optional === field.optional && isAlike(shape, field.shape),
  );

/** Whether two shapes are certainly tested and encoded in the same way. */
export function isAlike(a: Shape, b: Shape): boolean {
  if (a.kind === 'array' && b.kind === 'array') return a.isSet === b.isSet && isAlike(a.item, b.item);
  if (a.kind === 'union' && b.kind === 'union') {
    return (
      a.members.length === b.members.length && a.members.every((one) => b.members.some((other) => isAlike(one, other)))
    );
  }
  if (a.kind === 'enum' && b.kind === 'enum') return literal(a.values) === literal(b.values);
  if ('definition' in a && 'definition' in b) return a.definition === b.definition;
  return a.kind === 'tuple' || a.kind === 'self-encoding' ? a === b : a.kind === b.kind && isDay(a) === isDay(b);
}
