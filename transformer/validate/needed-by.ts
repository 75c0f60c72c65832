import type { Component } from '../model/component.js';
import { dependenciesOf, type Plan } from '../model/plan.js';

const LONGEST = 8;

/** Returns a function that finds one dependency path to a bean, from a route or from a bean that nothing depends on. */
export function neededBy(plan: Plan): (bean: Component) => string[] {
  const dependents = new Map(
    plan.beans.flatMap((bean) => dependenciesOf(bean, true).map((needed) => [needed, bean.component] as const)),
  );
  return (bean) => {
    const way = new Set([bean]);
    for (const step of way) if (way.size <= LONGEST && !step.controller) way.add(dependents.get(step) ?? step);
    const outermostFirst = [...way].reverse();
    const labels = outermostFirst.map(({ label }) => label);
    if (way.size > LONGEST) return ['…', ...labels.slice(1)];
    const route = plan.routes.find(({ controller }) => controller === outermostFirst[0]);
    return route ? [`${route.methods.join(',')} ${route.paths[0]}`.trim(), ...labels] : labels;
  };
}
