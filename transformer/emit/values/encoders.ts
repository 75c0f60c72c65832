import { groupBy } from '../../model/group-by.js';
import {
  discriminantOf,
  isDay,
  isNull,
  membersOf,
  type ObjectDefinition,
  type Shape,
  type ShapeOf,
} from '../../model/shape.js';
import type { EmitScope } from '../code/scope.js';
import { block, call, indent, key, list, literal, member, quote, regex } from '../code/syntax.js';
import { fitsText, isAlike, isOfKind } from './fits.js';
import { contentOf, isRecursive, memoizedBody } from './recursion.js';

// An encoder reduces a result to what its shape declares, for `JSON.stringify`. Any value may turn out to be a scalar,
// which is sent unchanged: null without strictNullChecks, or the id of a relation. An object where a scalar is declared
// is an error.

/** The functions that are not in `values/encoding`, so that an application loads only those that it uses. */
const MODULES: Readonly<Record<string, string>> = {
  scalar: 'values/scalar',
  isScalar: 'values/scalar',
  isSentAsScalar: 'values/scalar',
  jsonOf: 'values/scalar',
  sendable: 'values/scalar',
  merge: 'values/merge',
};

const step = ({ module }: EmitScope, name: string): string => module.runtime(MODULES[name] ?? 'values/encoding', name);

const isPrimitive = ({ kind }: Shape): boolean => ['string', 'number', 'integer', 'boolean', 'enum'].includes(kind);

/** Whether `JSON.stringify` writes each value of `shape` as a scalar, with no help. */
function isScalar(shape: Shape): boolean {
  if (shape.kind === 'union') return shape.members.every(isScalar);
  if (shape.kind === 'self-encoding') return isScalar(shape.json);
  return isPrimitive(shape) || (shape.kind === 'date' && !isDay(shape));
}

const isScalarList = (shape: Shape): boolean => shape.kind === 'array' && isScalar(shape.item);

/** The runtime's own encoder of a shape, if it has one. Each takes the name of the field too, for its error. */
function stepFor(shape: Shape): string | undefined {
  if (isScalar(shape)) return 'scalar';
  if (isScalarList(shape)) return 'scalars';
  if (shape.kind === 'bigint') return 'digits';
  if (shape.kind === 'bytes') return 'base64';
  if (shape.kind !== 'union') return undefined;
  const members = shape.members.filter((one) => !isNull(one));
  if (members.length === 1) return stepFor(members[0] as Shape);
  return members.every(isScalarList) ? 'scalars' : undefined;
}

/** An expression for `value` as it is sent, which is `value` itself if its shape allows anything. */
function encode(scope: EmitScope, shape: Shape, value: string, field?: string): string {
  const own = stepFor(shape);
  if (own) return call(step(scope, own), value, field && quote(field));
  switch (shape.kind) {
    case 'date':
      return `${step(scope, 'day')}(${value})`;
    case 'array': {
      const item = encoder(scope, shape.item) ?? (shape.isSet && step(scope, 'asIs'));
      return item ? `${step(scope, 'each')}(${value}, ${item})` : value;
    }
    case 'tuple': {
      const items = shape.items.map((item) => encoder(scope, item) ?? step(scope, 'asIs'));
      const rest = shape.rest && (encoder(scope, shape.rest) ?? step(scope, 'asIs'));
      return call(step(scope, 'places'), value, `[${items.join(', ')}]`, rest);
    }
    case 'self-encoding': {
      // The value may be plain data already, as the parts of the result of an ORM's `toObject` are.
      const json = encoder(scope, shape.json);
      return json ? `${json}(${step(scope, 'jsonOf')}(${value}))` : value;
    }
    case 'object':
    case 'recursive':
    case 'union': {
      const name = encoder(scope, shape);
      return name ? `${name}(${value})` : value;
    }
    default:
      return value;
  }
}

/** The name of a function that encodes `shape`; `undefined` if values are sent unchanged. */
export function encoder(scope: EmitScope, shape: Shape): string | undefined {
  const { functions } = scope;
  const own = isDay(shape) ? 'day' : stepFor(shape);
  if (own) return step(scope, own);
  if (shape.kind === 'union') return unionEncoder(scope, shape);
  if (shape.kind === 'object') {
    const { definition } = shape;
    return functions.named(
      definition,
      'encode',
      `encode ${definition.name ?? definition.hint ?? 'Object'}`,
      'value',
      () => [
        `if (${scalarTest(scope, definition)}) return ${step(scope, 'sendable')}(value);`,
        `return ${objectText(scope, definition)};`,
      ],
    );
  }
  if (shape.kind === 'recursive') {
    const { definition } = shape;
    return functions.named(definition, 'encode', `encode${definition.name}`, 'value', () => [
      `return ${encode(scope, contentOf(shape), 'value')};`,
    ]);
  }
  const text = encode(scope, shape, 'value');
  if (text === 'value') return undefined;
  const item = shape.kind === 'array' && encoder(scope, shape.item);
  const preferredName = item ? `${item}${shape.isSet ? 'Set' : 'List'}` : `encode ${shape.kind}`;
  return functions.shared(preferredName, 'value', [`return ${text};`]);
}

/**
 * Tests whether a scalar, such as an id, is in the place of an object. An id can be an object with a `toJSON`. A row's
 * `toJSON` is slow, so it is called only if the value lacks a required field. `id` and `_id` do not count, as an id may
 * have those.
 */
function scalarTest(scope: EmitScope, { fields }: ObjectDefinition): string {
  const required = fields.find(({ name, optional }) => !optional && !/^_?id$/.test(name));
  const test = `${step(scope, 'isScalar')}(value)`;
  return required
    ? `${test} || (!(${quote(required.name)} in value) && ${step(scope, 'isSentAsScalar')}(value))`
    : test;
}

function objectText(scope: EmitScope, { fields, rest }: ObjectDefinition): string {
  const sent = fields.filter(({ shape }) => shape.kind !== 'never');
  const members = sent.map(({ name, shape }) => `${key(name)}: ${encode(scope, shape, member('value', name), name)}`);
  if (!rest || rest.shape.kind === 'never') return list('{', members, '}');
  const declared = fields.length > 0 && literal(fields.map(({ name }) => name));
  const others = call(
    step(scope, 'record'),
    'value',
    encoder(scope, rest.shape) ?? step(scope, 'asIs'),
    declared,
    rest.names && regex(rest.names),
  );
  return sent.length === 0 ? others : list('{', [...members, `...${others}`], '}');
}

function unionEncoder(scope: EmitScope, union: ShapeOf<'union'>): string | undefined {
  const members = union.members.filter((one) => !isNull(one));
  if (members.length === 1) return encoder(scope, members[0] as Shape);

  const preferredName = `encode ${union.name ?? union.hint ?? 'Union'}`;
  const name: string = scope.functions.named(firstAlike(scope, union), 'encode', preferredName, 'value', () => {
    const all = members.flatMap(membersOf);
    const kinds = groupBy(all, (one) => (isPrimitive(one) ? [] : [isOfKind(scope, one, 'value')]));
    const statements = [
      ...branchesOf(scope, kinds),
      `return ${step(scope, 'unclaimed')}(value, ${quote(union.text)});`,
    ];
    const overlaps = [...kinds.values()].some((group) => group.length > 1 && !discriminantOf(group));
    return overlaps && isRecursive(union) ? memoizedBody(scope, name, statements) : statements;
  });
  return name;
}

const unionsOf = new WeakMap<EmitScope, Map<unknown, Shape[]>>();

/** Each use of a union has its own shape object, but they should share one function. */
function firstAlike(scope: EmitScope, union: ShapeOf<'union'>): Shape {
  const unions = unionsOf.get(scope) ?? new Map<unknown, Shape[]>();
  const clue = union.members.find((one) => one.kind === 'object')?.definition ?? union.text;
  const candidates = unions.get(clue) ?? [];
  const first = candidates.find((other) => isAlike(other, union));
  if (!first) unionsOf.set(scope, unions.set(clue, [...candidates, union]));
  return first ?? union;
}

const hasOptionalToJson = (shape: Shape | undefined): boolean => shape?.kind === 'self-encoding' && !!shape.isOptional;

/** `kinds` groups the members by the test for their kind of JavaScript value. */
function branchesOf(scope: EmitScope, kinds: ReadonlyMap<string, readonly Shape[]>): string[] {
  const isPlain = isOfKind(scope, undefined, 'value');
  // Dates, sets and the like are objects too, so plain objects are tried last.
  const branches = [...kinds]
    .filter(([, [first, other]]) => other || !hasOptionalToJson(first))
    .sort(([a], [b]) => Number(a === isPlain) - Number(b === isPlain))
    .map(([kindTest, group]) => {
      const [first] = group as [Shape];
      const test = group.length === 1 && first.kind === 'self-encoding' ? fitsText(scope, first, 'value') : kindTest;
      const statements =
        group.length === 1 || group.every(isScalarList)
          ? [`return ${encode(scope, first, 'value')};`]
          : groupStatements(scope, group);
      return statements.length === 1 && !statements[0]?.includes('\n')
        ? `if (${test}) ${statements[0]}`
        : block(`if (${test})`, statements);
    });
  // An optional `toJSON` may hide fields that the type's plain member would send, so it is used whatever it returns.
  const optional = [...kinds.values()].flat().find(hasOptionalToJson);
  if (!optional) return branches;
  const last = `if (${isOfKind(scope, optional, 'value')}) return ${encode(scope, optional, 'value')};`;
  return branches.toSpliced(kinds.has(isPlain) ? -1 : branches.length, 0, last);
}

/** Encodes a value for several members of one kind. If it matches none, the statements end without returning. */
function groupStatements(scope: EmitScope, members: readonly Shape[]): string[] {
  const discriminant = discriminantOf(members);
  if (discriminant) {
    // An inline member has no name for a function, so its code is inlined too.
    const encoded = (one: Shape): string =>
      one.kind === 'object' && !one.definition.name ? objectText(scope, one.definition) : encode(scope, one, 'value');
    const branches = members.flatMap((one, index) => [
      ...(discriminant.cases[index] ?? []).map((value) => `case ${literal(value)}:`),
      ...indent([`return ${encoded(one)};`]),
    ]);
    return [block(`switch (${member('value', discriminant.name)})`, branches)];
  }

  // The value keeps the fields of every member that it matches. A field that they encode alike is encoded once.
  const fitting = (places: readonly number[]): string => places.map((place) => `fits[${place}]`).join(' || ');
  const merged = (encodings: Map<string, number[]>): string =>
    [...encodings]
      .map(([text, places]) => (places.length === members.length ? text : `${fitting(places)} ? ${text} : undefined`))
      .reduce((a, b) => `${step(scope, 'merge')}(${a}, ${b})`);
  const places = [...members.keys()];
  const definitions = members.flatMap((one) => (one.kind === 'object' && !one.definition.rest ? [one.definition] : []));
  const fieldText = (name: string): string => {
    const encodedAt = (place: number): string[] => {
      const field = definitions[place]?.fields.find((one) => one.name === name && one.shape.kind !== 'never');
      return field ? [encode(scope, field.shape, member('value', name), name)] : [];
    };
    return `${key(name)}: ${merged(groupBy(places, encodedAt))}`;
  };
  const names = new Set(
    definitions.flatMap(({ fields }) => fields.filter(({ shape }) => shape.kind !== 'never').map(({ name }) => name)),
  );
  const result =
    definitions.length === members.length
      ? list('{', [...names].map(fieldText), '}')
      : merged(groupBy(places, (place) => [encode(scope, members[place] as Shape, 'value')]));
  return [
    `const fits = ${list(
      '[',
      members.map((one) => fitsText(scope, one, 'value', members)),
      ']',
    )};`,
    block('if (fits.includes(true))', [`return ${result};`]),
  ];
}
