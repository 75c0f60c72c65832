import { createHash } from 'node:crypto';
import { childrenOf, type Shape } from '../../model/shape.js';

/** A hash of a shape's structure. The names of its types, its constraints and its comments do not count. */
export function fingerprintOf(root: Shape | undefined): string {
  const numbers = new Map<object, number>();

  function describe(shape: Shape): unknown {
    if ('definition' in shape) {
      const number = numbers.get(shape.definition);
      if (number !== undefined) return number;
      numbers.set(shape.definition, numbers.size);
    }
    return [shape.kind, detailsOf(shape), childrenOf(shape).map(describe)];
  }

  const text = JSON.stringify(root ? describe(root) : null);
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

function detailsOf(shape: Shape): unknown {
  switch (shape.kind) {
    case 'enum':
      return shape.values;
    case 'array':
      return shape.isSet ?? false;
    case 'tuple':
      return [shape.required, shape.items.length];
    case 'object':
      return [shape.definition.isMap, shape.definition.fields.map(({ name, optional }) => [name, optional])];
    default:
      return null;
  }
}
