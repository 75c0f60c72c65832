// The beans that an annotation's value names, where its type says `NameOfBean<T>` or `ClassOfBean<T>`.
import type TS from 'typescript';
import { asyncAspect, invalidAnnotation } from '../../diagnostics/catalogue.js';
import type { MethodSignature } from '../../model/annotation.js';
import type { Location } from '../../model/source.js';
import { mayBeAsync, signaturesOf } from '../beans/callbacks.js';
import { Unreadable } from '../decorators/arguments.js';
import { textOf, type Reader } from '../reader.js';
import { ClassValue, isList, isRecord } from '../source/evaluate.js';
import { prewireName } from '../source/vocabulary.js';
import { unionMembersOf } from '../types/declared-types.js';

export interface NamedBean {
  /** The `T` of the marker. */
  readonly type: TS.Type;
  /** The bean's name, or its class. */
  readonly name: string | TS.Symbol;
  /** The method that is called with the arguments of the annotated method. */
  readonly method: string | undefined;
}

export function namedBeansIn(reader: Reader, type: TS.Type, value: unknown): NamedBean[] {
  const { checker } = reader;
  const typeOf = (property: TS.Symbol | undefined): TS.Type | undefined =>
    property && checker.getNonNullableType(checker.getTypeOfSymbol(property));
  const within = (inner: TS.Type | undefined, part: unknown): NamedBean[] =>
    inner ? namedBeansIn(reader, inner, part) : [];
  return unionMembersOf(type).flatMap((member): NamedBean[] => {
    if (isList(value)) return value.flatMap((item) => within(member.getNumberIndexType(), item));
    if (isRecord(value)) return [...value].flatMap(([name, field]) => within(typeOf(member.getProperty(name)), field));
    const marker = member.getProperty('~bean');
    const wanted = prewireName(reader, marker) ? typeOf(marker) : undefined;
    const method = typeOf(member.getProperty('~method'));
    const name = method ? value instanceof ClassValue && value.symbol : typeof value === 'string' && value;
    return wanted && name !== false
      ? [{ type: wanted, name, method: method?.isStringLiteral() ? method.value : undefined }]
      : [];
  });
}

/** One call of a named bean on behalf of an annotated method. */
interface Delegation {
  readonly annotation: string;
  readonly location: Location;
  /** `Class.method`. */
  readonly label: string;
  readonly signature: TS.Signature;
  readonly summary: MethodSignature;
}

/**
 * Checks that a named bean's method accepts the arguments of the annotated method, and can answer in time.
 * @throws Unreadable
 */
export function checkDelegation(reader: Reader, { type, name, method }: NamedBean, call: Delegation): void {
  if (typeof name === 'string' || method === undefined) return;
  const { ts, checker } = reader;
  const { annotation, location, label, signature, summary } = call;
  const declared = signaturesOf(reader, type.getProperty(method)).at(-1);
  const actual = signaturesOf(reader, checker.getDeclaredTypeOfSymbol(name).getProperty(method)).at(-1);
  if (!declared || !actual) return;
  const delegate = `${name.name}.${method}`;
  if (summary.returnsPromise === 'never' && mayBeAsync(reader, actual.getReturnType()))
    throw new Unreadable(asyncAspect.asyncDelegate(location, delegate, annotation, label, summary.returnType));

  const isRest = ({ valueDeclaration: node }: TS.Symbol): boolean =>
    node !== undefined && ts.isParameter(node) && node.dotDotDotToken !== undefined;
  const skipped = declared.parameters.filter((one) => !isRest(one)).length;
  const typeAt = (of: TS.Signature, place: number): TS.Type => {
    const node = of.parameters[place]?.valueDeclaration;
    const isMissing = place >= of.parameters.length && !of.parameters.some(isRest);
    const given = isMissing ? checker.getUndefinedType() : of.getTypeParameterAtPosition(place);
    // The caller may leave out an argument that has a default, which only the method itself then sees.
    const hasDefault = node && ts.isParameter(node) && node.initializer;
    return hasDefault ? checker.getNullableType(given, ts.TypeFlags.Undefined) : given;
  };
  const count = actual.parameters.some(isRest) ? signature.parameters.length : actual.parameters.length - skipped;
  for (let place = 0; place < count; place++) {
    const [given, taken] = [typeAt(signature, place), typeAt(actual, place + skipped)];
    if (checker.isTypeAssignableTo(given, taken)) continue;
    const types = [textOf(reader, given), textOf(reader, taken)] as const;
    throw new Unreadable(invalidAnnotation.wrongDelegate(location, annotation, label, delegate, place + 1, ...types));
  }
}
