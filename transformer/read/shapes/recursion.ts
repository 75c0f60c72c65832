import type { Shape } from '../../model/shape.js';
import { markVolatile, stablePerReader, type Reader } from '../reader.js';
import { nameOfType } from '../types/type-names.js';
import { rulesKeyOf } from './constraint-key.js';
import { after } from './type-syntax.js';
import { reportEndless, type PresentType, type ShapeContext, type Walk } from './shape-context.js';
import { numberOf } from './type-numbers.js';

/** Arrays of arrays this deep come from a generic type that expands for ever. */
const MAX_NESTING = 32;

interface Recursion {
  readonly definition: { name: string; shape: Shape };
  isUsed: boolean;
}

/** The arrays and unions that are being read, and those that turned out to contain themselves. */
const recursions = stablePerReader(() => new Map<string, Recursion>());

/** Calls `read` for a type that may contain itself with no object in between, as `type Tree = Tree[] | string` does. */
export function guardRecursion(walk: Walk, typed: PresentType, context: ShapeContext, read: () => Shape): Shape {
  const { reader } = walk;
  const known = recursions(reader);
  const key = `${context.direction} ${keyOf(reader, typed)}`;
  const recursion = known.get(key) ?? {
    definition: { name: nameOfType(reader, typed.type) ?? 'Nested', shape: { kind: 'unknown' } },
    isUsed: false,
  };
  if (known.has(key)) recursion.isUsed = true;
  else if (++walk.nesting > MAX_NESTING) return reportEndless(reader, context);
  else {
    known.set(key, recursion);
    recursion.definition.shape = read();
    // Once over the limit, the walk stays over it, so that a type that branches as it grows ends too.
    if (walk.nesting <= MAX_NESTING) walk.nesting--;
  }
  if (recursion.isUsed) {
    // Where a cycle is cut depends on where it was first entered.
    markVolatile(reader);
    return { kind: 'recursive', definition: recursion.definition };
  }
  known.delete(key);
  return recursion.definition.shape;
}

/** The same members under other constraints are another shape. */
function keyOf(reader: Reader, { members, syntaxes, docs }: PresentType): string {
  const rules = after(docs, syntaxes).map((syntax) => rulesKeyOf(reader, syntax));
  return [...members.map((member) => numberOf(reader, member)), ...rules.filter(Boolean)].join();
}
