import type { Component, InjectionPoint } from '../model/component.js';
import { groupBy } from '../model/group-by.js';
import type { Argument, InjectionFailure } from '../model/plan.js';
import type { ScenarioResult, ActivationTest, Scenarios } from '../model/scenarios.js';
import { inOrder, type BeanIndex } from './bean-index.js';

/** What is needed to resolve the dependencies of `owner`. */
export interface AutowireContext {
  readonly owner: Component;
  readonly beanIndex: BeanIndex;
  readonly scenarios: Scenarios;
}

/**
 * Finds the bean or beans for one injection point, in the scenario that `has` describes. It tests as few beans as it
 * can, since each test may fork the scenario. With `allowEmpty`, a collection may be empty.
 */
export function autowire(
  point: InjectionPoint,
  context: AutowireContext,
  has: ActivationTest,
  allowEmpty: boolean,
): Argument | InjectionFailure {
  if (point.containerValue) return { kind: 'container-value' };
  const { owner, beanIndex } = context;
  const ofType = beanIndex.ofType(point.type);
  const named = point.qualifier === undefined ? undefined : beanIndex.named(point.qualifier);
  const sameNamed = named && duplicatesIn(named, context, has);
  if (sameNamed) return { kind: 'shared-name', point, beans: sameNamed };

  const fitting = named ? ofType.filter((bean) => named.includes(bean)) : ofType;
  // A bean that wraps others of its own type is not injected into itself.
  const others = fitting.filter((bean) => bean !== owner);
  const itself = point.collectionType && {
    ...point,
    type: point.collectionType,
    collection: undefined,
    collectionType: undefined,
  };
  if (itself && others.length === 0 && beanIndex.ofType(itself.type).some((bean) => bean !== owner))
    return autowire(itself, context, has, allowEmpty);

  const mayBeEmpty = point.collection === 'rest' || (point.collection !== undefined && allowEmpty && !point.shape);
  if (point.collection && others.length > 0 && (mayBeEmpty || point.absent || others.some(has)))
    return collect(point, others, context, has);
  const chosen = point.collection ? undefined : chooseOne(point, others, context, has);
  if (chosen) return chosen;

  if (point.absent) return { kind: 'value', value: point.absent === 'null' ? null : undefined };
  if (mayBeEmpty) return { kind: 'beans', beans: [] };
  if (others.length > 0) return { kind: 'inactive', point, beans: others };
  if (fitting.length > 0 && !point.collection) return { kind: 'bean', beans: [owner] };
  return { kind: 'missing', point, ofOtherNames: named ? ofType : [] };
}

/** The active ones of `beans`. Two are enough for an ambiguity, so it tests no more conditions after finding two. */
function activeIn(beans: readonly Component[], { scenarios }: AutowireContext, has: ActivationTest): Component[] {
  const active = beans.filter((bean) => !scenarios.isConditional(bean));
  for (const bean of beans) if (active.length < 2 && scenarios.isConditional(bean) && has(bean)) active.push(bean);
  return active;
}

/** The active beans that share a name within one application, if there are several. A child's bean only shadows its parent's. */
function duplicatesIn(
  sameNamed: readonly Component[],
  context: AutowireContext,
  has: ActivationTest,
): Component[] | undefined {
  const levels = [...groupBy(sameNamed, (bean) => [context.beanIndex.isInherited(bean)]).values()];
  return levels
    .map((level) => (level.length > 1 ? activeIn(level, context, has) : []))
    .find(({ length }) => length > 1);
}

function collect(
  point: InjectionPoint,
  beans: readonly Component[],
  context: AutowireContext,
  has: ActivationTest,
): Argument | InjectionFailure {
  const groups = point.collection === 'map' ? [...groupBy(beans, ({ name }) => [name]).values()] : [];
  const sharing = groups.map((sameNamed) => duplicatesIn(sameNamed, context, has)).find(Boolean);
  return sharing ? { kind: 'shared-name', point, beans: sharing } : { kind: 'beans', beans: inOrder(beans) };
}

/**
 * Lower wins: a primary bean, then the one that is named like the injection point, and among equals the application's
 * own.
 */
const precedenceOf = (bean: Component, point: InjectionPoint, beanIndex: BeanIndex): number =>
  (bean.primary ? 0 : bean.name === point.name ? 2 : 4) + Number(beanIndex.isInherited(bean));

/** In each valid scenario, the injection point gets the first of these that is active. */
export const byPrecedence = (beans: readonly Component[], point: InjectionPoint, beanIndex: BeanIndex): Component[] =>
  beans.toSorted((a, b) => precedenceOf(a, point, beanIndex) - precedenceOf(b, point, beanIndex));

/** The beans, grouped by precedence, the best group first. */
export const tiersOf = (beans: readonly Component[], point: InjectionPoint, beanIndex: BeanIndex): Component[][] =>
  [...groupBy(beans, (bean) => [precedenceOf(bean, point, beanIndex)])]
    .sort(([a], [b]) => a - b)
    .map(([, tier]) => tier);

function chooseOne(
  point: InjectionPoint,
  beans: readonly Component[],
  context: AutowireContext,
  has: ActivationTest,
): Argument | InjectionFailure | undefined {
  for (const tier of tiersOf(beans, point, context.beanIndex)) {
    const active = activeIn(tier, context, has);
    const [first, second] = active;
    if (!first) continue;
    if (!second) return { kind: 'bean', beans: active };
    return { kind: !first.primary && first.name === point.name ? 'shared-name' : 'ambiguous', point, beans: active };
  }
  return undefined;
}

/** The result for one injection point across all scenarios. */
export interface PointResolution {
  /** A failure only if it fails in every scenario. */
  readonly outcome: Argument | InjectionFailure;
  /** The scenarios in which it fails, if it succeeds in others. */
  readonly faults: readonly ScenarioResult<InjectionFailure>[];
}
