import type TS from 'typescript';
import type { InjectionPoint } from '../../model/component.js';
import { findDecoratorUse } from '../decorators/decorator-uses.js';
import { argumentOf } from '../decorators/arguments.js';
import type { Reader } from '../reader.js';
import { argumentShape } from '../shapes/index.js';
import { prewireName } from '../source/vocabulary.js';
import { builtinName } from '../types/builtins.js';
import { typeArgumentsOf, wantedType } from '../types/declared-types.js';
import { nameIn, type Bindings } from '../types/markers.js';
import { readParameter, type Parameter } from '../types/parameters.js';
import { noteWanted } from './near-misses.js';
import { containerValueFor } from './container-values.js';

/** The class or the method whose injection points are read. */
export interface InjectionOwner {
  readonly bindings: Bindings;
  /** Locates a parameter that has no declaration. */
  readonly anchor: TS.Node;
  /** The prefix of `@ConfigurationProperties`, under which every injection point is a setting. */
  readonly prefix?: string | undefined;
}

/** @throws Unreadable */
export function settingsPrefixOf(reader: Reader, declaration: TS.Node): string | undefined {
  const decoratorUse = findDecoratorUse(reader, [declaration], 'ConfigurationProperties');
  return decoratorUse && (argumentOf(reader, decoratorUse).string() ?? '');
}

/** @throws Unreadable */
export function injectionPoints(
  reader: Reader,
  signature: TS.Signature,
  { bindings, anchor, prefix }: InjectionOwner,
): InjectionPoint[] {
  return signature.parameters.map((symbol) =>
    injectionPoint(reader, readParameter(reader, symbol, bindings, anchor), 'parameter', prefix),
  );
}

/** @throws Unreadable */
export function injectionPoint(
  reader: Reader,
  parameter: Parameter,
  role: InjectionPoint['role'],
  prefix?: string,
): InjectionPoint {
  const { name = '{…}', location, markers, isRest } = parameter;
  const provided = role === 'method' ? parameter.type : providedBy(reader, parameter.type);
  const later = provided && unwrapProvided(reader, provided);
  const type = later?.type ?? parameter.type;
  const [collection, element] = collectionOf(reader, type);
  const qualifier = markers.find((marker) => marker.name === 'Qualifier');
  const containerValue = containerValueFor(reader, parameter, type, prefix);
  if (!containerValue) noteWanted(reader, element);
  return {
    role,
    name,
    text: `${name}${role === 'method' ? '()' : ''}: ${wantedType(reader, parameter.type).text}`,
    location,
    type: wantedType(reader, element),
    collection: isRest ? 'rest' : collection,
    collectionType: collection && !isRest ? wantedType(reader, type) : undefined,
    provider: later && {
      isAsync: later.isAsync,
      isOptional: role !== 'method' && parameter.absent !== undefined,
      isObjectProvider: prewireName(reader, parameter.type.getSymbol()) === 'ObjectProvider',
    },
    containerValue,
    qualifier: qualifier && nameIn(reader, qualifier),
    absent: later?.absent ?? parameter.absent,
    shape: later || containerValue ? undefined : argumentShape(reader, parameter),
  };
}

const providedBy = (reader: Reader, type: TS.Type): TS.Type | undefined =>
  /^(Object)?Provider$/.test(prewireName(reader, type.getSymbol()) ?? '')
    ? typeArgumentsOf(reader, type)[0]
    : undefined;

function unwrapProvided(
  reader: Reader,
  provided: TS.Type,
): { type: TS.Type; isAsync: boolean; absent: InjectionPoint['absent'] } {
  const { ts, checker } = reader;
  const isAsync = builtinName(reader, provided.getSymbol()) === 'Promise';
  const full = (isAsync && typeArgumentsOf(reader, provided)[0]) || provided;
  const allows = (flag: TS.TypeFlags): boolean => full.isUnion() && full.types.some(({ flags }) => flags & flag);
  const absent = allows(ts.TypeFlags.Undefined) ? 'undefined' : allows(ts.TypeFlags.Null) ? 'null' : undefined;
  return { type: absent ? checker.getNonNullableType(full) : full, isAsync, absent };
}

function collectionOf(reader: Reader, type: TS.Type): [InjectionPoint['collection'], element: TS.Type] {
  const [first, second] = typeArgumentsOf(reader, type);
  if (first && reader.checker.isArrayType(type)) return ['array', first];
  const isMap = second && /^(Readonly)?Map$/.test(builtinName(reader, type.getSymbol()) ?? '');
  return isMap && first && first.flags & reader.ts.TypeFlags.String ? ['map', second] : [undefined, type];
}
