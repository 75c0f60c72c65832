import { childrenOf, shapesWithin, type Shape, type ShapeOf } from '../../model/shape.js';
import type { EmitScope } from '../code/scope.js';
import { block } from '../code/syntax.js';

/** Whether `shape` can hold another value of its own type. */
export function isRecursive(shape: Shape): boolean {
  if (shape.kind === 'recursive') return true;
  if (shape.kind !== 'object') return childrenOf(shape).some(isRecursive);
  const { definition } = shape;
  return childrenOf(shape).some((child) =>
    [...shapesWithin(child)].some(
      (inner) => inner.kind === 'recursive' || (inner.kind === 'object' && inner.definition === definition),
    ),
  );
}

/** The content of a recursive type. If that is a union, its functions need other names than the type's own. */
export const contentOf = ({ definition: { name, shape } }: ShapeOf<'recursive'>): Shape =>
  shape.kind === 'union' ? { ...shape, name: `${name}Value` } : shape;

/**
 * A body for the function `name` that runs `statements` once for each `value` within one result. Members of a union that
 * overlap each visit the same part of a value, and in a recursive type that would double at every level.
 */
export function memoizedBody(scope: EmitScope, name: string, statements: readonly string[]): string[] {
  const once = scope.constant('once', `${scope.module.runtime('values/encoding', 'memo')}()`);
  return [`${block(`return ${once}(${name}, value, () =>`, statements)});`];
}
