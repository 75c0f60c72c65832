import type { Rules } from '../../runtime/values/rules.js';
import type { Constant, Reference } from './source.js';
import type { WantedType } from './types.js';

/** The constraints on one value. */
export interface Constraints extends Omit<Rules, 'pattern' | 'format'> {
  readonly pattern?: string;
  readonly format?: string;
}

/** The API documentation that a doc comment provides. */
export interface ApiDoc {
  readonly description?: string;
  readonly deprecated?: boolean;
  readonly default?: Constant;
  readonly example?: Constant;
}

export type Literal = string | number | boolean | null;

/**
 * The structure of a piece of data. Types can be recursive, so shapes form a graph, whose cycles go through
 * `definition`.
 */
export type Shape = { readonly rules?: Constraints } & (
  | { readonly kind: 'string' | 'integer' | 'bigint' | 'boolean' | 'date' | 'never' }
  /** `bodyOr` is set where a `ResponseBodyAdvice` returns the body that it was given. It lists what else may stand there. */
  | { readonly kind: 'unknown'; readonly bodyOr?: readonly Shape[] }
  /** Only a setting has a `quantity`, which lets text give a unit, as in `30s` or `10MB`. */
  | { readonly kind: 'number'; readonly quantity?: 'duration' | 'dataSize' }
  | { readonly kind: 'enum'; readonly values: readonly Literal[] }
  | { readonly kind: 'array'; readonly item: Shape; readonly isSet?: boolean }
  | {
      readonly kind: 'tuple';
      readonly items: readonly Shape[];
      readonly required: number;
      readonly rest: Shape | undefined;
    }
  /** `hint` has words for this use, from which to derive a name if the definition has none. */
  | { readonly kind: 'object'; readonly definition: ObjectDefinition; readonly hint?: string | undefined }
  /** No member is a union, and at most one is an enum, which holds `null` too. */
  | {
      readonly kind: 'union';
      readonly members: readonly Shape[];
      readonly name: string | undefined;
      /** Words from which to derive a name if it has none. */
      readonly hint?: string | undefined;
      readonly text: string;
    }
  /** An array or a union that holds itself with no object in between. */
  | { readonly kind: 'recursive'; readonly definition: { readonly name: string; readonly shape: Shape } }
  /** A part of a multipart body. In a result, bytes are Base64. */
  | { readonly kind: 'file' | 'bytes' }
  /** Text that a `Converter` bean converts to a value. */
  | { readonly kind: 'converted'; readonly converter: WantedType; readonly text: string }
  /** A result that is serialized through its `toJSON`. An optional one stands in a union with the type's fields. */
  | { readonly kind: 'self-encoding'; readonly json: Shape; readonly isOptional?: boolean }
);

export type ShapeOf<Kind extends Shape['kind']> = Shape & { readonly kind: Kind };

/** One object type, shared by all uses that have this structure. */
export interface ObjectDefinition {
  /** As an identifier, such as `PageOfPet`. Unset for a type that is written out in place. */
  readonly name: string | undefined;
  /** Words from which to derive a name if it has none, taken from its first use. */
  readonly hint?: string | undefined;
  /** The file that declares it, from the project's root, which tells same-named types apart. */
  readonly origin: string | undefined;
  readonly apiDoc: ApiDoc;
  readonly fields: readonly Field[];
  /** The index signature, with a pattern if it does not cover every name. */
  readonly rest: { readonly shape: Shape; readonly names: string | undefined } | undefined;
  readonly isMap: boolean;
  /** The class that input becomes an instance of. Its constructor runs if it needs no arguments. */
  readonly class: { readonly reference: Reference; readonly isConstructed: boolean } | undefined;
}

export interface Field {
  readonly name: string;
  readonly shape: Shape;
  readonly optional: boolean;
  readonly apiDoc: ApiDoc;
}

/** The alternatives of a shape. */
export function membersOf(shape: Shape): readonly Shape[] {
  if (shape.kind === 'recursive') return membersOf(shape.definition.shape);
  return shape.kind === 'union' ? shape.members.flatMap(membersOf) : [shape];
}

/** The object types among the alternatives of a shape. */
export const objectsIn = (shape: Shape): ObjectDefinition[] =>
  membersOf(shape).flatMap((one) => (one.kind === 'object' ? [one.definition] : []));

/** Whether a shape has no value but `null`. */
export const isNull = (shape: Shape): boolean => shape.kind === 'enum' && shape.values.every((value) => value === null);

/** Whether a shape is a `Date` that is written with no time. */
export const isDay = ({ kind, rules }: Shape): boolean => kind === 'date' && rules?.format === 'date';

/** A shape, and every shape within it. */
export function shapesWithin(root: Shape): Set<Shape> {
  const found = new Set([root]);
  for (const shape of found) for (const inner of childrenOf(shape)) found.add(inner);
  return found;
}

/** The shapes directly within one. */
export function childrenOf(shape: Shape): readonly Shape[] {
  switch (shape.kind) {
    case 'array':
      return [shape.item];
    case 'tuple':
      return shape.rest ? [...shape.items, shape.rest] : shape.items;
    case 'object': {
      const { fields, rest } = shape.definition;
      return [...fields, ...(rest ? [rest] : [])].map((field) => field.shape);
    }
    case 'union':
      return shape.members;
    case 'recursive':
      return [shape.definition.shape];
    case 'self-encoding':
      return [shape.json];
    default:
      return [];
  }
}

/** A required field whose value alone tells the `members` apart, with the values that stand for each. */
export function discriminantOf(members: readonly Shape[]): { name: string; cases: (readonly Literal[])[] } | undefined {
  const objects = members.flatMap((member) => (member.kind === 'object' ? [member.definition] : []));
  if (objects.length < members.length) return undefined;
  for (const { name } of objects[0]?.fields ?? []) {
    const cases = objects.flatMap(({ fields }) => {
      const field = fields.find((other) => other.name === name && !other.optional);
      return field?.shape.kind === 'enum' ? [field.shape.values] : [];
    });
    if (cases.length === objects.length && new Set(cases.flat()).size === cases.flat().length) return { name, cases };
  }
  return undefined;
}
