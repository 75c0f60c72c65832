import type { Component } from '../model/component.js';
import { collaboratorsOf, type Plan } from '../model/plan.js';

const LONGEST = 8;

/** Returns a function that finds one dependency path to a bean, from a route or from a bean that nothing depends on. */
export function neededBy(plan: Plan): (bean: Component) => string[] {
  const dependents = new Map(
    plan.beans.flatMap((bean) => collaboratorsOf(bean).map((needed) => [needed, bean.component] as const)),
  );
  return (bean) => {
    const path = new Set([bean]);
    for (const step of path) if (path.size <= LONGEST && !step.controller) path.add(dependents.get(step) ?? step);
    const outermostFirst = [...path].reverse();
    const labels = outermostFirst.map(({ label }) => label);
    if (path.size > LONGEST) return ['…', ...labels.slice(1)];
    const route = plan.routes.find(({ controller }) => controller === outermostFirst[0]);
    return route ? [`${route.methods.join(',')} ${route.paths[0]}`.trim(), ...labels] : labels;
  };
}
