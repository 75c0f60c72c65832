import { unmatchedInclude } from '../diagnostics/catalogue.js';
import type { Rule } from './rule.js';

/** An interceptor with a misspelt pattern guards nothing, and nothing else would reveal that. */
export const idleIncludes: Rule = ({ plan, report }) => {
  for (const { bean, idleIncludes: patterns } of plan.interceptors) {
    for (const pattern of patterns) report(unmatchedInclude.idle(bean.interceptor?.location, bean.label, pattern));
  }
};
