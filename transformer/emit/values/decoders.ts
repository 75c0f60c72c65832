import { either } from '../../diagnostics/diagnostic.js';
import {
  discriminantOf,
  membersOf,
  type Field,
  type ObjectDefinition,
  type Shape,
  type ShapeOf,
} from '../../model/shape.js';
import { keyOfWanted } from '../../model/types.js';
import type { Scope } from '../code/scope.js';
import { block, call, list, literal, member, key as propertyKey, quote, regex } from '../code/syntax.js';
import { QUANTITIES } from './quantities.js';
import { contentOf } from './recursion.js';
import { rulesText, wordsFor } from './rules.js';

// A decoder checks a value from a request against a shape, and copies what the shape declares.

const PARAMETERS = 'input, value, key';

/** Where a decoder finds its value. Both expressions may be evaluated more than once. */
export interface Slot {
  readonly value: string;
  /** Its name in what holds it. */
  readonly key: string;
  /** Words to name the constants and the functions by that it needs. */
  readonly words: string;
}

/** The parameters of a decoder. */
const ownSlot = (words: string): Slot => ({ value: 'value', key: 'key', words });

/** A whole body or query has no key. */
const applied = (decoderName: string, { value, key }: Slot): string =>
  call(decoderName, 'input', value, key !== 'undefined' && key);

/** An expression that decodes the value in `slot`. */
export function decode(scope: Scope, shape: Shape, slot: Slot): string {
  const { value, key, words } = slot;
  const decoderOfItem = (item: Shape): string => decoder(scope, item, `${words} item`);
  const composite = (name: string, ...rest: (string | undefined)[]): string =>
    call(scope.module.runtime('values/composites', name), 'input', value, key, ...rest);
  const rules = (): string | undefined => shape.rules && rulesText(scope, words, shape.rules);
  if (shape.kind === 'number' && shape.quantity)
    return call(
      scope.module.runtime('config/quantities', QUANTITIES[shape.quantity].decoder),
      'input',
      value,
      key,
      rules(),
    );
  switch (shape.kind) {
    case 'string':
    case 'number':
    case 'integer':
    case 'bigint':
    case 'boolean':
    case 'date':
    case 'unknown':
      return call(`input.${shape.kind}`, value, key, rules());
    case 'never':
    case 'self-encoding':
      return `input.fault(${key}, 'must not be given')`;
    case 'enum': {
      const checked = call('input.oneOf', value, key, literal(shape.values), rules());
      return shape.values.includes(null) ? orNull(shape, value, checked) : checked;
    }
    case 'array': {
      const items = call(
        'input.array',
        value,
        key,
        decoderOfItem(shape.item),
        rules(),
        takesEmptyText(shape.item) && 'true',
      );
      return shape.isSet ? `${scope.module.runtime('values/composites', 'asSet')}(${items})` : items;
    }
    case 'tuple': {
      const { items, required, rest, rules: { minItems = 0, maxItems = Infinity, ...others } = {} } = shape;
      const most = Math.min(maxItems, rest ? Infinity : items.length);
      const bounds = rulesText(scope, words, {
        ...others,
        minItems: Math.max(minItems, required),
        ...(most < Infinity && { maxItems: most }),
      });
      return composite('tuple', `[${items.map(decoderOfItem).join(', ')}]`, rest && decoderOfItem(rest), bounds);
    }
    case 'object': {
      const name = objectDecoder(scope, shape.definition);
      return shape.rules ? composite('counted', name, rules()) : applied(name, slot);
    }
    case 'recursive':
      return applied(decoder(scope, shape, words), slot);
    case 'union':
      return decodeUnion(scope, shape, slot);
    case 'file':
    case 'bytes':
      return call(scope.module.runtime('values/files', 'file'), 'input', value, key, quote(shape.kind));
    case 'converted':
      return composite('converted', scope.adapter(keyOfWanted(shape.converter)), quote(shape.text));
  }
}

/** The name of a function that decodes `shape`. */
export function decoder(scope: Scope, shape: Shape, words: string): string {
  if (shape.kind === 'object' && !shape.rules) return objectDecoder(scope, shape.definition);
  if (shape.kind === 'recursive') {
    const { definition } = shape;
    return scope.functions.named(definition, 'decode', `decode${definition.name}`, PARAMETERS, () => [
      `return ${decode(scope, contentOf(shape), ownSlot(definition.name))};`,
    ]);
  }
  const text = decode(scope, shape, ownSlot(words));
  const [, existing] = /^([\w$]+)\(input, value, key\)$/.exec(text) ?? [];
  return existing ?? scope.functions.shared(nameOfDecoder(scope, shape, words), PARAMETERS, [`return ${text};`]);
}

/** A decoder is shared, so it is named after what it takes where that can be said, and else after its first use. */
function nameOfDecoder(scope: Scope, shape: Shape, words: string): string {
  const { kind, rules } = shape;
  if (rules?.pattern !== undefined || ['enum', 'union', 'tuple', 'object', 'converted'].includes(kind))
    return `decode ${words}`;
  const bare =
    shape.kind === 'array'
      ? `${decoder(scope, shape.item, `${words} item`)}${shape.isSet ? 'Set' : 'List'}`
      : `decode ${(shape.kind === 'number' && shape.quantity) || kind}`;
  return rules ? `${bare} ${wordsFor(rules)}` : bare;
}

/** An expression for whether an optional `value` is there. Empty text counts only where it can be a string. */
export function isGiven(shape: Shape, value: string): string {
  const isNullable = takesNull(shape);
  if (coerces(shape) && !isNullable) return takesEmptyText(shape) ? `${value} != null` : `input.has(${value}, true)`;
  return takesEmptyText(shape) || isNullable ? `${value} !== undefined` : `input.has(${value})`;
}

export const takesNull = (shape: Shape): boolean =>
  membersOf(shape).some((one) => one.kind === 'enum' && one.values.includes(null));

const coerces = (shape: Shape): boolean => membersOf(shape).some(({ rules }) => rules?.coerce);

const takesEmptyText = (shape: Shape): boolean =>
  membersOf(shape).some(
    (one) => one.kind === 'string' || one.kind === 'unknown' || (one.kind === 'enum' && one.values.includes('')),
  );

function orNull(shape: Shape, value: string, otherwise: string): string {
  const isNull = takesEmptyText(shape) ? `${value} === null` : call('input.isNull', value, coerces(shape) && 'true');
  return `${isNull} ? null : ${otherwise}`;
}

function objectDecoder(scope: Scope, definition: ObjectDefinition, hint = definition.hint): string {
  const words = definition.name ?? hint ?? 'Object';
  return scope.functions.named(definition, 'decode', `decode ${words}`, PARAMETERS, () => {
    const { fields, rest } = definition;
    const read = ({ name }: Field): string =>
      name in Object.prototype
        ? `${scope.module.runtime('values/composites', 'own')}(value, ${quote(name)})`
        : member('value', name);
    const decoded = (field: Field): string =>
      decode(scope, field.shape, { value: read(field), key: quote(field.name), words: field.name });
    // Fields keep their declared order, and an absent one gets no key.
    const firstOptional = fields.findIndex(({ optional }) => optional);
    const [leading, later] =
      firstOptional < 0 ? [fields, []] : [fields.slice(0, firstOptional), fields.slice(firstOptional)];
    const assignments = later.map((field) => {
      const assignment = `${member('result', field.name)} = ${decoded(field)};`;
      return field.optional ? `if (${isGiven(field.shape, read(field))}) ${assignment}` : assignment;
    });
    const declared = fields.length > 0 && literal(fields.map(({ name }) => name));
    const members = leading.map((field) => `${propertyKey(field.name)}: ${decoded(field)}`);
    const others =
      rest &&
      call(
        'input.rest',
        'value',
        'result',
        decoder(scope, rest.shape, `${words} entry`),
        declared,
        rest.names && regex(rest.names),
      );
    return [
      'if (!input.enter(value, key)) return undefined;',
      `const result = ${list('{', members, '}')};`,
      ...assignments,
      ...(others ? [`${others};`] : []),
      `return input.leave(${finished(scope, definition)});`,
    ];
  });
}

function finished({ module }: Scope, { isMap, class: type }: ObjectDefinition): string {
  if (isMap) return 'new Map(Object.entries(result))';
  if (!type) return 'result';
  const name = module.value(type.reference);
  return `${module.runtime('values/composites', 'instance')}(input, ${type.isConstructed ? `new ${name}()` : `Object.create(${name}.prototype)`}, result)`;
}

function decodeUnion(scope: Scope, shape: ShapeOf<'union'>, slot: Slot): string {
  const members = shape.members.flatMap((one): Shape[] => {
    if (one.kind !== 'enum') return [one];
    const values = one.values.filter((literalValue) => literalValue !== null);
    return values.length > 0 ? [{ ...one, values }] : [];
  });
  const [only] = members as [Shape];
  const decoded = members.length === 1 ? decode(scope, only, slot) : applied(unionDecoder(scope, members, shape), slot);
  return takesNull(shape) ? orNull(shape, slot.value, decoded) : decoded;
}

/**
 * Where text fits several members, the most telling reading comes first; but a JSON string is a string before a bigint.
 * Lists come last, because in text any one value is a list too.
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

function unionDecoder(scope: Scope, members: readonly Shape[], { name, hint = 'Union' }: ShapeOf<'union'>): string {
  const discriminant = discriminantOf(members);
  if (discriminant) {
    const { name: field, cases } = discriminant;
    const branches = members.flatMap((one, index) => {
      const values = cases[index] ?? [];
      // The first to ask for a decoder names it.
      if (one.kind === 'object') objectDecoder(scope, one.definition, `${values[0]} ${name ?? hint}`);
      return [
        ...values.map((value) => `case ${literal(value)}:`),
        `  return ${decode(scope, one, ownSlot(name ?? hint))};`,
      ];
    });
    const tag = `input.leave(input.oneOf(${member('value', field)}, ${quote(field)}, ${literal(cases.flat())}))`;
    return scope.functions.shared(`decode ${name ?? hint}`, PARAMETERS, [
      'if (!input.enter(value, key)) return undefined;',
      block(`switch (${tag})`, branches),
    ]);
  }
  const rank = ({ kind }: Shape): number => (PRECEDENCE.includes(kind) ? PRECEDENCE.indexOf(kind) : PRECEDENCE.length);
  const ranked = members.toSorted((a, b) => rank(a) - rank(b));
  const decoders = ranked.map((one) => decoder(scope, one, `${name ?? hint} ${one.kind}`)).join(', ');
  const expected = either([...new Set(ranked.flatMap(membersOf).flatMap(describe))]);
  // Unions of the same scalars share one function, wherever they stand.
  const kinds = ranked.map(({ kind }) => kind);
  const words = name ?? (kinds.includes('object') ? hint : [...new Set(kinds)].join(' or '));
  const union = scope.module.runtime('values/unions', 'union');
  return scope.functions.shared(`decode ${words}`, PARAMETERS, [
    `return ${union}(input, value, key, [${decoders}], ${quote(expected)});`,
  ]);
}

function describe(shape: Shape): string | string[] {
  if (shape.kind === 'number' && shape.quantity) return QUANTITIES[shape.quantity].expected;
  switch (shape.kind) {
    case 'enum':
      return shape.values.map((value) => JSON.stringify(value));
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
