import type { Component, InjectionPoint } from '../model/component.js';
import { groupBy } from '../model/group-by.js';
import type { Argument, Failure } from '../model/plan.js';
import type { Case, Has, Worlds } from '../model/worlds.js';
import { inOrder, type Pool } from './pool.js';

/** Where the beans for `owner` come from. */
export interface Source {
  readonly owner: Component;
  readonly pool: Pool;
  readonly worlds: Worlds;
}

/**
 * Finds the bean or beans for one injection point, in the world that `has` answers for. It asks about as few beans as it can,
 * since each question may fork that world. With `allowEmpty`, a collection may have none.
 */
export function autowire(point: InjectionPoint, source: Source, has: Has, allowEmpty: boolean): Argument | Failure {
  if (point.supplied) return { kind: 'supplied' };
  const { owner, pool } = source;
  const ofType = pool.ofType(point.type);
  const named = point.qualifier === undefined ? undefined : pool.named(point.qualifier);
  const namesakes = named && clashIn(named, source, has);
  if (namesakes) return { kind: 'shared-name', point, beans: namesakes };

  const fitting = named ? ofType.filter((bean) => named.includes(bean)) : ofType;
  // A bean that wraps others of its own type does not get itself.
  const others = fitting.filter((bean) => bean !== owner);
  const itself = point.whole && { ...point, type: point.whole, collection: undefined, whole: undefined };
  if (itself && others.length === 0 && pool.ofType(itself.type).some((bean) => bean !== owner))
    return autowire(itself, source, has, allowEmpty);

  const mayBeEmpty = point.collection === 'rest' || (point.collection !== undefined && allowEmpty && !point.shape);
  if (point.collection && others.length > 0 && (mayBeEmpty || point.absent || others.some(has)))
    return collect(point, others, source, has);
  const chosen = point.collection ? undefined : chooseOne(point, others, source, has);
  if (chosen) return chosen;

  if (point.absent) return { kind: 'value', value: point.absent === 'null' ? null : undefined };
  if (mayBeEmpty) return { kind: 'beans', beans: [] };
  if (others.length > 0) return { kind: 'inactive', point, beans: others };
  if (fitting.length > 0 && !point.collection) return { kind: 'bean', beans: [owner] };
  return { kind: 'missing', point, ofOtherNames: named ? ofType : [] };
}

/** The active ones of `beans`. Two are enough to make a fault, so it asks about no more conditions after those. */
function activeIn(beans: readonly Component[], { worlds }: Source, has: Has): Component[] {
  const active = beans.filter((bean) => !worlds.isConditional(bean));
  for (const bean of beans) if (active.length < 2 && worlds.isConditional(bean) && has(bean)) active.push(bean);
  return active;
}

/** The active beans that share a name within one application, if there are several. A child's bean only shadows its parent's. */
function clashIn(namesakes: readonly Component[], source: Source, has: Has): Component[] | undefined {
  const levels = [...groupBy(namesakes, (bean) => [source.pool.isInherited(bean)]).values()];
  return levels.map((level) => (level.length > 1 ? activeIn(level, source, has) : [])).find(({ length }) => length > 1);
}

function collect(point: InjectionPoint, beans: readonly Component[], source: Source, has: Has): Argument | Failure {
  const groups = point.collection === 'map' ? [...groupBy(beans, ({ name }) => [name]).values()] : [];
  const sharing = groups.map((namesakes) => clashIn(namesakes, source, has)).find(Boolean);
  return sharing ? { kind: 'shared-name', point, beans: sharing } : { kind: 'beans', beans: inOrder(beans) };
}

/** Lower wins: a primary bean, then the one that is named like the point, and among equals the application's own. */
const precedenceOf = (bean: Component, point: InjectionPoint, pool: Pool): number =>
  (bean.primary ? 0 : bean.name === point.name ? 2 : 4) + Number(pool.isInherited(bean));

/** In each world that wires, the point gets the first of these that is active. */
export const byPrecedence = (beans: readonly Component[], point: InjectionPoint, pool: Pool): Component[] =>
  beans.toSorted((a, b) => precedenceOf(a, point, pool) - precedenceOf(b, point, pool));

/** The beans of equal precedence, the best first. */
export const tiersOf = (beans: readonly Component[], point: InjectionPoint, pool: Pool): Component[][] =>
  [...groupBy(beans, (bean) => [precedenceOf(bean, point, pool)])].sort(([a], [b]) => a - b).map(([, tier]) => tier);

function chooseOne(
  point: InjectionPoint,
  beans: readonly Component[],
  source: Source,
  has: Has,
): Argument | Failure | undefined {
  for (const tier of tiersOf(beans, point, source.pool)) {
    const active = activeIn(tier, source, has);
    const [first, second] = active;
    if (!first) continue;
    if (!second) return { kind: 'bean', beans: active };
    return { kind: !first.primary && first.name === point.name ? 'shared-name' : 'ambiguous', point, beans: active };
  }
  return undefined;
}

/** One point in all worlds at once. */
export interface Settled {
  /** A failure only if no world has anything for it. */
  readonly outcome: Argument | Failure;
  /** The worlds that have nothing for it, if some have. */
  readonly faults: readonly Case<Failure>[];
}
