import type { Component } from '../model/component.js';
import {
  aspectsOf,
  beansIn,
  collaboratorsOf,
  constructionDependenciesOf,
  dependenciesOf,
  pointsOf,
  type BeanPlan,
  type ResolvedPoint,
  type PlannedBean,
} from '../model/plan.js';
import type { ScenarioResult, ActivationTest, Scenarios } from '../model/scenarios.js';
import { cycleIn, stronglyConnected } from './dependency-order.js';

export interface StartOrder extends Pick<BeanPlan, 'beans' | 'fieldCycles' | 'cycles'> {
  /** Beans whose order depends on the scenario, so that each must be created when it is first needed. */
  readonly unordered: ReadonlySet<Component>;
}

type DependenciesOf = (bean: PlannedBean) => readonly Component[];

/** Orders beans so that each follows its dependencies and, where possible, the beans that its providers return. */
export function startOrder(beans: readonly PlannedBean[], scenarios: Scenarios): StartOrder {
  const planned = new Map(beans.map((bean) => [bean.component, bean]));
  const groupsOf = (group: readonly PlannedBean[], needs: DependenciesOf): PlannedBean[][] =>
    stronglyConnected(group, within(group, needs));
  function within(group: readonly PlannedBean[], needs: DependenciesOf): (bean: PlannedBean) => PlannedBean[] {
    const members = new Set(group);
    return (bean) =>
      needs(bean)
        .flatMap((needed) => planned.get(needed) ?? [])
        .filter((other) => members.has(other));
  }

  /**
   * Each test of a condition may fork the scenario, so beans are added one by one, and the first cycle ends the search.
   */
  function cycleAmong(group: readonly PlannedBean[], has: ActivationTest): PlannedBean[] | undefined {
    const isConditional = ({ component }: PlannedBean): boolean => scenarios.isConditional(component);
    const active = group.filter((bean) => !isConditional(bean));
    const search = (): PlannedBean[] | undefined => {
      const members = new Set(active.map(({ component }) => component));
      const needs = (bean: PlannedBean): Component[] => {
        const inward = pointsOf(bean).filter((resolved) => beansIn(resolved).some((one) => members.has(one)));
        return dependenciesOf(
          bean,
          inward.map((resolved) => narrowed(resolved, has)),
        );
      };
      return groupsOf(active, needs)
        .map((part) => cycleIn(part, within(part, needs)))
        .find(Boolean);
    };
    let cycle = search();
    for (const bean of group.filter(isConditional)) {
      if (cycle || !has(bean.component)) continue;
      active.push(bean);
      cycle = search();
    }
    return cycle;
  }

  const ordered: PlannedBean[] = [];
  const fieldCycles: Component[][] = [];
  const cycles: ScenarioResult<readonly Component[]>[] = [];
  const unordered = new Set<Component>();
  // Within a cycle, the weakest kind of edge is given up first.
  const withAspects = (bean: PlannedBean): Component[] => [...dependenciesOf(bean), ...aspectsOf(bean)];
  const groups = [withAspects, dependenciesOf].reduce(
    (coarse, needs) => coarse.flatMap((group) => (group.length > 1 ? groupsOf(group, needs) : [group])),
    groupsOf(beans, collaboratorsOf),
  );
  for (const group of groups) {
    const components = group.map(({ component }) => component);
    const [first] = group as [PlannedBean];
    const constructed =
      group.length > 1 || dependenciesOf(first).includes(first.component)
        ? groupsOf(group, constructionDependenciesOf)
        : undefined;
    if (!constructed) ordered.push(first);
    else if (
      group.every(allowsEarlyReference) &&
      constructed.every((part) => !cycleIn(part, within(part, constructionDependenciesOf)))
    ) {
      ordered.push(...constructed.flat());
      fieldCycles.push(constructed.flat().map(({ component }) => component));
    } else {
      ordered.push(...group);
      for (const component of components) unordered.add(component);
      const cases = scenarios.explore([], (has) => cycleAmong(group, has));
      for (const { scenario, outcome } of cases)
        if (outcome) cycles.push({ scenario, outcome: outcome.map(({ component }) => component) });
    }
  }
  return { beans: ordered, fieldCycles, cycles, unordered };
}

/**
 * Whether others may refer to a bean before it is injected: it is an eager singleton, and no post-processor can replace
 * it.
 */
const allowsEarlyReference = ({ component, processors }: PlannedBean): boolean =>
  component.scope === 'singleton' && processors.length === 0;

/** What an injection point gets in one scenario. */
function narrowed({ point, argument }: ResolvedPoint, has: ActivationTest): ResolvedPoint {
  return {
    point,
    argument: argument.kind === 'bean' ? { kind: 'bean', beans: [argument.beans.find(has) ?? []].flat() } : argument,
  };
}
