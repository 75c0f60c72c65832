// Definitions of the same structure become one object. Later phases tell types apart by that identity, so their output does
// not depend on which build, or which file, has read a type.
import { pointsOfComponent, respondingMethodsOf, type Component } from '../../model/component.js';
import { codecsOf } from '../../model/annotation.js';
import { allResultTypes } from '../../model/handler.js';
import { childrenOf, type ObjectDefinition, type Shape, type ShapeOf } from '../../model/shape.js';

type Use = ShapeOf<'object' | 'recursive'>;
type Definition = Use['definition'];
type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** A definition without the definitions within it, and the uses of those. */
interface Structure {
  readonly text: string;
  readonly uses: readonly Use[];
}

/** A reading that is kept between builds is described only once. */
const structures = new WeakMap<Definition, Structure>();

/** Changes the shapes of `components` in place, each to an equal one. An unnamed definition gets the hint of its first use. */
export function shareDefinitions(components: readonly Component[]): void {
  const uses = components.flatMap(shapesOf).flatMap(usesIn);
  const found = new Map<Definition, Structure>();
  for (const use of uses) {
    if (found.has(use.definition)) continue;
    const structure = structureOf(use);
    found.set(use.definition, structure);
    for (const inner of structure.uses) uses.push(inner);
  }

  const groups = equalAmong(found);
  const firsts = new Map<number | undefined, Definition>();
  for (const use of uses) {
    const group = groups.get(use.definition);
    if (!firsts.has(group)) {
      firsts.set(group, use.definition);
      if (use.kind === 'object') (use.definition as Writable<ObjectDefinition>).hint = use.hint;
    }
    (use as Writable<{ definition: Definition }>).definition = firsts.get(group) as Definition;
  }
}

/** A number for each definition, the same for equal ones. Types may be recursive, so groups are split until none can be. */
function equalAmong(all: ReadonlyMap<Definition, Structure>): Map<Definition, number> {
  let groups = new Map<Definition, number>();
  for (let count = -1; ;) {
    const numbers = new Map<string, number>();
    const refined = new Map<Definition, number>();
    for (const [definition, { text, uses }] of all) {
      const key = count < 0 ? text : [groups.get(definition), ...uses.map((use) => groups.get(use.definition))].join();
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      refined.set(definition, numbers.get(key) as number);
    }
    if (numbers.size === count || numbers.size === all.size) return refined;
    [groups, count] = [refined, numbers.size];
  }
}

function structureOf(use: Use): Structure {
  const { definition } = use;
  let structure = structures.get(definition);
  if (structure) return structure;
  const uses = childrenOf(use).flatMap(usesIn);
  const inner = new Set<unknown>(uses.map((one) => one.definition));
  const text = JSON.stringify({ ...definition, hint: undefined }, (_key, value: unknown) => {
    if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)))
      return [typeof value, String(value)];
    return inner.has(value) ? null : value;
  });
  structures.set(definition, (structure = { text, uses }));
  return structure;
}

const usesIn = (shape: Shape): Use[] => ('definition' in shape ? [shape] : childrenOf(shape).flatMap(usesIn));

function shapesOf(bean: Component): Shape[] {
  const methods = respondingMethodsOf(bean);
  const preconditions = bean.controller?.handlers.flatMap((handler) => handler.preconditions ?? []) ?? [];
  const values = pointsOfComponent(bean).flatMap(({ containerValue }) => containerValue ?? []);
  const results = methods.flatMap(({ resultTypes }) => allResultTypes(resultTypes));
  const holders = [
    ...[...methods, ...preconditions].flatMap(({ parameters }) => parameters),
    ...results,
    ...results.flatMap((result) => (result.kind === 'entity' ? result.statuses.flatMap(({ body }) => body) : [])),
    ...values,
  ];
  const codecs = [
    ...values.flatMap((value) => (value.kind === 'codec' ? value.codec : [])),
    ...bean.methods.flatMap(({ annotations }) => annotations.flatMap(codecsOf)),
  ];
  return [
    ...holders.flatMap((holder) => ('shape' in holder ? holder.shape : [])),
    ...(bean.envelope ? [bean.envelope] : []),
    ...codecs.flatMap(({ shapes }) => (shapes ? [shapes.decoded, shapes.encoded] : [])),
  ];
}
