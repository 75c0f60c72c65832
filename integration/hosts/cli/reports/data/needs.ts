import type { Component } from '../../../../../transformer/model/component.js';
import {
  beansIn,
  plannedBeansOf,
  type ResolvedPoint,
  type PlannedBean,
} from '../../../../../transformer/model/plan.js';
import { createBeanIndex } from '../../../../../transformer/resolve/bean-index.js';
import { isPossible, mayExist } from './presence.js';
import type { Subject } from './subject.js';

export interface Need {
  readonly from: Component;
  readonly to: Component;
  /** It is got only when a provider is asked. */
  readonly later: boolean;
}

/** The beans that can exist: the application's own, and then its ancestors'. */
export const beansOf = (subject: Subject): Component[] =>
  subject.plan.components.filter((bean) => mayExist(subject, bean));

/** The beans that a point can be given. For a single bean, those after one that is sure to exist never get their turn. */
export function beansFor(subject: Subject, owner: Component, filled: ResolvedPoint): Component[] {
  const beans = beansIn(filled);
  if (filled.argument.kind !== 'bean') return beans.filter((bean) => mayExist(subject, owner, bean));
  const cases = subject.plan.scenarios.explore([owner], (has) => beans.find(has));
  return beans.filter((bean) =>
    cases.some(({ scenario, outcome }) => outcome === bean && isPossible(subject, scenario)),
  );
}

/** Which bean needs which, each pair once. */
export function needsOf(subject: Subject): Need[] {
  const planned = plannedBeansOf(subject.plan);
  const pool = createBeanIndex(subject.plan.components);

  // A bean that cannot be wired has no recipe, so the types of its parameters are the best that can be said.
  const wishesOf = ({ component, instantiations }: PlannedBean): ResolvedPoint[] =>
    (instantiations.length > 0 ? [] : component.constructors)
      .flatMap(({ parameters }) =>
        parameters.filter(({ containerValue, type }) => !containerValue && type.parts.length > 0),
      )
      .map((point) => ({ point, argument: { kind: 'beans', beans: pool.ofType(point.type) } }));

  return beansOf(subject).flatMap((from) => {
    const bean = planned.get(from);
    if (!bean) return [];
    const recipes = bean.instantiations.filter(({ scenarios }) =>
      scenarios.some((scenario) => isPossible(subject, scenario)),
    );
    const points = [...recipes, ...bean.injections].flatMap(({ resolvedPoints }) => resolvedPoints);
    const later = new Map<Component, boolean>(bean.factoryBean ? [[bean.factoryBean, false]] : []);
    for (const filled of [...bean.dependsOn, ...points, ...wishesOf(bean)]) {
      for (const to of beansFor(subject, from, filled)) {
        later.set(to, filled.point.provider !== undefined && (later.get(to) ?? true));
      }
    }
    return [...later].map(([to, isLater]) => ({ from, to, later: isLater }));
  });
}
