import type TS from 'typescript';
import { findDecoratorUse, type DecoratorUse } from './decorator-uses.js';
import { argumentOf, type DecoratorArgument } from './arguments.js';
import { isMixin, lineageOf } from '../types/declared-types.js';
import { hasModifier, type Reader } from '../reader.js';
import { STEREOTYPES } from '../source/vocabulary.js';

/** The classes that some class of `classes` extends. */
export const superclassesOf = (reader: Reader, classes: readonly TS.ClassLikeDeclaration[]): Set<TS.Node> =>
  new Set(classes.flatMap((node) => (node.heritageClauses ? lineageOf(reader, node).slice(1) : [])));

/** `@RequestMapping` alone also makes a bean, except on a base class or a mixin. */
export function isMarkedAsBean(
  reader: Reader,
  node: TS.ClassLikeDeclaration,
  superclasses: ReadonlySet<TS.Node>,
): boolean {
  if (findDecoratorUse(reader, [node], ...STEREOTYPES)) return true;
  const isBase = superclasses.has(node) || hasModifier(reader, node, reader.ts.ModifierFlags.Abstract);
  return !isBase && findDecoratorUse(reader, [node], 'RequestMapping') !== undefined && !isMixin(reader, node);
}

/** A controller's string is its path, and any other stereotype's is its name. */
export function stereotypeOptions(
  reader: Reader,
  decoratorUse: DecoratorUse,
): Record<'name' | 'args' | 'autowire' | 'path', DecoratorArgument> {
  const argument = argumentOf(reader, decoratorUse);
  return decoratorUse.name.endsWith('Controller')
    ? argument.options(['name', 'args', 'autowire', 'path'], 'path')
    : argument.options<'name' | 'args' | 'autowire' | 'path'>(['name', 'args', 'autowire'], 'name');
}
