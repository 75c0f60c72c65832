import type TS from 'typescript';
import { idleAnnotation, idleDecorator } from '../../diagnostics/catalogue.js';
import type { Component } from '../../model/component.js';
import { labelOf } from '../beans/components.js';
import { findDecoratorUse, memberName } from '../decorators/decorator-uses.js';
import { hasModifier, type Reader } from '../reader.js';
import { MAPPINGS } from '../source/vocabulary.js';
import { instanceType, isMixin } from '../types/declared-types.js';
import { annotationUsesOf } from './uses.js';

interface Standing {
  /** The beans whose class is this one or extends it. One that could not be read is unset. */
  readonly beans: readonly (Component | undefined)[];
  readonly isBase: boolean;
}

/** Reports the annotations of a class that stand where no aspect, method list or interceptor could ever reach them. */
export function reportUnreachableAnnotations(
  reader: Reader,
  declaration: TS.ClassLikeDeclaration,
  { beans, isBase }: Standing,
): void {
  const { ts, report } = reader;
  const parameters = declaration.members.flatMap((member) => (ts.isFunctionLike(member) ? member.parameters : []));
  const label = labelOf(declaration);
  const applied = new Set(
    beans
      .flatMap((bean) => bean?.methods ?? [])
      .flatMap(({ annotations }) => annotations.map(({ use }) => use.location.label)),
  );
  for (const node of [declaration, ...declaration.members, ...parameters]) {
    for (const { use } of annotationUsesOf(reader, node)) {
      const { location, type } = use;
      const obstacle = node === declaration ? undefined : obstacleOf(reader, node as TS.ClassElement);
      if (obstacle) report(idleAnnotation[obstacle](location, type.name));
      else if (beans.length === 0 && !isBase) report(idleAnnotation.noBean(location, type.name, label));
      else if (beans.length === 0 && !isMixin(reader, declaration))
        report(idleDecorator.noSubclass(location, type.name, label));
      else if (
        use.isOnClass &&
        !isBase &&
        !beans.includes(undefined) &&
        !applied.has(location.label) &&
        !hasPublicMethod(reader, declaration)
      )
        report(idleAnnotation.noMethods(location, type.name, label));
    }
  }
}

type Obstacle = 'onParameter' | 'onStatic' | 'onUnnamed' | 'onAccessor' | 'onField' | 'onFactoryMethod' | 'onLookup';

function obstacleOf(reader: Reader, node: TS.ClassElement | TS.ParameterDeclaration): Obstacle | undefined {
  const { ts } = reader;
  if (ts.isParameter(node)) return 'onParameter';
  if (findDecoratorUse(reader, [node], 'Bean')) return 'onFactoryMethod';
  if (hasModifier(reader, node, ts.ModifierFlags.Static)) return 'onStatic';
  if (memberName(reader, node) === undefined) return 'onUnnamed';
  if (ts.isAccessor(node)) return 'onAccessor';
  if (findDecoratorUse(reader, [node], 'Lookup')) return 'onLookup';
  // Interceptors reach a handler that is a field.
  return ts.isPropertyDeclaration(node) && !findDecoratorUse(reader, [node], ...MAPPINGS) ? 'onField' : undefined;
}

/** If it has one, the annotation on the class is only overridden by those on its methods, or has been reported. */
function hasPublicMethod(reader: Reader, declaration: TS.ClassLikeDeclaration): boolean {
  const { ts } = reader;
  const isPublicMethod = (node: TS.Declaration | undefined): boolean =>
    node !== undefined &&
    ts.isMethodDeclaration(node) &&
    memberName(reader, node) !== undefined &&
    !hasModifier(reader, node, ts.ModifierFlags.NonPublicAccessibilityModifier) &&
    !findDecoratorUse(reader, [node], 'PostConstruct', 'PreDestroy', 'Autowired', 'Lookup', 'Bean');
  return instanceType(reader, declaration)
    .getProperties()
    .some(({ valueDeclaration }) => isPublicMethod(valueDeclaration));
}
