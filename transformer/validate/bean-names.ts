import { duplicateBean } from '../diagnostics/catalogue.js';
import { groupBy } from '../model/group-by.js';
import type { Rule } from './rule.js';

/** Default names may collide as long as nothing refers to them. An explicit name must be unique. */
export const beanNames: Rule = ({ plan, report }) => {
  const own = new Set(plan.beans.map(({ component }) => component));
  for (const sameNamed of groupBy(
    plan.components.filter((bean) => own.has(bean)),
    ({ name }) => [name],
  ).values()) {
    if (sameNamed.length < 2 || !sameNamed.some(({ hasExplicitName }) => hasExplicitName)) continue;
    const areFixed = !sameNamed.some((bean) => plan.scenarios.isConditional(bean));
    const clashes = areFixed
      ? [sameNamed]
      : sameNamed.flatMap((bean, place) => sameNamed.slice(0, place).map((earlier) => [earlier, bean]));
    for (const beans of clashes) {
      const explicit = beans.findLast(({ hasExplicitName }) => hasExplicitName);
      if (explicit) report(duplicateBean.declared(explicit.location, beans), plan.scenarios.having(beans));
    }
  }
};
