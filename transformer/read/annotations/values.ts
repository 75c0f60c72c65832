import type TS from 'typescript';
import { invalidAnnotation } from '../../diagnostics/catalogue.js';
import type { AnnotationValue } from '../../model/annotation.js';
import { violationOf } from '../../model/constraint-check.js';
import { membersOf, type Shape } from '../../model/shape.js';
import type { Location, Reference } from '../../model/source.js';
import { Unreadable, type DecoratorArgument } from '../decorators/arguments.js';
import { memoized, type Reader } from '../reader.js';
import { readShape } from '../shapes/index.js';
import { syntaxOf } from '../shapes/written.js';
import { ClassValue, FunctionValue, isList, isRecord } from '../source/evaluate.js';
import { referenceTo } from '../source/references.js';
import { unionMembersOf } from '../types/declared-types.js';
import type { AnnotationDefinition } from './definitions.js';

/**
 * The value of one use of an annotation, checked against the constraints of its type.
 * @throws Unreadable
 */
export function readValue(
  reader: Reader,
  definition: AnnotationDefinition,
  argument: DecoratorArgument,
): AnnotationValue {
  const { location } = argument;
  const { name } = definition.type;
  if (argument.value === undefined) return omittedValue(reader, definition, location);
  const violation = violationIn(argument.value, shapeOfValue(reader, definition), '');
  if (violation) throw new Unreadable(invalidAnnotation.constraint(location, name, violation.path, violation.message));

  function convert(value: unknown): AnnotationValue {
    if (isList(value)) return { kind: 'list', items: value.map(convert) };
    if (isRecord(value))
      return { kind: 'object', fields: new Map([...value].map(([key, one]) => [key, convert(one)])) };
    if (value instanceof ClassValue || value instanceof FunctionValue)
      return { kind: 'reference', reference: importable(reader, value.symbol, name, location) };
    return { kind: 'scalar', value: value as undefined };
  }
  return convert(argument.value);
}

/** @throws Unreadable */
export function importable(reader: Reader, symbol: TS.Symbol, annotation: string, location: Location): Reference {
  const reference = referenceTo(reader, symbol);
  if (reference) return reference;
  throw new Unreadable(invalidAnnotation.notExported(location, annotation, symbol.name));
}

function omittedValue(reader: Reader, { type, valueType }: AnnotationDefinition, location: Location): AnnotationValue {
  const { ts, checker } = reader;
  const members = unionMembersOf(valueType);
  const isOptions = (member: TS.Type): boolean =>
    Boolean(member.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) &&
    member.getCallSignatures().length + member.getConstructSignatures().length === 0 &&
    member.getProperties().every(({ flags }) => flags & ts.SymbolFlags.Optional);
  if (members.some(isOptions)) return { kind: 'object', fields: new Map() };
  if (checker.isTypeAssignableTo(checker.getTrueType(), valueType)) return { kind: 'scalar', value: true };
  if (members.some(({ flags }) => flags & ts.TypeFlags.VoidLike)) return { kind: 'scalar', value: undefined };
  throw new Unreadable(invalidAnnotation.noValue(location, type.name, checker.typeToString(valueType)));
}

const shapeOfValue = memoized((reader, { type, valueType, valueTypeNode: node }: AnnotationDefinition): Shape => {
  const syntaxes = syntaxOf(reader, node && { node, bindings: new Map() });
  const subject = (): string => `The value of @${type.name}`;
  return readShape(
    reader,
    { type: valueType, syntaxes },
    { direction: 'described', isArgument: true, subject, location: type.location },
  );
});

interface Violation {
  /** Empty for the value as a whole. */
  readonly path: string;
  readonly message: string;
}

/** The type checker has matched the value to its type, so only what it cannot see is checked. */
function violationIn(value: unknown, shape: Shape, path: string): Violation | undefined {
  const violations = membersOf(shape)
    .filter((member) => isOfKind(value, member))
    .map((member) => violationInMember(value, member, path));
  return violations.includes(undefined) ? undefined : violations[0];
}

function isOfKind(value: unknown, shape: Shape): boolean {
  if (shape.kind === 'enum') return shape.values.some((member) => member === value);
  if (isList(value)) return shape.kind === 'array' || shape.kind === 'tuple';
  if (!isRecord(value))
    return shape.kind === typeof value
      ? typeof value !== 'object'
      : shape.kind === 'integer' && typeof value === 'number';
  if (shape.kind !== 'object') return false;
  // In a union of objects, the required fields and the literals tell which member is meant.
  return shape.definition.fields.every(({ name, optional, shape: field }) =>
    value.get(name) === undefined ? optional : field.kind !== 'enum' || isOfKind(value.get(name), field),
  );
}

function violationInMember(value: unknown, shape: Shape, path: string): Violation | undefined {
  const message =
    shape.kind === 'integer' && !Number.isSafeInteger(value) ? 'must be an integer' : violationOf(value, shape.rules);
  if (message) return { path, message };
  const parts = isList(value) || isRecord(value) ? [...value.entries()] : [];
  for (const [key, part] of parts) {
    const inner = shapeAt(shape, key);
    const innerPath = typeof key === 'number' ? `${path}[${key}]` : `${path}${path && '.'}${key}`;
    const violation = inner && violationIn(part, inner, innerPath);
    if (violation) return violation;
  }
  return undefined;
}

function shapeAt(shape: Shape, key: string | number): Shape | undefined {
  if (shape.kind === 'array') return shape.item;
  if (shape.kind === 'tuple') return shape.items[Number(key)] ?? shape.rest;
  return shape.kind === 'object'
    ? (shape.definition.fields.find(({ name }) => name === key) ?? shape.definition.rest)?.shape
    : undefined;
}
