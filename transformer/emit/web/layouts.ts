import { groupBy } from '../../model/group-by.js';
import type { Checked } from '../../model/handler.js';
import {
  childrenOf,
  membersOf,
  objectsIn,
  shapesWithin,
  type ObjectDefinition,
  type Shape,
} from '../../model/shape.js';
import type { Scope } from '../code/scope.js';
import { compactList, key, quote } from '../code/syntax.js';

// A layout tells the reader of a form or a query which names a type declares. One layout stands for all the shapes that a
// place can have, so the reader never has to try the members of a union.

const VALUE = quote('value');
const ANY = quote('any');
const SCALAR: Shape = { kind: 'number' };

/** An expression for the layout of a parameter. */
export function layoutOf(scope: Scope, { name, shape, schema }: Checked): string {
  if (!schema) return layout(scope, [shape], name);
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

function layout(scope: Scope, shapes: readonly Shape[], words: string): string {
  // In text one value is a list too, so what an item can be, its list can be as well.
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
  // Fields are counted as they were sent, so there each leaves its name.
  const isCounted = alternatives.some(({ rules }) => (rules?.minProperties ?? rules?.maxProperties) !== undefined);
  const unknowns = alternatives.filter(({ kind }) => kind === 'unknown');
  const restsOf = (some: readonly ObjectDefinition[]): Shape[] => [
    ...some.flatMap(({ rest }) => rest?.shape ?? []),
    ...unknowns,
  ];
  const rests = [...restsOf(definitions), ...(isCounted ? [SCALAR] : [])];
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
      return `${key(name)}: ${layout(scope, below, name)}`;
    });
    const members = [
      fields.length > 0 && `fields: ${compactList('{', fields, '}')}`,
      hasList && `items: ${layout(scope, [...items, ...rests], `${own} item`)}`,
      rests.length > 0 && `rest: ${layout(scope, rests, `${own} entry`)}`,
    ].filter((member) => member !== false);
    return [`return ${compactList('{', [...members, ...flags], '}')};`];
  };

  // Lists of scalars are all alike, and most types have some.
  if (definitions.length === 0 && !items.flatMap(membersOf).some(isList)) {
    const kind = isUnknown ? 'unknown' : alternatives.some(takesText) ? 'text' : flags.length > 0 ? 'file' : 'value';
    return scope.functions.shared(`layout of ${kind} list`, '', body());
  }
  const parts = [...definitions, ...alternatives.filter(isList)].map((part) => numberOf(scope, part));
  const identity = [...parts.sort((a, b) => a - b), ...flags, isUnknown, isCounted].join();
  return scope.functions.named(identity, 'layout', `layout of ${own}${hasList ? ' list' : ''}`, '', body);
}

const isList = ({ kind }: Shape): boolean => kind === 'array' || kind === 'tuple';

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

const numbers = new WeakMap<Scope, Map<object, number>>();

/** Tells objects and lists apart in the identity of a layout. */
function numberOf(scope: Scope, part: object): number {
  const known = numbers.get(scope) ?? new Map<object, number>();
  if (!known.has(part)) numbers.set(scope, known.set(part, known.size));
  return known.get(part) as number;
}
