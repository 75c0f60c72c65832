import { LOCAL_PATTERNS } from '../../../runtime/values/formats.js';
import {
  discriminantOf,
  isDay,
  type Literal,
  type ApiDoc,
  type ObjectDefinition,
  type Shape,
  type ShapeOf,
} from '../../model/shape.js';
import type { Constant } from '../../model/source.js';
import { NamedSchema, assignNames, type Direction } from './components.js';
import type { Schema } from '../../../runtime/values/openapi.js';

/** Anonymous types can be shared or form long chains, so one schema inlines only this many of them. */
const MAX_INLINED = 64;

const BIG_INTEGER = String.raw`^-?\d{1,1000}$`;

export const BINARY: Schema = { type: 'string', format: 'binary' };

/** The position at which a schema is being written. */
interface SchemaPosition {
  readonly direction: Direction;
  readonly enclosing: NamedSchema | undefined;
  /** The anonymous objects that enclose it. */
  readonly within: Set<ObjectDefinition>;
  inlineBudget: number;
}

const positionIn = (direction: Direction, holder?: NamedSchema): SchemaPosition => ({
  direction,
  enclosing: holder,
  within: new Set(),
  inlineBudget: MAX_INLINED,
});

/** Writes shapes as JSON Schema: for input, what a decoder accepts, and for a result, what an encoder sends. */
export class Schemas {
  readonly #components = { input: new Map<object, NamedSchema>(), result: new Map<object, NamedSchema>() };
  /** Components are filled in one after the other, so that a long chain of types needs no deep stack. */
  readonly #pending: (() => void)[] = [];

  of(shape: Shape, direction: Direction): Schema {
    return this.#write(shape, positionIn(direction));
  }

  /** The named schemas. Only after this can schemas be compared or written out. */
  finish(): Record<string, Schema> {
    for (const fill of this.#pending) fill();
    return assignNames([...this.#components.result.values(), ...this.#components.input.values()]);
  }

  #write(shape: Shape, position: SchemaPosition): Schema {
    const { coerce, ...rules } = shape.rules ?? {};
    const isInput = position.direction === 'input';
    switch (shape.kind) {
      case 'string':
        return withLocalPattern({ type: 'string', ...rules });
      case 'number':
      case 'boolean':
        return { type: shape.kind, ...rules };
      case 'integer':
        return safeInteger(rules);
      case 'bigint': {
        const text = { type: 'string', pattern: BIG_INTEGER };
        return isInput ? { anyOf: [text, safeInteger(rules)] } : text;
      }
      case 'date': {
        const sent = isDay(shape) ? 'date' : 'date-time';
        const formats = isInput ? (rules.format ? [rules.format] : ['date-time', 'date']) : [sent];
        return anyOf(formats.map((format) => ({ type: 'string', ...(isInput && rules), format })));
      }
      case 'unknown':
        return {};
      case 'never':
        return { not: {} };
      case 'enum':
        return enumOf(shape.values);
      case 'array':
        return { type: 'array', items: this.#write(shape.item, position), ...rules };
      case 'tuple':
        return this.#tuple(shape, rules, position);
      case 'object':
        return { ...this.#objectUse(shape.definition, position), ...rules };
      case 'union': {
        const object = shape.members.find((member) => member.kind === 'object');
        if (shape.name === undefined || !object) return this.#union(shape.members, position);
        return this.#pointer(shape, shape.name, object.definition.origin, position, (own) =>
          this.#union(shape.members, own),
        );
      }
      case 'recursive': {
        const { definition } = shape;
        const inner = definition.shape;
        return this.#pointer(definition, definition.name, undefined, position, (own) =>
          inner.kind === 'union' ? this.#union(inner.members, own) : this.#write(inner, own),
        );
      }
      case 'file':
      case 'bytes':
        return isInput ? BINARY : { type: 'string', contentEncoding: 'base64' };
      case 'converted':
        return { type: 'string' };
      case 'self-encoding':
        return this.#write(shape.json, position);
    }
  }

  #pointer(
    key: object,
    name: string,
    origin = '',
    position: SchemaPosition,
    write: (own: SchemaPosition) => Schema,
  ): Schema {
    const { direction, enclosing } = position;
    const known = this.#components[direction];
    const component = known.get(key) ?? new NamedSchema(name, origin, direction);
    if (!known.has(key)) {
      known.set(key, component);
      this.#pending.push(() => (component.schema = write(positionIn(direction, component))));
    }
    enclosing?.uses.push(component);
    return { $ref: component };
  }

  #objectUse(definition: ObjectDefinition, position: SchemaPosition): Schema {
    const { name, origin } = definition;
    if (name === undefined && position.inlineBudget-- > 0 && !position.within.has(definition))
      return this.#object(definition, position);
    return this.#pointer(definition, name ?? 'Object', origin, position, (own) => this.#object(definition, own));
  }

  /** It never forbids other fields: input may have them, and they are dropped. */
  #object(definition: ObjectDefinition, position: SchemaPosition): Schema {
    const { rest, apiDoc } = definition;
    position.within.add(definition);
    const fields = definition.fields.filter(({ shape }) => position.direction === 'input' || shape.kind !== 'never');
    const properties = fields.map(
      (field) => [field.name, withDocumentation(this.#write(field.shape, position), field.apiDoc)] as const,
    );
    const required = fields.filter(({ optional }) => !optional).map(({ name }) => name);
    const others = rest && this.#write(rest.shape, position);
    position.within.delete(definition);
    const schema = {
      type: 'object',
      properties: properties.length > 0 ? Object.fromEntries(properties) : undefined,
      required: required.length > 0 ? required : undefined,
      ...(others && (rest.names ? { patternProperties: { [rest.names]: others } } : { additionalProperties: others })),
    };
    return withDocumentation(schema, apiDoc);
  }

  #tuple({ items, required, rest }: ShapeOf<'tuple'>, rules: Schema, position: SchemaPosition): Schema {
    return {
      type: 'array',
      prefixItems: items.length > 0 ? items.map((item) => this.#write(item, position)) : undefined,
      items: rest && this.#write(rest, position),
      ...rules,
      minItems: Math.max(rules.minItems ?? 0, required),
      maxItems: rest ? rules.maxItems : Math.min(rules.maxItems ?? Infinity, items.length),
    };
  }

  #union(members: readonly Shape[], position: SchemaPosition): Schema {
    const schemas = members.map((member) => this.#write(member, position));
    const discriminant = discriminantOf(members);
    if (!discriminant) {
      const [only, ...more] = schemas.filter(({ type }) => type !== 'null');
      const isNullable = typeof only?.type === 'string' && more.length === 0 && !only.enum;
      return isNullable ? { ...only, type: [only.type, 'null'] } : { anyOf: schemas };
    }
    const { name: propertyName, cases } = discriminant;
    // A discriminator can only map strings to named schemas.
    const mapping = schemas.flatMap(({ $ref }, index) =>
      (cases[index] ?? []).flatMap((value) => ($ref && typeof value === 'string' ? [[value, $ref] as const] : [])),
    );
    const isMapped = mapping.length === cases.flat().length;
    return {
      oneOf: schemas,
      ...(isMapped && { discriminator: { propertyName, mapping: Object.fromEntries(mapping) } }),
    };
  }
}

export const anyOf = (schemas: readonly Schema[]): Schema =>
  schemas.length === 1 ? (schemas[0] as Schema) : { anyOf: schemas };

/** Adds the documentation from a doc comment to a schema. */
export function withDocumentation(schema: Schema, apiDoc: ApiDoc): Schema {
  const { description, deprecated, default: fallback, example } = apiDoc;
  return {
    ...schema,
    ...(description !== undefined && { description }),
    ...(deprecated && { deprecated }),
    ...(fallback !== undefined && { default: asJson(fallback) }),
    ...(example !== undefined && { examples: [asJson(example)] }),
  };
}

function asJson(value: Constant): unknown {
  return JSON.parse(JSON.stringify(value, (_key, item: unknown) => (typeof item === 'bigint' ? String(item) : item)));
}

function withLocalPattern(schema: Schema): Schema {
  const pattern = (LOCAL_PATTERNS as Record<string, string>)[schema.format ?? ''];
  if (pattern === undefined) return schema;
  return schema.pattern === undefined ? { ...schema, pattern } : { ...schema, allOf: [{ pattern }] };
}

function safeInteger(rules: Schema): Schema {
  const { MIN_SAFE_INTEGER: least, MAX_SAFE_INTEGER: most } = Number;
  const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = rules;
  return {
    type: 'integer',
    ...rules,
    ...(Math.max(minimum, exclusiveMinimum) < least && { minimum: least }),
    ...(Math.min(maximum, exclusiveMaximum) > most && { maximum: most }),
  };
}

function enumOf(values: readonly Literal[]): Schema {
  const types = [...new Set(values.map((value) => (value === null ? 'null' : typeof value)))];
  const type = types.length === 1 ? types[0] : types;
  return type === 'null' ? { type } : { type, enum: values };
}
