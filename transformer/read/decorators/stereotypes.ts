import type TS from 'typescript';
import { findAnnotation, type Annotation } from './annotations.js';
import { argumentOf, type Given } from './arguments.js';
import { isMixin, lineageOf } from '../types/declared-types.js';
import { hasModifier, type Reader } from '../reader.js';
import { STEREOTYPES } from '../source/vocabulary.js';

/** The classes that some class of `classes` extends. */
export const superclassesOf = (reader: Reader, classes: readonly TS.ClassLikeDeclaration[]): Set<TS.Node> =>
  new Set(classes.flatMap((node) => (node.heritageClauses ? lineageOf(reader, node).slice(1) : [])));

/** `@RequestMapping` alone makes a bean too, except of a class that is there to be extended. */
export function isMarkedAsBean(
  reader: Reader,
  node: TS.ClassLikeDeclaration,
  superclasses: ReadonlySet<TS.Node>,
): boolean {
  if (findAnnotation(reader, [node], ...STEREOTYPES)) return true;
  const isBase = superclasses.has(node) || hasModifier(reader, node, reader.ts.ModifierFlags.Abstract);
  return !isBase && findAnnotation(reader, [node], 'RequestMapping') !== undefined && !isMixin(reader, node);
}

/** A controller's string is its path, and any other stereotype's is its name. */
export function stereotypeOptions(
  reader: Reader,
  annotation: Annotation,
): Record<'name' | 'args' | 'autowire' | 'path', Given> {
  const given = argumentOf(reader, annotation);
  return annotation.name.endsWith('Controller')
    ? given.options(['name', 'args', 'autowire', 'path'], 'path')
    : given.options<'name' | 'args' | 'autowire' | 'path'>(['name', 'args', 'autowire'], 'name');
}
