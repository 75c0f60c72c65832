import {
  discriminantOf,
  membersOf,
  objectsIn,
  type Field,
  type ObjectDefinition,
  type Shape,
  type ShapeOf,
} from '../../model/shape.js';
import { keyOfWanted } from '../../model/types.js';
import type { EmitScope } from '../code/scope.js';
import { block, call, compactList, list, literal, member, key as propertyKey, quote, regex } from '../code/syntax.js';
import { commasText, literalsText } from './literals.js';
import { byPrecedence, expectation } from './members.js';
import { isGiven, orNull, takesNull } from './presence.js';
import { QUANTITIES } from './quantities.js';
import { contentOf } from './recursion.js';
import { rulesText, wordsFor } from './rules.js';

// A decoder validates a value from a request against a shape, and copies what the shape declares.

const PARAMETERS = 'input, value, key';

/** Looking for up to this many fields that an object lacks is cheap enough without `sparse`. */
const FEW_FIELDS = 12;

/** Where a decoder finds its value. Both expressions may be evaluated more than once. */
export interface DecodedValue {
  readonly value: string;
  /** Its name in its parent. */
  readonly key: string;
  /** Words from which its constants and functions are named. */
  readonly words: string;
}

/** The parameters of a decoder. */
const ownValue = (words: string): DecodedValue => ({ value: 'value', key: 'key', words });

/** A whole body or query has no key. */
const applied = (decoderName: string, { value, key }: DecodedValue): string =>
  call(decoderName, 'input', value, key !== 'undefined' && key);

/** An expression that decodes the value in `target`. */
export function decode(scope: EmitScope, shape: Shape, target: DecodedValue): string {
  const { value, key, words } = target;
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
  if (shape.rules?.uniqueItems) {
    const items = decoder(scope, withRepeats(shape), words);
    return inSet(scope, shape, call(scope.module.runtime('values/repeats', 'unique'), 'input', value, key, items));
  }
  switch (shape.kind) {
    case 'string':
    case 'number':
    case 'integer':
    case 'bigint':
    case 'boolean':
    case 'date':
      return call(`input.${shape.kind}`, value, key, rules());
    case 'unknown':
      return composite('anything');
    case 'never':
    case 'self-encoding':
      return `input.fault(${key}, 'must not be given')`;
    case 'enum': {
      const checked = call('input.oneOf', value, key, literalsText(scope, words, shape.values), rules());
      return shape.values.includes(null) ? orNull(scope, shape, value, checked) : checked;
    }
    case 'array': {
      const items = call(
        'input.array',
        value,
        key,
        decoderOfItem(shape.item),
        rules(),
        commasText(scope, words, shape.item),
      );
      return inSet(scope, shape, items);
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
      return shape.rules ? composite('counted', name, rules()) : applied(name, target);
    }
    case 'recursive':
      return applied(decoder(scope, shape, words), target);
    case 'union':
      return decodeUnion(scope, shape, target);
    case 'file':
    case 'bytes':
      // The container's decoders are those of codecs, whose input is JSON and never an upload.
      if (scope.kind === 'container')
        return call(scope.module.runtime('container/codec', 'fromBase64'), 'input', value, key);
      return call(scope.module.runtime('values/files', 'file'), 'input', value, key, quote(shape.kind));
    case 'converted':
      return composite('converted', scope.adapter(keyOfWanted(shape.converter)), quote(shape.text));
  }
}

/** The same shape without `@uniqueItems`: the list on which that is then validated. */
function withRepeats(shape: Shape): Shape {
  const { rules: { uniqueItems, ...others } = {}, ...bare } = shape;
  return {
    ...bare,
    ...(shape.kind === 'array' && { isSet: false }),
    ...(Object.keys(others).length > 0 && { rules: others }),
  };
}

const inSet = ({ module }: EmitScope, shape: Shape, items: string): string =>
  shape.kind === 'array' && shape.isSet ? `${module.runtime('values/sets', 'asSet')}(input, ${items})` : items;

/** The name of a function that decodes `shape`. */
export function decoder(scope: EmitScope, shape: Shape, words: string): string {
  if (shape.kind === 'object' && !shape.rules) return objectDecoder(scope, shape.definition);
  if (shape.kind === 'recursive') {
    const { definition } = shape;
    return scope.functions.named(definition, 'decode', `decode${definition.name}`, PARAMETERS, () => [
      `return ${decode(scope, contentOf(shape), ownValue(definition.name))};`,
    ]);
  }
  const text = decode(scope, shape, ownValue(words));
  const [, existing] = /^([\w$]+)\(input, value, key\)$/.exec(text) ?? [];
  return existing ?? scope.functions.shared(nameOfDecoder(scope, shape, words), PARAMETERS, [`return ${text};`]);
}

/** A decoder is shared, so it is named after what it accepts if possible, and otherwise after its first use. */
function nameOfDecoder(scope: EmitScope, shape: Shape, words: string): string {
  const { kind, rules } = shape;
  if (rules?.pattern !== undefined || ['enum', 'union', 'tuple', 'object', 'converted'].includes(kind))
    return `decode ${words}`;
  const bare =
    shape.kind === 'array'
      ? `${decoder(scope, shape.item, `${words} item`)}${shape.isSet ? 'Set' : 'List'}`
      : `decode ${(shape.kind === 'number' && shape.quantity) || kind}`;
  return rules ? `${bare} ${wordsFor(rules)}` : bare;
}

function objectDecoder(scope: EmitScope, definition: ObjectDefinition, hint = definition.hint): string {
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
      return field.optional ? `if (${isGiven(scope, field.shape, read(field))}) ${assignment}` : assignment;
    });
    const declared = fields.length > 0 && literal(fields.map(({ name }) => name));
    const members = leading.map((field) => `${propertyKey(field.name)}: ${decoded(field)}`);
    const others =
      rest &&
      call(
        scope.module.runtime('values/composites', 'entries'),
        'input',
        'value',
        'result',
        decoder(scope, rest.shape, `${words} entry`),
        declared,
        rest.names && regex(rest.names),
      );
    return [
      'if (!input.enter(value, key)) return undefined;',
      ...(later.length > FEW_FIELDS
        ? [`value = ${scope.module.runtime('values/composites', 'sparse')}(input, value, ${later.length});`]
        : []),
      `const result = ${list('{', members, '}')};`,
      ...assignments,
      ...(others ? [`${others};`] : []),
      `return input.leave(${finished(scope, definition)});`,
    ];
  });
}

function finished({ module }: EmitScope, { isMap, class: type }: ObjectDefinition): string {
  if (isMap) return 'new Map(Object.entries(result))';
  if (!type) return 'result';
  const name = module.value(type.reference);
  return `${module.runtime('values/composites', 'instance')}(input, ${type.isConstructed ? `new ${name}()` : `Object.create(${name}.prototype)`}, result)`;
}

function decodeUnion(scope: EmitScope, shape: ShapeOf<'union'>, target: DecodedValue): string {
  const members = membersOf(shape).flatMap((one): Shape[] => {
    if (one.kind !== 'enum') return [one];
    const values = one.values.filter((literalValue) => literalValue !== null);
    return values.length > 0 ? [{ ...one, values }] : [];
  });
  const [only] = members as [Shape];
  const decoded =
    members.length === 1 ? decode(scope, only, target) : applied(unionDecoder(scope, members, shape), target);
  return takesNull(shape) ? orNull(scope, shape, target.value, decoded) : decoded;
}

function unionDecoder(scope: EmitScope, members: readonly Shape[], shape: ShapeOf<'union'>): string {
  const { name, hint = 'Union' } = shape;
  const discriminant = discriminantOf(members);
  if (discriminant) {
    const { name: field, cases } = discriminant;
    const branches = members.flatMap((one, index) => {
      const values = cases[index] ?? [];
      // A shared decoder is named after its first use.
      if (one.kind === 'object') objectDecoder(scope, one.definition, `${values[0]} ${name ?? hint}`);
      return [
        ...values.map((value) => `case ${literal(value)}:`),
        `  return ${decode(scope, one, ownValue(name ?? hint))};`,
      ];
    });
    const tag = `input.leave(input.oneOf(${member('value', field)}, ${quote(field)}, ${literalsText(scope, field, cases.flat())}))`;
    return scope.functions.shared(`decode ${name ?? hint}`, PARAMETERS, [
      'if (!input.enter(value, key)) return undefined;',
      block(`switch (${tag})`, branches),
    ]);
  }
  const ranked = byPrecedence(members);
  // Unions of the same scalars share one function, wherever they are used.
  const kinds = ranked.map(({ kind }) => kind);
  const words = name ?? (kinds.includes('object') ? hint : [...new Set(kinds)].join(' or '));
  const decodersOf = (some: readonly Shape[]): string[] =>
    some.map((one) => decoder(scope, one, `${name ?? hint} ${one.kind}`));
  const objects = ranked.filter(({ kind }) => kind === 'object');
  const lists = ranked.filter(({ kind }) => kind === 'array' || kind === 'tuple');
  const isTagged = objects.length > 1 && discriminantOf(objects) !== undefined;
  const fields = objects.flatMap(objectsIn).flatMap((definition) => definition.fields).length;
  const groups = {
    scalars: decodersOf(ranked.filter((one) => !objects.includes(one) && !lists.includes(one))),
    // Objects that have a discriminant need not be tried in turn, whatever else the union has.
    objects: isTagged
      ? [unionDecoder(scope, objects, { ...shape, name: `${name ?? hint} object` })]
      : decodersOf(objects),
    lists: decodersOf(lists),
  };
  const text = compactList(
    '{',
    [
      ...Object.entries(groups).map(([group, decoders]) => `${group}: [${decoders.join(', ')}]`),
      ...(lists.some(({ rules }) => rules?.coerce) ? ['coerce: true'] : []),
      ...(objects.length > 1 && !isTagged && fields > FEW_FIELDS ? [`fields: ${fields}`] : []),
      `expected: ${quote(expectation(ranked))}`,
    ],
    '}',
  );
  const union = scope.module.runtime('values/unions', 'union');
  return scope.functions.shared(`decode ${words}`, PARAMETERS, [
    `return ${union}(input, value, key, ${scope.constant(`members of ${words}`, text)});`,
  ]);
}
