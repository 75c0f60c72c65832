import type { Component } from '../model/component.js';
import { beansIn, plannedBeansOf, type ResolvedPoint, type PlannedBean } from '../model/plan.js';
import { createBeanIndex } from '../resolve/bean-index.js';
import { isPossible, mayExist } from './conditions.js';
import type { ReportContext } from './context.js';
import { activeAspectsOf } from './methods.js';

export interface Dependency {
  readonly from: Component;
  readonly to: Component;
  /** Only a bean that it `needs` is obtained when `from` is created. */
  readonly kind: 'needs' | 'provider' | 'aspect' | 'methods';
}

/** The beans that can exist: the application's own, and then its ancestors'. */
export const beansOf = (context: ReportContext): Component[] =>
  context.plan.components.filter((bean) => mayExist(context, bean));

/** The beans that a point can be given. For a single bean, a candidate after one that always exists is never chosen. */
export function beansFor(context: ReportContext, owner: Component, resolved: ResolvedPoint): Component[] {
  const beans = beansIn(resolved);
  if (resolved.argument.kind !== 'bean') return beans.filter((bean) => mayExist(context, owner, bean));
  const results = context.plan.scenarios.explore([owner], (has) => beans.find(has));
  return beans.filter((bean) =>
    results.some(({ scenario, outcome }) => outcome === bean && isPossible(context, scenario)),
  );
}

/** The dependencies between beans, each pair once. */
export function dependenciesOf(context: ReportContext): Dependency[] {
  const planned = plannedBeansOf(context.plan);
  const index = createBeanIndex(context.plan.components);

  // A bean that cannot be wired has no instantiation, so its dependencies are estimated from its parameters' types.
  const unresolvedPointsOf = ({ component, instantiations }: PlannedBean): ResolvedPoint[] =>
    (instantiations.length > 0 ? [] : component.constructors)
      .flatMap(({ parameters }) =>
        parameters.filter(({ containerValue, type }) => !containerValue && type.parts.length > 0),
      )
      .map((point) => ({ point, argument: { kind: 'beans', beans: index.ofType(point.type) } }));

  return beansOf(context).flatMap((from) => {
    const bean = planned.get(from);
    if (!bean) return [];
    const instantiations = bean.instantiations.filter(({ scenarios }) =>
      scenarios.some((scenario) => isPossible(context, scenario)),
    );
    const points = [...instantiations, ...bean.injections].flatMap(({ resolvedPoints }) => resolvedPoints);
    const listed = [...bean.methodLists.values()].flat().filter((one) => mayExist(context, from, one.bean));
    const kinds = new Map<Component, Dependency['kind']>(bean.factoryBean ? [[bean.factoryBean, 'needs']] : []);
    for (const resolved of [...bean.dependsOn, ...points, ...unresolvedPointsOf(bean)]) {
      for (const to of beansFor(context, from, resolved))
        kinds.set(to, resolved.point.provider ? (kinds.get(to) ?? 'provider') : 'needs');
    }
    for (const to of from.methods.flatMap((method) => activeAspectsOf(context, bean, method)))
      if (!kinds.has(to)) kinds.set(to, 'aspect');
    for (const { bean: to } of listed) if (!kinds.has(to)) kinds.set(to, 'methods');
    return [...kinds].map(([to, kind]) => ({ from, to, kind }));
  });
}
