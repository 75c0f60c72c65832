import type TS from 'typescript';
import { parseProfiles } from '../../../runtime/values/profile-expression.js';
import { invalidArgument } from '../../diagnostics/catalogue.js';
import type { Traits } from '../../model/component.js';
import { dependencyOn } from '../../model/component.js';
import { joined, type BeanQuery, type Condition } from '../../model/condition.js';
import { ANY_TYPE } from '../../model/types.js';
import { annotationsNamed, findAnnotation, type Annotation } from '../decorators/annotations.js';
import { argumentOf, argumentsOf, Unreadable, type Given } from '../decorators/arguments.js';
import { locate, type Reader } from '../reader.js';
import { wantedType } from '../types/declared-types.js';

const SCOPES = ['singleton', 'prototype', 'request'] as const;

/**
 * What the decorators of a class or a `@Bean` method say of its bean. Only the order is inherited, from the rest of `lineage`.
 * `ownTypes` are what a bare `@ConditionalOnMissingBean` yields to.
 * @throws Unreadable
 */
export function readTraits(reader: Reader, lineage: readonly TS.Node[], ownTypes: () => readonly TS.Type[]): Traits {
  const [declaration] = lineage as [TS.Node];
  const all = (name: Annotation['name']): Annotation[] => annotationsNamed(reader, declaration, name);
  const [scope] = all('Scope').map((annotation) => argumentOf(reader, annotation));
  const named = scope
    ? (SCOPES.find((name) => name === scope.value) ?? scope.refuse("'singleton', 'prototype' or 'request'"))
    : 'singleton';
  const order = findAnnotation(reader, lineage, 'Order');
  return {
    primary: all('Primary').length > 0,
    order: order && readOrder(argumentOf(reader, order)),
    scope: named === 'singleton' && all('Lazy').length > 0 ? 'lazy' : named,
    dependsOn: all('DependsOn')
      .flatMap((annotation) => queriesIn(reader, annotation))
      .map(({ type, location, name }) => dependencyOn(type, location, name)),
    condition: joined('all', [
      ...all('Profile').map((annotation) => readProfiles(reader, annotation)),
      ...all('ConditionalOnProperty').map((annotation) => readProperties(argumentOf(reader, annotation))),
    ]),
    yieldsTo: all('ConditionalOnMissingBean').flatMap((annotation) => {
      const queries = queriesIn(reader, annotation);
      const written = annotation.typeArguments.map((node) => reader.checker.getTypeFromTypeNode(node));
      const types = queries.length + written.length > 0 ? written : ownTypes();
      return [
        ...queries,
        ...types.map((type) => ({
          type: wantedType(reader, type),
          name: undefined,
          location: locate(reader, annotation.decorator),
        })),
      ];
    }),
  };
}

const readOrder = (given: Given): number =>
  typeof given.value === 'number' && !Number.isNaN(given.value) ? given.value : given.refuse('a number');

function queriesIn(reader: Reader, annotation: Annotation): BeanQuery[] {
  return argumentsOf(reader, annotation)
    .flatMap((given) => given.list() ?? [])
    .map((given) => {
      const { value, location } = given;
      if (typeof value === 'string') return { type: ANY_TYPE, name: value, location };
      return {
        type: wantedType(reader, reader.checker.getDeclaredTypeOfSymbol(given.class())),
        name: undefined,
        location,
      };
    });
}

function readProfiles(reader: Reader, annotation: Annotation): Condition {
  const first = argumentOf(reader, annotation);
  const conditions = argumentsOf(reader, annotation).flatMap((given) =>
    (given.strings() ?? []).map((text) => {
      const condition = parseProfiles(text);
      if (condition) return condition;
      throw new Unreadable(invalidArgument.badProfile(given.location, text));
    }),
  );
  return conditions.length > 0 ? joined('any', conditions) : first.refuse('at least one profile');
}

function readProperties(given: Given): Condition {
  const options = given.options(['name', 'prefix', 'havingValue', 'matchIfMissing'], 'name');
  const names = options.name.strings() ?? [];
  if (names.length === 0 || names.includes('')) options.name.refuse('the key of a setting');
  const wanted = options.havingValue.constant() ?? '';
  const havingValue =
    typeof wanted === 'object'
      ? options.havingValue.refuse('a string, a number or a boolean')
      : String(wanted) || undefined;
  const matchIfMissing = options.matchIfMissing.boolean() ?? false;
  const prefix = options.prefix.string()?.replace(/(?<=[^.])$/, '.') ?? '';
  return joined(
    'all',
    names.map((name) => ({ kind: 'property', key: prefix + name, havingValue, matchIfMissing })),
  );
}
