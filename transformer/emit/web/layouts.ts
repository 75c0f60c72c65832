import { groupBy } from '../../model/group-by.js';
import type { ValidatedParameter } from '../../model/handler.js';
import {
  childrenOf,
  membersOf,
  objectsIn,
  shapesWithin,
  type ObjectDefinition,
  type Shape,
} from '../../model/shape.js';
import type { EmitScope } from '../code/scope.js';
import { compactList, key, literal, quote } from '../code/syntax.js';
import { isRecursive } from '../values/recursion.js';

// A layout tells the parser of a form or a query which names a type declares. One layout covers all the shapes that a
// position can have, so the parser never has to try the members of a union.

const VALUE = quote('value');
const ANY = quote('any');
const SCALAR: Shape = { kind: 'number' };

/** An expression for the layout of a parameter. */
export function layoutOf(scope: EmitScope, { name, shape, schema }: ValidatedParameter): string {
  if (!schema) return layout(scope, [shape], name, 'layout');
  // The shape describes a schema's output. Its input may have any other names.
  const definitions = objectsIn(shape);
  const whole = definitions.flatMap(({ fields }) => fields).filter((field) => /[.[\]]/.test(field.name));
  const flat = isFlat(definitions);
  if (whole.length === 0 && !flat) return ANY;
  const fields = [...new Set(whole.map((field) => `${key(field.name)}: ${ANY}`))];
  const members = flat
    ? [`rest: ${ANY}`, 'isFlat: true']
    : [`fields: ${compactList('{', fields, '}')}`, `rest: ${ANY}`];
  return scope.functions.shared(`layout of ${name}`, '', [`return ${compactList('{', members, '}')};`]);
}

/** An expression for the layout of a schema's output, if a client can repeat any part of it. */
export function outputLayoutOf(scope: EmitScope, { name, shape }: ValidatedParameter): string | false {
  const repeats = (one: Shape): boolean => isList(one) || objectsIn(one).some(({ rest }) => rest) || isRecursive(one);
  return [...shapesWithin(shape)].some(repeats) && layout(scope, [shape], name, 'output');
}

function layout(scope: EmitScope, shapes: readonly Shape[], words: string, role: 'layout' | 'output'): string {
  // In text, a single value also counts as a list, so a list accepts whatever its items do.
  const all = new Set(shapes.flatMap(membersOf));
  for (const one of all) if (isList(one)) for (const item of childrenOf(one).flatMap(membersOf)) all.add(item);
  const alternatives = [...all];
  const items = alternatives.filter(isList).flatMap(childrenOf);
  const definitions = [...new Set(alternatives.flatMap(objectsIn))];
  const isUnknown = alternatives.some(({ kind }) => kind === 'unknown');
  const hasList = alternatives.some(isList);
  if (!hasList && definitions.length === 0) return isUnknown ? ANY : VALUE;

  const flags = [
    isFlat(definitions) && 'isFlat: true',
    alternatives.some(takesText) && 'takesText: true',
    alternatives.some(({ kind }) => kind === 'file' || kind === 'bytes' || kind === 'unknown') && 'takesFile: true',
  ].filter((flag) => flag !== false);
  // `minProperties` and `maxProperties` count the fields as sent, so undeclared names must be kept.
  const keepsNames = alternatives.some(isCounted);
  const unknowns = alternatives.filter(({ kind }) => kind === 'unknown');
  const restsOf = (some: readonly ObjectDefinition[]): Shape[] => [
    ...some.flatMap(({ rest }) => rest?.shape ?? []),
    ...unknowns,
  ];
  const rests = [...restsOf(definitions), ...(keepsNames ? [SCALAR] : [])];
  const own = definitions[0]?.name ?? definitions[0]?.hint ?? words;

  const body = (): string[] => {
    const open = definitions.filter(({ rest }) => rest);
    const named = groupBy(
      definitions.flatMap((definition) => definition.fields),
      ({ name }) => [name],
    );
    const fields = [...named].map(([name, uses]) => {
      const others = restsOf(open.filter((definition) => !definition.fields.some((field) => field.name === name)));
      const below = [...uses.map((field) => field.shape), ...others, ...(/^\d+$/.test(name) ? items : [])];
      return `${key(name)}: ${layout(scope, below, name, role)}`;
    });
    const required = [...named].flatMap(([name, uses]) =>
      role === 'output' && uses.filter(({ optional }) => !optional).length === definitions.length ? name : [],
    );
    const members = [
      fields.length > 0 && `fields: ${compactList('{', fields, '}')}`,
      required.length > 0 && `required: ${literal(required)}`,
      hasList && `items: ${layout(scope, [...items, ...rests], `${own} item`, role)}`,
      rests.length > 0 && `rest: ${layout(scope, rests, `${own} entry`, role)}`,
    ].filter((member) => member !== false);
    return [`return ${compactList('{', [...members, ...flags], '}')};`];
  };

  // Lists of scalars share their layouts, since most types have some.
  if (definitions.length === 0 && !items.flatMap(membersOf).some(isList)) {
    const kind = isUnknown ? 'unknown' : alternatives.some(takesText) ? 'text' : flags.length > 0 ? 'file' : 'value';
    return scope.functions.shared(`layout of ${kind} list`, '', body());
  }
  const parts = alternatives.filter((one) => isList(one) || one.kind === 'object').map((one) => identityOf(scope, one));
  const identity = [...new Set(parts.sort()), ...flags, isUnknown].join();
  return scope.functions.named(identity, role, `${role} of ${own}${hasList ? ' list' : ''}`, '', body);
}

const isList = ({ kind }: Shape): boolean => kind === 'array' || kind === 'tuple';

const isCounted = ({ rules }: Shape): boolean => (rules?.minProperties ?? rules?.maxProperties) !== undefined;

/** Whether text that looks like JSON can be a value of this shape. */
const takesText = (shape: Shape): boolean =>
  shape.kind === 'enum'
    ? shape.values.some((value) => /^\s*[[{]/.test(String(value)))
    : ['string', 'unknown', 'converted'].includes(shape.kind);

function isFlat(definitions: readonly ObjectDefinition[]): boolean {
  const rests = definitions.flatMap(({ rest }) => rest ?? []);
  const nests = (part: { readonly shape: Shape }): boolean =>
    [...shapesWithin(part.shape)].some(({ kind }) => kind === 'object' || kind === 'unknown');
  return rests.length > 0 && ![...rests, ...definitions.flatMap(({ fields }) => fields)].some(nests);
}

const numbers = new WeakMap<EmitScope, Map<object, number>>();

/** A key that is equal for shapes that certainly have the same layout. Each use of a type has its own shape object. */
function identityOf(scope: EmitScope, shape: Shape): string {
  if (!('definition' in shape)) {
    const children = childrenOf(shape).map((child) => identityOf(scope, child));
    return `${takesText(shape) && shape.kind === 'enum' ? 'string' : shape.kind}(${children.join()})`;
  }
  const known = numbers.get(scope) ?? new Map<object, number>();
  if (!known.has(shape.definition)) numbers.set(scope, known.set(shape.definition, known.size));
  return `${known.get(shape.definition)}${isCounted(shape) ? ' counted' : ''}`;
}
