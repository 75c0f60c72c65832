// The injection points that take something other than a bean.
import type TS from 'typescript';
import { invalidAnnotation, invalidComponent } from '../../diagnostics/catalogue.js';
import type { ContainerValue } from '../../model/component.js';
import { shapesWithin } from '../../model/shape.js';
import { readCodecType } from '../annotations/codecs.js';
import { annotationNamedBy, definitionOf } from '../annotations/definitions.js';
import { Unreadable } from '../decorators/arguments.js';
import type { Reader } from '../reader.js';
import { reportStrayConstraints } from '../shapes/constraints.js';
import { readShape } from '../shapes/index.js';
import { parameterSyntax, syntaxOf } from '../shapes/written.js';
import { prewireName } from '../source/vocabulary.js';
import { docOf } from '../types/comments.js';
import { typeArgumentsOf } from '../types/declared-types.js';
import { follow, nameIn } from '../types/markers.js';
import type { Parameter } from '../types/parameters.js';

const CONTAINER_VALUES = new Map<string | undefined, 'application' | 'exchange' | 'logger'>([
  ['Application', 'application'],
  ['Exchange', 'exchange'],
  ['Logger', 'logger'],
]);

/**
 * `type` is that of the parameter, or what its provider returns.
 * @throws Unreadable
 */
export function containerValueFor(
  reader: Reader,
  parameter: Parameter,
  type: TS.Type,
  prefix: string | undefined,
): ContainerValue | undefined {
  const { markers, name } = parameter;
  const value = markers.find((marker) => marker.name === 'Value');
  if (value) return settingFor(reader, parameter, nameIn(reader, value) ?? '');
  if (markers[0]?.name === 'BeanName') return { kind: 'name' };
  if (markers[0]?.name === 'ShutdownSignal') return { kind: 'shutdown-signal' };
  const own = prewireName(reader, type.getSymbol());
  const isQualified = markers.some((marker) => marker.name === 'Qualifier');
  if (own === 'Environment' && !isQualified) return { kind: 'environment' };
  if (own === 'Codec' && !isQualified) return codecFor(reader, parameter, type);
  if (
    [type, ...typeArgumentsOf(reader, type)].some((one) => prewireName(reader, one.getSymbol()) === 'AnnotatedMethod')
  )
    return methodListFor(reader, parameter, type);
  const kind = CONTAINER_VALUES.get(own);
  if (kind) return { kind };
  return prefix === undefined ? undefined : settingFor(reader, parameter, [prefix, name].filter(Boolean).join('.'));
}

function settingFor(reader: Reader, parameter: Parameter, key: string): ContainerValue {
  const { declaration, location, isNullable } = parameter;
  // A setting that is `null` differs from an absent one, which would take its default.
  const type = isNullable ? reader.checker.getNullableType(parameter.type, reader.ts.TypeFlags.Null) : parameter.type;
  if (declaration) reportStrayConstraints(reader, declaration);
  const syntaxes = parameterSyntax(reader, parameter);
  const typed = { type, syntaxes, docs: declaration ? [docOf(reader, declaration)] : [] };
  const shape = readShape(reader, typed, {
    direction: 'setting',
    subject: () => `The setting '${key}'`,
    location,
    hint: key,
  });
  if ([...shapesWithin(shape)].some(({ kind }) => kind === 'bytes' || kind === 'file')) {
    throw new Unreadable(invalidComponent.badSetting(location, key, reader.checker.typeToString(type)));
  }
  return { kind: 'setting', key, shape };
}

function codecFor(reader: Reader, { markers, location }: Parameter, type: TS.Type): ContainerValue {
  const [data] = typeArgumentsOf(reader, type) as [TS.Type];
  const syntaxes = syntaxOf(reader, markers.find(({ name }) => name === 'Codec')?.arguments[0]);
  const subject = `The type of ${reader.checker.typeToString(type)}`;
  return { kind: 'codec', codec: readCodecType(reader, { type: data, syntaxes }, subject, location) };
}

/** All annotations with one type of value have one type, so only the written `typeof` tells which is meant. */
function methodListFor(reader: Reader, { markers, location, isRest }: Parameter, type: TS.Type): ContainerValue {
  const written = markers.find(({ name }) => name === 'AnnotatedMethod')?.arguments[0];
  const node = written && follow(reader, written).node;
  const symbol = node && reader.ts.isTypeQueryNode(node) && annotationNamedBy(reader, node.exprName as TS.Expression);
  if (!symbol || !(isRest || reader.checker.isArrayType(type)))
    throw new Unreadable(invalidAnnotation.badList(location));
  return { kind: 'methods', annotation: definitionOf(reader, symbol).type };
}
