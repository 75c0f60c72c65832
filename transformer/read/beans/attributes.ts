import type TS from 'typescript';
import { parseProfiles } from '../../../runtime/values/profile-expression.js';
import { invalidArgument } from '../../diagnostics/catalogue.js';
import type { BeanAttributes } from '../../model/component.js';
import { dependencyOn } from '../../model/component.js';
import { joined, type BeanQuery, type Condition } from '../../model/condition.js';
import { ANY_TYPE } from '../../model/types.js';
import { decoratorUsesNamed, findDecoratorUse, type DecoratorUse } from '../decorators/decorator-uses.js';
import { argumentOf, argumentsOf, Unreadable, type DecoratorArgument } from '../decorators/arguments.js';
import { locate, type Reader } from '../reader.js';
import { wantedType } from '../types/declared-types.js';
import { readSecuritySchemes } from '../web/security-schemes.js';

const SCOPES = ['singleton', 'prototype', 'request'] as const;

/**
 * The attributes that decorators set on a class or a `@Bean` method. Only the order and the security schemes are
 * inherited from the rest of `lineage`. `ownTypes` are the types that a bare `@ConditionalOnMissingBean` looks for.
 * @throws Unreadable
 */
export function readBeanAttributes(
  reader: Reader,
  lineage: readonly TS.Node[],
  ownTypes: () => readonly TS.Type[],
): BeanAttributes {
  const [declaration] = lineage as [TS.Node];
  const all = (name: DecoratorUse['name']): DecoratorUse[] => decoratorUsesNamed(reader, declaration, name);
  const [scope] = all('Scope').map((decoratorUse) => argumentOf(reader, decoratorUse));
  const named = scope
    ? (SCOPES.find((name) => name === scope.value) ?? scope.reject("'singleton', 'prototype' or 'request'"))
    : 'singleton';
  const order = findDecoratorUse(reader, lineage, 'Order');
  return {
    primary: all('Primary').length > 0,
    order: order && readOrder(argumentOf(reader, order)),
    scope: named === 'singleton' && all('Lazy').length > 0 ? 'lazy' : named,
    dependsOn: all('DependsOn')
      .flatMap((decoratorUse) => queriesIn(reader, decoratorUse))
      .map(({ type, location, name }) => dependencyOn(type, location, name)),
    condition: joined('all', [
      ...all('Profile').map((decoratorUse) => readProfiles(reader, decoratorUse)),
      ...all('ConditionalOnProperty').map((decoratorUse) => readProperties(argumentOf(reader, decoratorUse))),
    ]),
    onMissingBeans: all('ConditionalOnMissingBean').flatMap((use) => typedQueriesIn(reader, use, ownTypes)),
    onBeans: all('ConditionalOnBean').flatMap((use) =>
      typedQueriesIn(reader, use, () =>
        argumentOf(reader, use).reject("a class or a bean's name, unless a type argument is given"),
      ),
    ),
    securitySchemes: readSecuritySchemes(reader, lineage),
  };
}

/** What a decorator's arguments and its type argument name, or else the types of `byDefault`. */
function typedQueriesIn(reader: Reader, decoratorUse: DecoratorUse, byDefault: () => readonly TS.Type[]): BeanQuery[] {
  const queries = queriesIn(reader, decoratorUse);
  const written = decoratorUse.typeArguments.map((node) => reader.checker.getTypeFromTypeNode(node));
  const types = queries.length + written.length > 0 ? written : byDefault();
  const location = locate(reader, decoratorUse.decorator);
  return [...queries, ...types.map((type) => ({ type: wantedType(reader, type), name: undefined, location }))];
}

export const readOrder = (argument: DecoratorArgument): number =>
  typeof argument.value === 'number' && !Number.isNaN(argument.value) ? argument.value : argument.reject('a number');

function queriesIn(reader: Reader, decoratorUse: DecoratorUse): BeanQuery[] {
  return argumentsOf(reader, decoratorUse)
    .flatMap((argument) => argument.list() ?? [])
    .map((argument) => {
      const { value, location } = argument;
      if (typeof value === 'string') return { type: ANY_TYPE, name: value, location };
      return {
        type: wantedType(reader, reader.checker.getDeclaredTypeOfSymbol(argument.class())),
        name: undefined,
        location,
      };
    });
}

function readProfiles(reader: Reader, decoratorUse: DecoratorUse): Condition {
  const first = argumentOf(reader, decoratorUse);
  const conditions = argumentsOf(reader, decoratorUse).flatMap((argument) =>
    (argument.strings() ?? []).map((text) => {
      const condition = parseProfiles(text);
      if (condition) return condition;
      throw new Unreadable(invalidArgument.badProfile(argument.location, text));
    }),
  );
  return conditions.length > 0 ? joined('any', conditions) : first.reject('at least one profile');
}

function readProperties(argument: DecoratorArgument): Condition {
  const options = argument.options(['name', 'prefix', 'havingValue', 'matchIfMissing'], 'name');
  const names = options.name.strings() ?? [];
  if (names.length === 0 || names.includes('')) options.name.reject('the key of a setting');
  const wanted = options.havingValue.constant() ?? '';
  const havingValue =
    typeof wanted === 'object'
      ? options.havingValue.reject('a string, a number or a boolean')
      : String(wanted) || undefined;
  const matchIfMissing = options.matchIfMissing.boolean() ?? false;
  const prefix = options.prefix.string()?.replace(/(?<=[^.])$/, '.') ?? '';
  return joined(
    'all',
    names.map((name) => ({ kind: 'property', key: prefix + name, havingValue, matchIfMissing })),
  );
}
