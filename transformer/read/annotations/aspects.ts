import type TS from 'typescript';
import { invalidAnnotation } from '../../diagnostics/catalogue.js';
import type { AspectDeclaration } from '../../model/annotation.js';
import { signaturesOf } from '../beans/callbacks.js';
import { argumentOf, Unreadable } from '../decorators/arguments.js';
import { findDecoratorUse } from '../decorators/decorator-uses.js';
import { textOf, type Reader } from '../reader.js';
import { instanceType } from '../types/declared-types.js';
import { annotationIn } from './definitions.js';
import { promiseIn } from './methods.js';

/** @throws Unreadable */
export function readAspect(
  reader: Reader,
  declaration: TS.ClassLikeDeclaration,
  label: string,
): AspectDeclaration | undefined {
  const { checker } = reader;
  const decoratorUse = findDecoratorUse(reader, [declaration], 'Aspect');
  if (!decoratorUse) return undefined;
  const argument = argumentOf(reader, decoratorUse);
  const { location } = argument;
  const { type: annotation, valueType } = annotationIn(reader, argument);
  const invoke = instanceType(reader, declaration).getProperty('invoke');
  const signatures = signaturesOf(reader, invoke);
  if (signatures.length === 0) throw new Unreadable(invalidAnnotation.noInvoke(location, label));

  const [call] = signatures[0]?.parameters ?? [];
  const value = call && checker.getTypeOfSymbol(call).getProperty('value');
  const expected = value && checker.getTypeOfSymbol(value);
  if (expected && !expected.isTypeParameter() && !checker.isTypeAssignableTo(valueType, expected)) {
    const types = [textOf(reader, valueType), textOf(reader, expected)] as const;
    throw new Unreadable(invalidAnnotation.otherValue(location, label, annotation.name, ...types));
  }
  // The declared type of a field may hide what its function returns.
  const field = invoke?.declarations?.find(reader.ts.isPropertyDeclaration);
  const actual = field?.initializer && checker.getTypeAtLocation(field.initializer).getCallSignatures();
  return { annotation, location, isAsync: promiseIn(reader, actual?.length ? actual : signatures) === 'always' };
}
