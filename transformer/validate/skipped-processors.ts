import { unprocessedBean } from '../diagnostics/catalogue.js';
import type { Rule } from './rule.js';

/** Reports beans that a post-processor matches but cannot process, since it may be a guard or a wrapper. */
export const skippedProcessors: Rule = ({ plan, report }) => {
  const holders = new Set(plan.beans.flatMap(({ component, factoryBean }) => (component.processor ? factoryBean : [])));
  for (const { component, skippedProcessors: skipped } of plan.beans) {
    for (const processor of skipped)
      report(
        unprocessedBean[holders.has(component) ? 'holder' : 'early'](component.location, component, processor),
        plan.scenarios.having([component, processor]),
      );
  }
};
